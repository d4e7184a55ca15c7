#pragma once

// What generated code needs beside the primitives. It follows abi.hpp in the one header that such code
// includes, and so includes nothing itself.

// For code that runs once or only after a failure, where compiling quickly is worth more than running
// quickly.
#ifdef __clang__
#define GSSM_SELDOM_RUN [[clang::optnone, gnu::noinline]]
#else
#define GSSM_SELDOM_RUN [[gnu::optimize("O0"), gnu::noinline]]
#endif

namespace gssm::abi {

inline constexpr double infinity = __builtin_inf();
inline constexpr double not_a_number = __builtin_nan("");

/// What a part of an entry point returns unless it gives up. No log density has this value.
inline constexpr double carry_on = infinity;

template <class Lambda>
bool call_back(void* lambda) {
  return (*static_cast<Lambda*>(lambda))() == carry_on;
}

/// The nearest int, so that a size too large for one cannot pass for a small size.
inline int saturated(long value) {
  constexpr long largest = __INT_MAX__;
  return static_cast<int>(value > largest ? largest : value < -largest ? -largest : value);
}

template <class T>
T* reserve(Context& context, Buffer& buffer, long count) {
  const long bytes = count * static_cast<long>(sizeof(T));
  if (bytes > buffer.bytes) context.host->grow(buffer, bytes);
  return static_cast<T*>(buffer.data);
}

}  // namespace gssm::abi
