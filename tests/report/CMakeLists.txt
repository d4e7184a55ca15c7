gssm_add_test(report_test SOURCES report_test.cpp LIBRARIES gssm_report gssm_lib fmt::fmt)

# Debian's Selenium belongs to the system's Python, which need not be the first on the PATH.
find_program(GSSM_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

if(NOT GSSM_SANITISE)
  foreach(name browser_test commands_test)
    add_test(NAME report_${name} COMMAND ${GSSM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
    set_tests_properties(report_${name} PROPERTIES ENVIRONMENT
                         "GSSM_PROGRAM=$<TARGET_FILE:gssc>;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache")
  endforeach()
endif()
