gssm_add_test(data_test SOURCES data_test.cpp table_test.cpp LIBRARIES gssm_runtime_model)
