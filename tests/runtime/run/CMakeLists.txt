gssm_add_test(run_test SOURCES run_test.cpp LIBRARIES gssm_run)
