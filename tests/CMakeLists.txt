find_package(GTest REQUIRED)
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# gssm_add_test(NAME SOURCES file... LIBRARIES target...)
function(gssm_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE GSSM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Tests spend their time in the libraries, so their own code is optimised only lightly, to build sooner.
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests ENABLE_EXPORTS ON)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache)
endfunction()
add_subdirectory(lib)

add_subdirectory(runtime)
add_subdirectory(library)
add_subdirectory(compiler)
add_subdirectory(fuzz)

# These run whole programs or long simulations. What tools/sanitise needs of them, it takes from the ordinary build.
if(NOT GSSM_SANITISE)
  add_subdirectory(calibration)
  add_subdirectory(tools)
  add_subdirectory(threads)
  add_subdirectory(install)
  add_subdirectory(manual)
endif()
add_subdirectory(report)
