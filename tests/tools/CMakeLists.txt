gssm_add_test(gssc_test SOURCES cases_test.cpp command_line_test.cpp
              LIBRARIES gssm_lib gssm_run_files gssm_toolchain)
target_compile_definitions(gssc_test PRIVATE GSSM_PROGRAM="$<TARGET_FILE:gssc>")
add_dependencies(gssc_test gssc)
