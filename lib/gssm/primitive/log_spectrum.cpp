// An eigensolver is one long chain of divisions, which leaves a processor idle. This route fills its vector
// lanes. For an eigenvalue x,
//
//     log(x)^2 = 2 * integral over u > 0 of log((x + t) (1 + t x) / (x (1 + t)^2)) du,  where t = exp(-u).
//
// Summed over the eigenvalues, the integrand is the logarithm of det(A + t) det(1 + t A) / (det(A) (1 +
// t)^2n). It is even in u and analytic within pi of the real axis, so the midpoint rule with step h is exact
// to about exp(-2 pi^2 / h). Once A is tridiagonal each determinant costs O(n), and the nodes are
// independent.

#include "gssm/primitive/log_spectrum.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

namespace gssm::primitive {
namespace {

constexpr int max_size = 48;

constexpr double node_step = 0.6;
constexpr double exp_of_minus_half_step = 0.74081822068171786607;
constexpr int node_count = 48;

/// The values of t. Far out the integrand is linear in t, so the last node stands for the sum of all later
/// ones.
alignas(64) constexpr auto node_table = [] {
  constexpr double ratio = exp_of_minus_half_step * exp_of_minus_half_step;
  std::array<double, node_count> t{exp_of_minus_half_step};
  for (int k = 1; k < node_count; ++k) t[k] = t[k - 1] * ratio;
  t.back() /= 1 - ratio;
  return t;
}();

/// The sum of log(1 + t) over the nodes.
constexpr double log_node_product = 1.3582783890401940606;

/// The last node errs by about the square of its integrand, which must therefore be below this.
constexpr double linear_limit = 3e-7;
/// The sum of squares has an absolute error near 2e-14 n, so a smaller one than this has too few digits.
constexpr double smallest_sum_of_squares = 1e-2;

struct alignas(64) Column : std::array<double, max_size> {};
using Columns = std::array<Column, max_size>;

struct Tridiagonal {
  Column diagonal;
  Column coupling;  ///< Entry j is the square of the entry that joins j - 1 and j.
};

/// From `max_size - m` on, these read as m ones and then zeros, and as a one at m - 1 among zeros.
constexpr auto leading_ones = [] {
  std::array<double, 2 * std::size_t{max_size}> mask{};
  std::fill_n(mask.begin(), max_size, 1.0);
  return mask;
}();
constexpr auto last_one = [] {
  std::array<double, 2 * std::size_t{max_size}> mask{};
  mask[max_size - 1] = 1;
  return mask;
}();

template <int Width>
struct Register {
  using Lanes [[gnu::vector_size(Width * sizeof(double)), gnu::may_alias]] = double;
};

/// The computation in vectors of `Width` doubles. All of it is inlined into a function built for that width.
template <int Width>
class Method {
 public:
  [[gnu::always_inline]] static std::optional<LogSpectrum> log_spectrum(ConstView s, ConstView whitener) {
    const int n = s.rows;
    Columns a;
    whiten(a, s, whitener);
    // Dividing by the mean eigenvalue puts the spectrum where the nodes are.
    double mean = 0;
    for (int j = 0; j < n; ++j) mean += a[j][j];
    mean /= n;
    if (!detail::is_moderate(mean)) return std::nullopt;
    const double shift = std::log(mean);
    const std::optional<LogSpectrum> scaled = integrate(tridiagonalise(a, n, 1 / mean), n);
    if (!scaled) return std::nullopt;
    const double sum_of_squares = scaled->sum_of_squares + shift * (2 * scaled->sum + n * shift);
    if (!(sum_of_squares >= smallest_sum_of_squares)) return std::nullopt;
    return LogSpectrum{scaled->sum + n * shift, sum_of_squares};
  }

 private:
  using Lanes = typename Register<Width>::Lanes;

  /// The vector that starts at an aligned entry.
  [[gnu::always_inline]] static Lanes& at(double& first) { return reinterpret_cast<Lanes&>(first); }
  [[gnu::always_inline]] static const Lanes& at(const double& first) {
    return reinterpret_cast<const Lanes&>(first);
  }

  [[gnu::always_inline]] static double total(const Lanes& lanes) {
    if constexpr (Width == 2)
      return lanes[0] + lanes[1];
    else if constexpr (Width == 4)
      return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    else
      return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
             ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
  }

  /// Pads each column with zeros to a whole number of vectors.
  [[gnu::always_inline]] static void pad(Columns& a, int n) {
    for (int j = 0; j < n; ++j) at(a[j][(n - 1) / Width * Width]) = Lanes{};
  }

  /// out = a * whitener'.
  [[gnu::always_inline]] static void multiply(Columns& out, const Columns& a, ConstView whitener) {
    for (int j = 0; j < whitener.rows; ++j) {
      for (int i = 0; i < whitener.rows; i += Width) {
        Lanes sum{};
        for (int k = 0; k <= j; ++k) sum += at(a[k][i]) * whitener(j, k);
        at(out[j][i]) = sum;
      }
    }
  }

  [[gnu::always_inline]] static void whiten(Columns& a, ConstView s, ConstView whitener) {
    const int n = s.rows;
    pad(a, n);
    for (int j = 0; j < n; ++j)
      std::memcpy(a[j].data(), &s.data[static_cast<long>(n) * j], n * sizeof(double));
    if (is_diagonal(whitener)) {
      Column weight{};
      for (int i = 0; i < n; ++i) weight[i] = whitener(i, i);
      for (int j = 0; j < n; ++j) {
        for (int i = 0; i < n; i += Width) at(a[j][i]) = at(a[j][i]) * weight[j] * at(weight[i]);
      }
      return;
    }
    Columns half;
    multiply(half, a, whitener);
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) a[j][i] = half[i][j];
    }
    multiply(half, a, whitener);
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; i += Width) at(a[j][i]) = at(half[j][i]);
    }
  }

  /// Applies to the leading m by m block the Householder reflection that takes x, the top of column m, to the
  /// block's last axis. Returns x'x.
  [[gnu::always_inline]] static double reflect(Columns& a, int m) {
    const Column& x = a[m];
    const double* mask = &leading_ones[max_size - m];
    const double* axis = &last_one[max_size - m];
    Column u;
    Column q;
    // The product with x need not wait for the square root, as one with the mirror's normal u would.
    Lanes squares{};
    Lanes form{};
    for (int i = 0; i < m; i += Width) {
      Lanes even{};
      Lanes odd = m % 2 == 0 ? Lanes{} : at(a[m - 1][i]) * x[m - 1];
      for (int j = 0; j + 1 < m; j += 2) {
        even += at(a[j][i]) * x[j];
        odd += at(a[j + 1][i]) * x[j + 1];
      }
      Lanes is_inside;
      std::memcpy(&is_inside, mask + i, sizeof is_inside);
      at(u[i]) = at(x[i]) * is_inside;
      at(q[i]) = even + odd;
      squares += at(u[i]) * at(u[i]);
      form += at(u[i]) * at(q[i]);
    }
    const double length_squared = total(squares);
    if (length_squared < 1e-300) return length_squared;
    const double length = std::copysign(std::sqrt(length_squared), x[m - 1]);
    const double scale = 1 / (length_squared + length * x[m - 1]);
    const double u_a_u = total(form) + 2 * length * q[m - 1] + length_squared * a[m - 1][m - 1];
    const double along = 0.5 * scale * u_a_u;
    for (int i = 0; i < m; i += Width) {
      Lanes is_last;
      std::memcpy(&is_last, axis + i, sizeof is_last);
      at(u[i]) += length * is_last;
      at(q[i]) = scale * (at(q[i]) + length * at(a[m - 1][i]) - along * at(u[i]));
    }
    for (int i = 0; i < m; i += Width) {
      const Lanes u_part = at(u[i]);
      const Lanes q_part = at(q[i]);
      for (int j = m - 1; j >= 0; --j) at(a[j][i]) = at(a[j][i]) - q_part * u[j] - u_part * q[j];
    }
    return length_squared;
  }

  /// A tridiagonal matrix with the eigenvalues of scale * a.
  [[gnu::always_inline]] static Tridiagonal tridiagonalise(Columns& a, int n, double scale) {
    Tridiagonal t;
    for (int m = n - 1; m > 0; --m) {
      t.diagonal[m] = a[m][m] * scale;
      t.coupling[m] = (m > 1 ? reflect(a, m) : a[1][0] * a[1][0]) * scale * scale;
    }
    t.diagonal[0] = a[0][0] * scale;
    t.coupling[0] = 0;
    return t;
  }

  /// Zero unless every leading minor is positive, as it is for a positive definite matrix.
  [[gnu::always_inline]] static double positive_determinant(const Tridiagonal& a, int n) {
    double minor = 1;
    double previous = 0;
    for (int j = 0; j < n; ++j) {
      previous = std::exchange(minor, a.diagonal[j] * minor - a.coupling[j] * previous);
      if (!(minor > 0)) return 0;
    }
    return minor;
  }

  /// det(a + t) det(1 + t a) in each lane, by the recurrence of the leading minors.
  [[gnu::always_inline]] static void shifted_determinants(Lanes& out, const Tridiagonal& a, int n,
                                                          const Lanes& t) {
    const Lanes t_squared = t * t;
    Lanes near = Lanes{} + 1;
    Lanes far = near;
    Lanes previous_near{};
    Lanes previous_far{};
    for (int j = 0; j < n; ++j) {
      const Lanes next_near = (a.diagonal[j] + t) * near - a.coupling[j] * previous_near;
      const Lanes next_far = (1 + t * a.diagonal[j]) * far - a.coupling[j] * t_squared * previous_far;
      previous_near = near;
      previous_far = far;
      near = next_near;
      far = next_far;
    }
    out = near * far;
  }

  [[gnu::always_inline]] static std::optional<LogSpectrum> integrate(const Tridiagonal& a, int n) {
    const double determinant = positive_determinant(a, n);
    if (!detail::is_moderate(determinant)) return std::nullopt;
    const double reciprocal = 1 / determinant;
    Lanes products = Lanes{} + 1;
    Lanes factors{};
    for (int k = 0; k < node_count; k += Width) {
      shifted_determinants(factors, a, n, at(node_table[k]));
      factors *= reciprocal;
      products *= factors;
    }
    detail::LogProduct product;
    for (int lane = 0; lane < Width; ++lane) product.multiply(products[lane]);
    const double sum_of_squares = 2 * node_step * (product.value() - 2 * n * log_node_product);
    if (!(factors[Width - 1] < 1 + linear_limit) || !std::isfinite(sum_of_squares)) return std::nullopt;
    return LogSpectrum{std::log(determinant), sum_of_squares};
  }
};

#ifdef __x86_64__
[[gnu::target("avx512f,fma")]] std::optional<LogSpectrum> with_avx512(ConstView s, ConstView whitener) {
  return Method<8>::log_spectrum(s, whitener);
}

[[gnu::target("avx2,fma")]] std::optional<LogSpectrum> with_avx2(ConstView s, ConstView whitener) {
  return Method<4>::log_spectrum(s, whitener);
}
#endif

}  // namespace

InstructionSet widest_instruction_set() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::Avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return InstructionSet::Avx2;
#endif
  return InstructionSet::Baseline;
}

std::optional<LogSpectrum> log_spectrum_by_determinants(ConstView s, ConstView whitener,
                                                        [[maybe_unused]] InstructionSet set) {
  if (s.rows < 1 || s.rows > max_size) return std::nullopt;
#ifdef __x86_64__
  if (set == InstructionSet::Avx512) return with_avx512(s, whitener);
  if (set == InstructionSet::Avx2) return with_avx2(s, whitener);
#endif
  return Method<2>::log_spectrum(s, whitener);
}

bool is_diagonal(ConstView a) {
  for (int j = 0; j < a.cols; ++j) {
    for (int i = j + 1; i < a.rows; ++i) {
      if (a(i, j) != 0) return false;
    }
  }
  return true;
}

}  // namespace gssm::primitive
