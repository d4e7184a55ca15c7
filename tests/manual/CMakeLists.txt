# Debian's pandas belongs to the system's Python, which need not be the first on the PATH.
find_program(GSSM_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

foreach(name docs_test editors_test readers_test)
  add_test(NAME ${name} COMMAND ${GSSM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
                       "GSSM_PROGRAM=$<TARGET_FILE:gssc>;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache")
endforeach()
