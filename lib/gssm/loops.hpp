#pragma once

// The sampler's innermost loops. Each is compiled for several instruction sets, and the best is chosen as the
// program loads, so that one package is fast everywhere. All that one calls is inlined, since a function that
// stayed apart would be built for the oldest set alone.

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define GSSM_HOT_LOOP [[gnu::flatten, gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")]]
#else
#define GSSM_HOT_LOOP
#endif

namespace gssm::loops {

double dot(const double* x, const double* y, long count);
/// y += factor * x
void add_scaled(double* y, double factor, const double* x, long count);
/// result = base + factor * x
void offset(double* result, const double* base, double factor, const double* x, long count);
void scale(double* x, double factor, long count);

/// Acts on a pair as x' = diagonal * x + upper * y, y' = lower * x + diagonal * y.
struct Mixing {
  double diagonal;
  double upper;
  double lower;
};
void mix(double* x, double* y, Mixing mixing, long count);

/// Adds A x to y, where the columns of A are `stride` apart.
void add_product(double* y, const double* a, const double* x, long rows, long cols, long stride);

/// The sum of term(0), ..., term(count - 1), in an order that suits vector registers.
template <class Term>
[[gnu::always_inline]] inline double sum(long count, const Term& term) {
  constexpr int lanes = 8;
  double partial[lanes] = {};
  long i = 0;
  for (; i + lanes <= count; i += lanes) {
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) partial[lane] += term(i + lane);
  }
  double total = ((partial[0] + partial[4]) + (partial[2] + partial[6])) +
                 ((partial[1] + partial[5]) + (partial[3] + partial[7]));
  for (; i < count; ++i) total += term(i);
  return total;
}

}  // namespace gssm::loops
