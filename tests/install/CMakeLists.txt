# Only so that the linter knows its flags: the test builds it from outside.
add_executable(outside_sphere EXCLUDE_FROM_ALL outside/sphere.cpp)
target_link_libraries(outside_sphere PRIVATE gssm::gssm)

foreach(suite Installed Packages Fetched)
  add_test(NAME Install.${suite} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/install_test.py ${suite})
  set_tests_properties(Install.${suite} PROPERTIES ENVIRONMENT
                       "GSSM_BUILD=${PROJECT_BINARY_DIR};XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache")
endforeach()
