#include <array>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <numbers>
#include <utility>

#include "gssm/primitive/scalar.hpp"

namespace gssm::primitive {
namespace {

namespace policies = boost::math::policies;
using Quiet = policies::policy<
    policies::domain_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
    policies::overflow_error<policies::ignore_error>, policies::evaluation_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>, policies::promote_double<false>>;

constexpr double log_two_pi = 1.8378770664093454836;

/// From here on, `stirling_remainder` is exact to rounding.
constexpr double stirling_threshold = 10;

/// lgamma(x) - ((x - 1/2) log x - x + log(2 pi) / 2), by Stirling's series.
double stirling_remainder(double x) {
  constexpr std::array coefficients{1.0 / 156,  -691.0 / 360360, 1.0 / 1188, -1.0 / 1680,
                                    1.0 / 1260, -1.0 / 360,      1.0 / 12};
  const double step = 1 / (x * x);
  double sum = 0;
  for (const double coefficient : coefficients) sum = sum * step + coefficient;
  return sum / x;
}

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

double normal_quantile(double p) noexcept {
  if (!(p >= 0 && p <= 1)) return not_a_number();
  if (p == 0) return negative_infinity();
  if (p == 1) return positive_infinity();
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * p, Quiet());
}

double log_sphere_integral(int n, double kappa) noexcept {
  if (n < 1 || !(kappa >= 0) || std::isinf(kappa)) return not_a_number();
  // Directions in space are the common case, and elementary.
  if (n == 3 && kappa > 1e-8) return log_two_pi + std::log(-std::expm1(-2 * kappa) / kappa);
  const double order = 0.5 * n - 1;
  const double radius = std::hypot(order, kappa);
  return 0.5 * n * log_two_pi + (radius < debye_threshold ? log_scaled_bessel_series(order, kappa)
                                                          : log_scaled_bessel_debye(order, kappa, radius));
}

}  // namespace gssm::primitive
