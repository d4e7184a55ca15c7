gssm_add_test(toolchain_test SOURCES cache_test.cpp LIBRARIES gssm_io gssm_toolchain)
