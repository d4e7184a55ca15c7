// Makes a program for libFuzzer of the target that GSSM_FUZZ_TARGET names.

#include <cstddef>
#include <cstdint>

#include "tests/fuzz/mutation.hpp"
#include "tests/fuzz/targets.hpp"

#ifndef GSSM_FUZZ_TARGET
#define GSSM_FUZZ_TARGET model
#endif

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chose these names.
extern "C" {

std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t capacity);

int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  gssm::fuzz::GSSM_FUZZ_TARGET({data, size});
  return 0;
}

/// With a mutator of its own, a program has libFuzzer choose evenly between that and the crossing.
std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t capacity, unsigned /*seed*/) {
  return LLVMFuzzerMutate(data, size, capacity);
}

std::size_t LLVMFuzzerCustomCrossOver(const char* text, std::size_t size, const char* donor,
                                      std::size_t donor_size, char* out, std::size_t capacity,
                                      unsigned seed) {
  return gssm::fuzz::mutate({text, size}, {donor, donor_size}, seed).copy(out, capacity);
}
}
// NOLINTEND(readability-identifier-naming)
