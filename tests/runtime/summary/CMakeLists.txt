gssm_add_test(summary_test SOURCES summary_test.cpp LIBRARIES gssm_summary gssm_lib fmt::fmt)
