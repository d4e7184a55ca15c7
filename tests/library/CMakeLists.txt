gssm_add_test(library_test SOURCES coverage_test.cpp library_test.cpp tables.cpp
              LIBRARIES gssm_compiler gssm_io gssm_primitive gssm_runtime_model gssm_toolchain)
