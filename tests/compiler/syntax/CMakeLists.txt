gssm_add_test(syntax_test SOURCES parse_test.cpp LIBRARIES gssm_syntax)
