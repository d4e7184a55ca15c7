gssm_add_test(calibration_test SOURCES calibration_test.cpp
              LIBRARIES gssm_compiler gssm_io gssm_primitive gssm_sampler gssm_toolchain fmt::fmt)
