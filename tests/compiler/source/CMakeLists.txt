gssm_add_test(source_test SOURCES diagnostic_test.cpp LIBRARIES gssm_source)
