gssm_add_test(lower_test SOURCES density_test.cpp parameters_test.cpp values_test.cpp
              LIBRARIES gssm_compiler gssm_io gssm_primitive gssm_runtime_model gssm_toolchain)
