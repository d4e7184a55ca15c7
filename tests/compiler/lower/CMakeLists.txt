gssm_add_test(lower_test SOURCES parameters_test.cpp values_test.cpp
              LIBRARIES gssm_compiler gssm_io gssm_primitive gssm_runtime_model gssm_toolchain)
