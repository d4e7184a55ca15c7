gssm_add_test(primitive_test SOURCES normalisers_test.cpp routines_test.cpp scalar_test.cpp LIBRARIES gssm_primitive)
