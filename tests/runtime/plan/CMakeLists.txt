gssm_add_test(plan_test SOURCES chain_test.cpp plan_test.cpp random_program.cpp sweep_test.cpp ../../lib/allocations.cpp
              LIBRARIES gssm_compiler gssm_io gssm_primitive gssm_sampler gssm_toolchain fmt::fmt)
target_link_options(plan_test PRIVATE LINKER:--wrap=malloc,--wrap=_Znwm)
