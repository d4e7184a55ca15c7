// The matrix von Mises-Fisher normaliser, 0F1(n/2; S²/4), and its counterpart on rotations.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "gssm/primitive/bessel.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/tilted_means.hpp"

namespace gssm::primitive {
namespace {

// For one and two columns the formulas hold for any real number of rows, d.

/// The constant that turns `log_scaled_bessel` into a mean over a sphere.
double log_bessel_scale(double d) { return lgamma(d / 2) + (d / 2 - 1) * std::numbers::ln2; }

double one_column(double d, double s) { return log_bessel_scale(d) + log_scaled_bessel(d / 2 - 1, s); }

/// With x = s²/4 and c = d/2, Σ_j (x₁x₂)^j 0F1(c + 2j; x₁ + x₂) / ((c - 1/2)_j (c)_2j j!). It is summed from
/// the far end, along with the continued fraction for the ratios of those 0F1.
double two_columns_by_series(double d, double s1, double s2) {
  const double c = d / 2;
  const double length = std::sqrt(s1 * s1 + s2 * s2);
  const double trace = length * length / 4;
  const double determinant = (s1 * s2 / 4) * (s1 * s2 / 4);
  double ratio = 1;
  double sum = 1;
  for (int j = 6 + static_cast<int>((s1 + s2) / 2); j >= 0; --j) {
    const double b = c + 2 * j;
    const double upper_ratio = 1 / (1 + trace * ratio / ((b + 1) * (b + 2)));
    ratio = 1 / (1 + trace * upper_ratio / (b * (b + 1)));
    sum = 1 + sum * determinant * ratio * upper_ratio / ((c - 0.5 + j) * b * (b + 1) * (j + 1));
  }
  return std::log(sum) + one_column(d, length) + length - s1 - s2;
}

/// Given X₂₁ = tanh u, each column adds a factor like that of one column with d - 1 rows and s sech u. The
/// integrand in u is a narrow bell, on which the trapezoid rule is exact to rounding within a dozen nodes.
double two_columns_by_quadrature(double d, double s1, double s2) {
  const double half = (d - 1) / 2;
  const auto stiffness = [half](double s) { return s * (s / (std::hypot(s, half) + half)); };
  const double step = 0.7 / std::sqrt(d - 1 + stiffness(s1) + stiffness(s2));
  const auto log_integrand = [&](double u) {
    const double growth = std::expm1(u);
    const double excess = growth * growth / (2 * (1 + growth));  // cosh u - 1
    const double sech = 1 / (1 + excess);
    return log_scaled_bessel(half - 1, s1 * sech) + log_scaled_bessel(half - 1, s2 * sech) -
           (s1 + s2) * excess * sech - (d - 1) * std::log1p(excess);
  };
  const double log_peak = log_integrand(0);
  constexpr int max_nodes = 40;
  double sum = 1;
  for (int node = 1; node < max_nodes; ++node) {
    const double term = std::exp(log_integrand(node * step) - log_peak);
    sum += 2 * term;
    if (term < 1e-13) break;
  }
  return log_peak + std::log(sum * step) + 2 * log_bessel_scale(d - 1) - lbeta(0.5, half);
}

double two_columns(double d, double s1, double s2) {
  constexpr double longest_series = 40;
  return s1 + s2 < longest_series ? two_columns_by_series(d, s1, s2) : two_columns_by_quadrature(d, s1, s2);
}

/// Barnes's G(z + 1) = Γ(z) G(z), up to a constant factor. Only its third differences are used, hence the
/// extra digits.
long double log_barnes(long double z) {
  long double shifted = 0;
  if (z < 8) {
    const double log_gamma = lgamma(static_cast<double>(z));
    long double rising = 1;
    long double product = 1;
    for (; z < 8; z += 1) {
      shifted += log_gamma;
      product *= rising;
      rising *= z;
    }
    shifted += std::log(product);
  }
  const long double x = z - 1;
  const long double y = 1 / (x * x);
  constexpr long double half_log_two_pi = 0.918938533204672741780L;
  return (x * x / 2 - 1.0L / 12) * std::log(x) - 0.75L * x * x + half_log_two_pi * x -
         y * (1.0L / 240 - y * (1.0L / 1008 - y * (1.0L / 1440 - y / 1056))) - shifted;
}

/// The logarithm of the volume of O(d), up to a quadratic in d.
long double log_volume(long double d) { return -log_barnes((d + 1) / 2) - log_barnes(d / 2 + 1); }

/// How much of a dimension each column takes from the others: none at s = 0, and a whole one as s grows and
/// pins it down. The share is 1 - a / hypot(s, a), where 2a - 1 dimensions are left.
const std::vector<double>& pinned_shares(int n, std::span<const double> s) {
  thread_local std::vector<double> shares;
  shares.resize(s.size());
  double lower = 0;
  double upper = 0.5 * (n + 1);
  constexpr int halvings = 48;
  for (int i = 0; i < halvings; ++i) {
    const double a = (lower + upper) / 2;
    std::ranges::transform(s, shares.begin(), [a](double x) { return 1 - a / std::sqrt(x * x + a * a); });
    (n + 1 - std::accumulate(shares.begin(), shares.end(), 0.0) > 2 * a ? lower : upper) = a;
  }
  return shares;
}

/// A cluster expansion, cut after pairs. Each pair of columns, each column and the empty set is integrated
/// exactly, in the dimensions that the other columns leave to it, and inclusion-exclusion joins them. This is
/// exact if all columns but two are free or pinned, and to leading order as n and k grow together.
double by_pairs(int n, std::span<const double> s) {
  const std::vector<double>& shares = pinned_shares(n, s);
  const auto k = static_cast<long double>(s.size());
  const long double left = n - std::accumulate(shares.begin(), shares.end(), 0.0L);
  long double sum = (k - 1) * (k - 2) / 2 * log_volume(left) - log_volume(n);
  for (std::size_t i = 0; i < s.size(); ++i) {
    const long double alone = left + shares[i];
    sum -= (k - 2) * (log_volume(alone) + one_column(static_cast<double>(alone), s[i]));
    for (std::size_t j = 0; j < i; ++j) {
      const long double paired = alone + shares[j];
      sum += log_volume(paired) + two_columns(static_cast<double>(paired), s[j], s[i]);
    }
  }
  return static_cast<double>(sum);
}

/// A rotation of space is quadratic in its quaternion.
double rotations_of_space(double s1, double s2, double s3) {
  return log_bingham_mean(std::array{0.0, 2 * (s2 + s3), 2 * (s1 + s3), 2 * (s1 + s2)});
}

/// The mean on O(n) splits into parts that are even and odd in det X. The odd one is det S / n! times the
/// mean on frames with two more rows. Rotations have their sum or their difference, as the last s has its
/// sign.
double many_rotations(std::span<const double> signed_values) {
  thread_local std::vector<double> s;
  s.assign(signed_values.begin(), signed_values.end());
  s.back() = std::abs(s.back());
  const int n = static_cast<int>(s.size());
  const double even = by_pairs(n, s);
  double odd = by_pairs(n + 2, s) - lgamma(n + 1);
  for (const double value : s) odd += std::log(value);
  const double balance = std::exp(odd - even);
  const double sum = even + std::log1p(balance);
  if (signed_values.back() >= 0) return sum;

  // As the parts draw level their difference loses its digits, and an asymptotic form takes over smoothly.
  constexpr double first = 0.5;
  constexpr double last = 0.85;
  const double x = std::clamp((balance - first) / (last - first), 0.0, 1.0);
  const double weight = x * x * (3 - 2 * x);
  const double near = weight < 1 ? even + std::log1p(-balance) + 2 * s.back() : 0;
  const double far = weight > 0 ? sum + log_reflection_ratio(s) : 0;
  return (1 - weight) * near + weight * far;
}

}  // namespace

double log_stiefel_mean(int n, std::span<const double> s) {
  if (s.size() == 1) return one_column(n, s[0]);
  if (s.size() == 2) return two_columns(n, s[0], s[1]);
  if (n > 3) return by_pairs(n, s);
  const double proper = rotations_of_space(s[0], s[1], s[2]);
  const double improper = rotations_of_space(s[0], s[1], -s[2]) - 2 * s[2];
  return proper + std::log((1 + std::exp(improper - proper)) / 2);
}

double log_rotation_mean(std::span<const double> s) {
  if (s.size() == 1) return 0;
  if (s.size() == 2) return one_column(2, s[0] + s[1]);
  if (s.size() == 3) return rotations_of_space(s[0], s[1], s[2]);
  return many_rotations(s);
}

}  // namespace gssm::primitive
