gssm_add_test(check_test SOURCES check_test.cpp errors_test.cpp reference_test.cpp signature_table_test.cpp LIBRARIES gssm_check)
