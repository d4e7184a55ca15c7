# Instrumented builds: tools/sanitise and tools/fuzz each keep a tree with these options. Both need Clang.

option(GSSM_SANITISE "Build under the address and undefined-behaviour sanitisers" OFF)
option(GSSM_FUZZ "Also build the programs of tests/fuzz, with libFuzzer" OFF)

if(GSSM_SANITISE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  # The sanitiser cannot see an index that is past a container's size but within its capacity.
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(GSSM_FUZZ)
  add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link)
endif()
