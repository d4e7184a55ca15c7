add_library(gssm_mutation STATIC mutation.cpp)
target_link_libraries(gssm_mutation PUBLIC gssm_model)
# The fuzzer should not be rewarded for covering its own tools.
target_compile_options(gssm_mutation PRIVATE $<$<BOOL:${GSSM_FUZZ}>:-fno-sanitize=all>)

# gssm_add_fuzz_target(NAME LIBRARY...) builds NAME.cpp for the tests and, with GSSM_FUZZ, as the program fuzz_NAME.
function(gssm_add_fuzz_target name)
  add_library(gssm_fuzz_${name} STATIC ${name}.cpp)
  target_link_libraries(gssm_fuzz_${name} PRIVATE ${ARGN})
  target_compile_options(gssm_fuzz_${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  if(NOT GSSM_FUZZ)
    return()
  endif()
  add_executable(fuzz_${name} entry.cpp)
  target_compile_definitions(fuzz_${name} PRIVATE GSSM_FUZZ_TARGET=${name})
  target_link_libraries(fuzz_${name} PRIVATE gssm_fuzz_${name} gssm_mutation)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

gssm_add_fuzz_target(model gssm_compiler)
gssm_add_fuzz_target(table gssm_data)
gssm_add_fuzz_target(draws gssm_run_files)
gssm_add_fuzz_target(checkpoint gssm_run_files)

gssm_add_test(fuzz_test SOURCES fuzz_test.cpp
              LIBRARIES gssm_fuzz_checkpoint gssm_fuzz_draws gssm_fuzz_model gssm_fuzz_table gssm_io gssm_mutation)
