# Instrumented builds. tools/sanitise and tools/fuzz each keep a tree of their own.

set(GSSM_SANITISE "" CACHE STRING "Instrument the build: address (which includes undefined behaviour) or thread")
option(GSSM_FUZZ "Build the programs of tests/fuzz with libFuzzer, which needs Clang" OFF)

if(GSSM_SANITISE STREQUAL address)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  # The sanitiser cannot see an index that is past a container's size but within its capacity.
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
elseif(GSSM_SANITISE STREQUAL thread)
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
elseif(GSSM_SANITISE)
  message(FATAL_ERROR "GSSM_SANITISE is address or thread, not ${GSSM_SANITISE}")
endif()

if(GSSM_FUZZ)
  add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link)
endif()
