gssm_add_test(library_test SOURCES coverage_test.cpp tables.cpp LIBRARIES gssm_check gssm_io)
