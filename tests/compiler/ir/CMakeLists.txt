gssm_add_test(ir_test SOURCES ir_test.cpp LIBRARIES gssm_compiler)
