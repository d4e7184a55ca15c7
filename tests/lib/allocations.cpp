#include "tests/lib/allocations.hpp"

#include <cstddef>

namespace {
long count = 0;
}

long gssm::testing::allocations() { return count; }

// The linker's --wrap sends the calls here. Eigen uses malloc, so replacing `new` alone would miss it.
void* real_malloc(std::size_t bytes) __asm__("__real_malloc");
void* real_new(std::size_t bytes) __asm__("__real__Znwm");
void* counted_malloc(std::size_t bytes) __asm__("__wrap_malloc");
void* counted_new(std::size_t bytes) __asm__("__wrap__Znwm");

void* counted_malloc(std::size_t bytes) {
  ++count;
  return real_malloc(bytes);
}

void* counted_new(std::size_t bytes) {
  ++count;
  return real_new(bytes);
}
