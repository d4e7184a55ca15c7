# For tools/sanitise: twins of some programs, under the thread sanitiser. Only the libraries that run on several
# threads are compiled again. They go first on the linker's line, and so stand in for the ordinary ones.

set(objects "")
set(instrumented gssm_io gssm_runtime_model gssm_plan gssm_moves gssm_geodesic gssm_sampler gssm_summary
                 gssm_run_files gssm_run)

# Gives TWIN the properties of ORIGINAL that say what it is built with.
function(gssm_copy_properties original twin)
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS LINK_LIBRARIES LINK_OPTIONS)
    get_property(value TARGET ${original} PROPERTY ${property})
    list(FILTER value EXCLUDE REGEX "^CLI11|^-static")
    set_property(TARGET ${twin} APPEND PROPERTY ${property} ${value})
  endforeach()
endfunction()

foreach(library IN LISTS instrumented)
  get_target_property(sources ${library} SOURCES)
  get_target_property(folder ${library} SOURCE_DIR)
  list(TRANSFORM sources PREPEND ${folder}/)
  add_library(${library}_threads OBJECT EXCLUDE_FROM_ALL ${sources})
  gssm_copy_properties(${library} ${library}_threads)
  target_compile_options(${library}_threads PRIVATE -fsanitize=thread -O0 -w)
  set_target_properties(${library}_threads PROPERTIES UNITY_BUILD ON EXPORT_COMPILE_COMMANDS OFF)
  list(APPEND objects $<TARGET_OBJECTS:${library}_threads>)
endforeach()

add_custom_target(threads)
foreach(program gssc plan_test run_test summary_test)
  add_executable(${program}_threads EXCLUDE_FROM_ALL ${objects} $<TARGET_OBJECTS:${program}>)
  gssm_copy_properties(${program} ${program}_threads)
  target_link_libraries(${program}_threads PRIVATE ${instrumented})
  target_link_options(${program}_threads PRIVATE -fsanitize=thread)
  set_target_properties(${program}_threads PROPERTIES ENABLE_EXPORTS ON LINKER_LANGUAGE CXX
                                                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(threads ${program}_threads)
endforeach()
