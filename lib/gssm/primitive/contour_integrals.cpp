// Inverse Laplace transforms of products of square roots, by the trapezoid rule through the saddlepoint.

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/tilted_means.hpp"

namespace gssm::primitive {
namespace {

using Complex = std::complex<double>;

/// |w + shift|^power on the real axis near the saddlepoint, continued from there. The power is ±1/2.
struct Factor {
  double shift;
  double power;
};

/// The least point of exp(w) Π factors between two positive bounds, roughly: the integral does not depend on
/// it.
double saddlepoint(std::span<const Factor> factors, double lower, double upper) {
  constexpr int max_halvings = 40;
  for (int i = 0; i < max_halvings && upper > 1.001 * lower; ++i) {
    const double middle = std::sqrt(lower) * std::sqrt(upper);
    double slope = 1;
    for (const Factor& factor : factors) slope += factor.power / (middle + factor.shift);
    (slope < 0 ? lower : upper) = middle;
  }
  return lower;
}

/// The principal root, several times faster than std::sqrt, whose care for the ends of the range is not
/// needed.
Complex root(double x, double y) {
  const double larger = std::sqrt((std::sqrt(x * x + y * y) + std::abs(x)) / 2);
  const double smaller = y / (2 * larger);
  return x >= 0 ? Complex(larger, smaller) : Complex(std::abs(smaller), std::copysign(larger, y));
}

/// The integrand at saddle + offset, over that at the saddle.
Complex relative_integrand(std::span<const Factor> factors, double saddle, Complex offset) {
  Complex above = std::exp(offset);
  Complex below = 1;
  for (const Factor& factor : factors) {
    const Complex z = offset * (1 / (saddle + factor.shift));
    (factor.power > 0 ? above : below) *= root(1 + z.real(), z.imag());
  }
  return above / below;
}

/// log ∫ exp(w) Π factors dw / 2πi, upwards through `saddle`. The path is a hyperbola that leans left by less
/// than 45°, along which the integrand only falls, so nothing cancels.
double log_inverse_transform(std::span<const Factor> factors, double saddle) {
  double log_peak = saddle;
  double curvature = 0;
  for (const Factor& factor : factors) {
    const double distance = std::abs(saddle + factor.shift);
    log_peak += factor.power * std::log(distance);
    if (factor.power < 0) curvature += 0.5 / (distance * distance);
  }
  const double width = 1 / std::sqrt(curvature);

  constexpr double lean = 0.5;
  constexpr double step = 0.1;
  constexpr int max_nodes = 100;
  double sum = 0.5;
  for (int node = 1; node < max_nodes; ++node) {
    const double growth = std::exp(node * step);
    const double cosh = (growth + 1 / growth) / 2;
    const double sinh = growth - cosh;
    const Complex term = relative_integrand(factors, saddle, width * Complex(lean * (1 - cosh), sinh)) *
                         Complex(cosh, lean * sinh);
    sum += term.real();
    if (std::norm(term) < 1e-28) break;
  }
  return log_peak + std::log(sum * step * width / std::numbers::pi);
}

std::vector<Factor>& no_factors() {
  thread_local std::vector<Factor> factors;
  factors.clear();
  return factors;
}

}  // namespace

// A Bingham vector is a normal one given its length, whose square has this Laplace transform.
double log_bingham_mean(std::span<const double> gaps) {
  std::vector<Factor>& factors = no_factors();
  for (const double gap : gaps) factors.push_back({gap, -0.5});
  const double half_size = 0.5 * static_cast<double>(gaps.size());
  return lgamma(half_size) + log_inverse_transform(factors, saddlepoint(factors, 0.5, half_size));
}

// √π ∫ exp(-2z) Π √((s_i + z) / (s_i - z)) dz / (2πi √z), with w = 2 (s_n - z). The direction that is
// reflected has a Bingham law, which gives the denominators; the rest is Laplace's method for the remaining
// rotation.
double log_reflection_ratio(std::span<const double> s) {
  const double least = s.back();
  std::vector<Factor>& factors = no_factors();
  for (const double value : s) {
    factors.push_back({2 * (value - least), -0.5});
    factors.push_back({-2 * (value + least), 0.5});
  }
  factors.push_back({-2 * least, -0.5});
  const double saddle = saddlepoint(factors, 0.1 * std::min(least, 1.0), 2 * least);
  // Laplace's method overshoots by this, to first order in 1/s.
  double excess = -1 / (16 * least);
  for (const double value : s.first(s.size() - 1)) excess += 1 / (4 * (value + least - saddle / 2));
  return 0.5 * std::log(std::numbers::pi / 2) + log_inverse_transform(factors, saddle) - excess;
}

}  // namespace gssm::primitive
