add_subdirectory(primitive)

gssm_add_test(lib_test
  SOURCES allocations.cpp diagnostics_test.cpp geodesic_sampler_test.cpp manifolds_test.cpp slice_test.cpp
  LIBRARIES gssm::gssm)
target_link_options(lib_test PRIVATE LINKER:--wrap=malloc,--wrap=_Znwm)

# The example of docs/library.md, built from the page itself, must print what the page says.
set(page ${PROJECT_SOURCE_DIR}/docs/library.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
string(REGEX MATCH "```cpp\n([^`]*)```" match "${text}")
file(CONFIGURE OUTPUT library_example.cpp CONTENT "${CMAKE_MATCH_1}" @ONLY)
string(REGEX MATCH "It prints `([^`]*)`" match "${text}")
add_executable(library_example ${CMAKE_CURRENT_BINARY_DIR}/library_example.cpp)
target_link_libraries(library_example PRIVATE gssm::gssm)
set_target_properties(library_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_test(NAME Library.ExampleOfTheManual COMMAND library_example)
set_tests_properties(Library.ExampleOfTheManual PROPERTIES PASS_REGULAR_EXPRESSION "^${CMAKE_MATCH_1}\n$")
