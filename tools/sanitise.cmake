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

# Compiling a target's files as one text takes a third of the time, but fails if their private names clash.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(GSSM_COMPILED_APART "" CACHE STRING "Targets that are left out of unity builds")
function(gssm_keep_apart)
  foreach(target IN LISTS GSSM_COMPILED_APART)
    if(TARGET ${target})
      set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
    endif()
  endforeach()
endfunction()
cmake_language(DEFER CALL gssm_keep_apart)
