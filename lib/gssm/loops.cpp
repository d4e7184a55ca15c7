#include "gssm/loops.hpp"

namespace gssm::loops {

GSSM_HOT_LOOP double dot(const double* x, const double* y, long count) {
  return sum(count, [&](long i) { return x[i] * y[i]; });
}

GSSM_HOT_LOOP void add_scaled(double* y, double factor, const double* x, long count) {
#pragma omp simd
  for (long i = 0; i < count; ++i) y[i] += factor * x[i];
}

GSSM_HOT_LOOP void offset(double* result, const double* base, double factor, const double* x, long count) {
#pragma omp simd
  for (long i = 0; i < count; ++i) result[i] = base[i] + factor * x[i];
}

GSSM_HOT_LOOP void scale(double* x, double factor, long count) {
#pragma omp simd
  for (long i = 0; i < count; ++i) x[i] *= factor;
}

GSSM_HOT_LOOP void mix(double* x, double* y, Mixing mixing, long count) {
#pragma omp simd
  for (long i = 0; i < count; ++i) {
    const double first = x[i];
    x[i] = mixing.diagonal * first + mixing.upper * y[i];
    y[i] = mixing.lower * first + mixing.diagonal * y[i];
  }
}

GSSM_HOT_LOOP void add_product(double* y, const double* a, const double* x, long rows, long cols,
                               long stride) {
  for (long j = 0; j < cols; ++j) {
    const double* column = a + j * stride;
    const double factor = x[j];
#pragma omp simd
    for (long i = 0; i < rows; ++i) y[i] += factor * column[i];
  }
}

}  // namespace gssm::loops
