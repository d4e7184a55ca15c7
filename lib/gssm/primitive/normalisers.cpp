// From a matrix to its spectrum, on which alone the normalisers on compact manifolds depend.

#include "gssm/primitive/normalisers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <functional>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/primitive/exceeded_limit.hpp"
#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/tilted_means.hpp"

namespace gssm::primitive {
namespace {

std::span<const double> entries_of(ConstView a) {
  return {a.data, static_cast<std::size_t>(a.rows) * a.cols};
}

/// The latest results of one function of a matrix and some numbers: enough for the components of a mixture.
class Memory {
 public:
  template <class Function>
  double recall(ConstView a, std::span<const double> numbers, const Function& compute) {
    const std::span<const double> entries = entries_of(a);
    if (entries.empty()) return 0;
    for (const Call& call : calls_) {
      if (call.rows == a.rows && std::ranges::equal(call.numbers, numbers) &&
          call.entries.size() == entries.size() &&
          std::memcmp(call.entries.data(), a.data, entries.size_bytes()) == 0)
        return call.result;
    }
    if (!dense::all_finite(entries) || !dense::all_finite(numbers)) return not_a_number();
    Call& call = calls_[oldest_];
    oldest_ = (oldest_ + 1) % calls_.size();
    call.entries.assign(entries.begin(), entries.end());
    call.rows = a.rows;
    call.numbers.assign(numbers.begin(), numbers.end());
    call.result = compute();
    return call.result;
  }

 private:
  struct Call {
    std::vector<double> entries;
    int rows = 0;
    std::vector<double> numbers;
    double result = 0;
  };
  std::array<Call, 32> calls_;
  std::size_t oldest_ = 0;
};

/// Rotates two columns until they are orthogonal. False if they already were.
bool orthogonalise(std::span<double> x, std::span<double> y) {
  const double xx = dense::dot(x, x);
  const double yy = dense::dot(y, y);
  const double xy = dense::dot(x, y);
  if (!(xy * xy > 1e-26 * xx * yy)) return false;
  const double cotangent = (yy - xx) / (2 * xy);
  const double tangent =
      std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::sqrt(1 + cotangent * cotangent));
  const double cosine = 1 / std::sqrt(1 + tangent * tangent);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double old = x[i];
    x[i] = cosine * (old - tangent * y[i]);
    y[i] = cosine * (y[i] + tangent * old);
  }
  return true;
}

/// One-sided Jacobi, which keeps small singular values beside huge ones. It destroys the matrix.
void singular_values_by_rotations(MatrixView a, std::span<double> values) {
  constexpr int max_sweeps = 30;
  bool changed = true;
  for (int sweep = 0; sweep < max_sweeps && changed; ++sweep) {
    changed = false;
    for (int j = 0; j < a.cols; ++j) {
      for (int i = 0; i < j; ++i) changed = orthogonalise(a.column(i), a.column(j)) || changed;
    }
  }
  for (int j = 0; j < a.cols; ++j) values[j] = dense::norm(a.column(j));
}

/// Much faster for many columns, but each square is off by the rounding error of the largest.
void singular_values_by_gram(ConstMatrixView a, std::span<double> values) {
  thread_local std::vector<double> gram;
  gram.resize(values.size() * values.size());
  dense::inner_product(a, a, {gram.data(), a.cols, a.cols});
  eigenvalues_sym_into({values.data(), a.cols, 1}, {gram.data(), a.cols, a.cols});
  for (double& value : values) value = std::sqrt(std::max(value, 0.0));
}

/// In descending order, and with the sign of the determinant on the last if `is_signed`.
std::span<const double> singular_values(ConstView f, bool is_signed) {
  thread_local std::vector<double> scaled;
  thread_local std::vector<double> values;
  const std::span<const double> entries = entries_of(f);
  // Large entries are scaled down, so that their squares fit.
  double scale = 1;
  for (const double entry : entries) scale = std::max(scale, std::abs(entry));
  scaled.assign(entries.begin(), entries.end());
  dense::scale(scaled, 1 / scale);
  values.resize(f.cols);
  const MatrixView a{scaled.data(), f.rows, f.cols};

  bool is_found = false;
  if (f.cols > 3 && !is_signed) {
    singular_values_by_gram(a, values);
    is_found = scale * values.back() < 1e4 || values.front() > 1e-3 * values.back();
  }
  if (!is_found) singular_values_by_rotations(a, values);
  // Rotations keep the determinant, and with columns of length 1 it is ±1 at any scale.
  for (int j = 0; is_signed && j < f.cols; ++j) dense::scale(a.column(j), values[j] > 0 ? 1 / values[j] : 0);
  const bool is_negative = is_signed && any_size::determinant({a.data, a.rows, a.cols}) < 0;

  std::ranges::sort(values, std::greater());
  dense::scale(values, scale);
  if (is_negative) values.back() = -values.back();
  return values;
}

/// Of the symmetric part of the matrix times `factor`, in descending order.
std::span<double> eigenvalues_of_form(ConstView a, double factor) {
  thread_local std::vector<double> form;
  thread_local std::vector<double> values;
  form.assign(entries_of(a).begin(), entries_of(a).end());
  dense::scale(form, factor);
  dense::symmetrise({form.data(), a.rows, a.cols});
  values.resize(a.rows);
  eigenvalues_sym_into({values.data(), a.rows, 1}, {form.data(), a.rows, a.cols});
  std::ranges::reverse(values);
  return values;
}

}  // namespace

double log_stiefel_normaliser(ConstView f) noexcept {
  if (f.cols > f.rows) return not_a_number();
  thread_local Memory memory;
  return memory.recall(f, {}, [f] {
    const std::span<const double> s = singular_values(f, false);
    return dense::sum(s) + log_stiefel_mean(f.rows, s);
  });
}

double log_rotation_normaliser(ConstView f) noexcept {
  if (f.cols != f.rows) return not_a_number();
  thread_local Memory memory;
  return memory.recall(f, {}, [f] {
    const std::span<const double> s = singular_values(f, true);
    return dense::sum(s) + log_rotation_mean(s);
  });
}

double log_bingham_normaliser(ConstView a, double b) noexcept {
  if (a.cols != a.rows) return not_a_number();
  thread_local Memory memory;
  return memory.recall(a, {&b, 1}, [a, b] {
    const std::span<double> gaps = eigenvalues_of_form(a, b);
    const double largest = gaps.front();
    for (double& gap : gaps) gap = largest - gap;
    return largest + log_sphere_integral(a.rows, 0) + log_bingham_mean(gaps);
  });
}

double log_frame_bingham_normaliser(ConstView a, ConstView b) noexcept {
  const std::span<const double> weights = entries_of(b);
  if (a.cols != a.rows || std::ssize(weights) > a.rows) return not_a_number();
  if (weights.size() == 1) return log_bingham_normaliser(a, weights[0]) - log_sphere_integral(a.rows, 0);
  thread_local Memory memory;
  const double result = memory.recall(a, weights, [a, weights] {
    // The columns that would complete the frame have no weight.
    std::vector<double> padded(a.rows);
    std::ranges::copy(weights, padded.begin());
    std::ranges::sort(padded, std::greater());
    const std::span<const double> values = eigenvalues_of_form(a, 1);
    return dense::dot(values, padded) + log_frame_bingham_mean(values, padded);
  });
  if (std::isnan(result) && dense::all_finite(entries_of(a)) && dense::all_finite(weights)) {
    exceeded_limit =
        "the normaliser of matrix_bingham is too costly to compute here, since A has too many distinct "
        "eigenvalues for this many columns. Give A few distinct eigenvalues, or use matrix_angular_gaussian";
  }
  return result;
}

}  // namespace gssm::primitive
