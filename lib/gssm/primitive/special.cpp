#include <algorithm>
#include <array>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/lambert_w.hpp>
#include <boost/math/special_functions/owens_t.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <numbers>
#include <utility>

#include "gssm/primitive/bessel.hpp"
#include "gssm/primitive/exponential.hpp"
#include "gssm/primitive/quiet_policy.hpp"
#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/special.hpp"

namespace gssm::primitive {
namespace {

using detail::log_two_pi;
using detail::stirling_remainder;
using detail::stirling_threshold;

/// From this radius, hypot(order, x), the first term that Debye's expansion leaves out is below 1e-16.
constexpr double debye_threshold = 36;
constexpr int debye_terms = 13;

/// Debye's polynomials (DLMF 10.41.9): entry [k][j] is the coefficient of p^(k + 2j) in U_k(p).
constexpr auto debye_polynomials = [] {
  std::array<std::array<double, debye_terms>, debye_terms> u{};
  u[0][0] = 1;
  for (int k = 0; k + 1 < debye_terms; ++k) {
    for (int j = 0; j <= k; ++j) {
      const double power = k + 2 * j;
      u[k + 1][j] += u[k][j] * (power / 2 + 1 / (8 * (power + 1)));
      u[k + 1][j + 1] -= u[k][j] * (power / 2 + 5 / (8 * (power + 3)));
    }
  }
  return u;
}();

// The next two give log(I_order(x) exp(-x) / x^order). Boost's Bessel function has no such scaled form, and
// leaves the range of a double at concentrations and dimensions that are common.

/// DLMF 10.41.3, written in powers of the radius so that it holds down to order zero.
double log_scaled_bessel_debye(double order, double x, double radius) {
  const double p_squared = (order / radius) * (order / radius);
  const double step = 1 / radius;
  double sum = 0;
  for (int k = debye_terms - 1; k >= 0; --k) {
    double polynomial = 0;
    for (int j = k; j >= 0; --j) polynomial = polynomial * p_squared + debye_polynomials[k][j];
    sum = sum * step + polynomial;
  }
  return order * order / (radius + x) - order * std::log(order + radius) -
         0.5 * (log_two_pi + std::log(radius)) + std::log(sum);
}

/// The power series, whose terms are all positive.
double log_scaled_bessel_series(double order, double x) {
  constexpr int max_terms = 100;  // About 55 are needed at Debye's threshold.
  double term = 1;
  double sum = 1;
  for (int k = 1; k < max_terms && term > 1e-17 * sum; ++k) {
    term *= 0.25 * x * x / (k * (order + k));
    sum += term;
  }
  return std::log(sum) - x - order * std::numbers::ln2 - lgamma(order + 1);
}

}  // namespace

double lgamma(double x) noexcept {
  int sign = 0;
  return ::lgamma_r(x, &sign);
}

double digamma(double x) noexcept {
  if (!std::isfinite(x)) return x > 0 ? x : not_a_number();
  return boost::math::digamma(x, Quiet());
}

double trigamma(double x) noexcept {
  if (!std::isfinite(x)) return x > 0 ? 0 : not_a_number();
  if (x <= 0 && x == std::floor(x)) return positive_infinity();
  return boost::math::trigamma(x, Quiet());
}

double lmgamma(int n, double x) noexcept {
  if (n < 0) return not_a_number();
  double sum = 0.25 * n * (n - 1) * std::log(std::numbers::pi);
  for (int j = 0; j < n; ++j) sum += lgamma(x - 0.5 * j);
  return sum;
}

// The large terms of Stirling's formula are cancelled on paper, since in floating point they would take the
// result with them.
double lbeta(double a, double b) noexcept {
  if (!(a >= 0 && b >= 0)) return not_a_number();
  if (a > b) std::swap(a, b);
  if (a == 0) return positive_infinity();
  if (std::isinf(b)) return negative_infinity();
  if (b < stirling_threshold) return lgamma(a) + lgamma(b) - lgamma(a + b);
  const double from_b = stirling_remainder(b) - stirling_remainder(a + b) - (b - 0.5) * std::log1p(a / b);
  if (a < stirling_threshold) return from_b + lgamma(a) + a * (1 - std::log(a + b));
  return from_b + stirling_remainder(a) + 0.5 * (log_two_pi - std::log(a)) - a * std::log1p(b / a);
}

double inv_erfc(double x) noexcept {
  if (!(x >= 0 && x <= 2)) return not_a_number();
  if (x == 0) return positive_infinity();
  if (x == 2) return negative_infinity();
  return boost::math::erfc_inv(x, Quiet());
}

double normal_quantile_of_log(double log_p) noexcept {
  if (log_p > -std::numbers::ln2) return std::numbers::sqrt2 * inv_erfc(-2 * std::expm1(log_p));
  if (!(log_p < -700) || std::isinf(log_p)) return -std::numbers::sqrt2 * inv_erfc(2 * std::exp(log_p));
  // Solves x^2 / 2 = log(mills_ratio(x)) - log_p. Each step gains a factor of x^2, which is over 1000.
  double x = std::numbers::sqrt2 * std::sqrt(-log_p);
  for (int step = 0; step < 6; ++step) x = std::numbers::sqrt2 * std::sqrt(std::log(mills_ratio(x)) - log_p);
  return -x;
}

double owens_t(double h, double a) noexcept {
  if (std::isnan(h) || std::isnan(a)) return not_a_number();
  return std::isinf(h) ? 0 : boost::math::owens_t(h, a, Quiet());
}

double lambert_w0(double x) noexcept {
  if (!(x >= -1 / std::numbers::e)) return not_a_number();
  return std::isinf(x) ? x : boost::math::lambert_w0(x, Quiet());
}

double lambert_wm1(double x) noexcept {
  if (!(x >= -1 / std::numbers::e && x <= 0)) return not_a_number();
  return x == 0 ? negative_infinity() : boost::math::lambert_wm1(x, Quiet());
}

double rising_product(double x, int n) noexcept {
  if (n < 0) return not_a_number();
  if (x <= 0 && x > -n && x == std::floor(x)) return 0;
  // Any few hundred factors overflow, and only the sign then remains to be found.
  constexpr int max_factors = 400;
  if (n > max_factors && !std::isnan(x)) {
    const double negative_factors = std::clamp<double>(std::ceil(-x), 0, n);
    return std::fmod(negative_factors, 2) == 0 ? positive_infinity() : negative_infinity();
  }
  double product = 1;
  for (int k = 0; k < std::min(n, max_factors); ++k) product *= x + k;
  return product;
}

double bessel_first_kind(int order, double x) noexcept { return ::jn(order, x); }
double bessel_second_kind(int order, double x) noexcept { return ::yn(order, x); }

double modified_bessel_first_kind(int order, double x) noexcept {
  const double size = std::exp(log_bessel_i(std::fabs(order), std::abs(x)));
  return x < 0 && order % 2 != 0 ? -size : size;
}

double modified_bessel_second_kind(int order, double x) noexcept {
  if (!(x > 0)) return x == 0 ? positive_infinity() : not_a_number();
  return std::isinf(x) ? 0 : boost::math::cyl_bessel_k(order, x, Quiet());
}

double log_scaled_bessel(double order, double x) {
  const double radius = std::hypot(order, x);
  return radius < debye_threshold ? log_scaled_bessel_series(order, x)
                                  : log_scaled_bessel_debye(order, x, radius);
}

double log_bessel_i(double order, double x) noexcept {
  if (!(order >= 0 && x >= 0)) return not_a_number();
  if (std::isinf(x)) return x;
  return log_scaled_bessel(order, x) + x + (order == 0 ? 0 : order * std::log(x));
}

double hypergeometric_series(ConstView a, ConstView b, double z) noexcept {
  constexpr int max_terms = 1'000'000;
  double term = 1;
  double sum = 1;
  double gross = 1;
  for (int k = 0; k < max_terms && std::isfinite(sum); ++k) {
    double ratio = z / (k + 1);
    for (int i = 0; i < a.rows; ++i) ratio *= a(i, 0) + k;
    // A small term proves nothing while a denominator has yet to pass zero.
    bool may_grow = false;
    for (int i = 0; i < b.rows && ratio != 0; ++i) {
      ratio /= b(i, 0) + k;
      may_grow = may_grow || b(i, 0) + k < 0;
    }
    term *= ratio;
    sum += term;
    gross += std::abs(term);
    if (!may_grow && std::abs(term) < 1e-16 * gross * (1 - std::abs(ratio)))
      return gross < 1e6 * std::max(std::abs(sum), ratio == 0 ? 1.0 : 0.0) ? sum : not_a_number();
  }
  return not_a_number();
}

double log_sphere_integral(int n, double kappa) noexcept {
  if (n < 1 || !(kappa >= 0) || std::isinf(kappa)) return not_a_number();
  // Directions in space are the common case, and elementary.
  if (n == 3 && kappa > 1e-8) return log_two_pi + std::log(-std::expm1(-2 * kappa) / kappa);
  return 0.5 * n * log_two_pi + log_scaled_bessel(0.5 * n - 1, kappa);
}

}  // namespace gssm::primitive
