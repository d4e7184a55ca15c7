#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numbers>

#include "gssm/primitive/exponential.hpp"
#include "gssm/primitive/quiet_policy.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/special.hpp"

namespace gssm::primitive {
namespace {

using std::numbers::pi;

// The two series of Navarro and Fuss (2009), each with its leading exponential taken out.
double log_driftless(double time, double w) {
  if (time <= 0 || w <= 0 || w >= 1) return negative_infinity();
  constexpr int terms = 5;  // The next is below 1e-25 of the first, on either side of the switch.
  double sum = 0;
  if (time < 0.5) {
    for (int k = -terms; k <= terms; ++k) sum += (w + 2 * k) * std::exp(-2 * k * (w + k) / time);
    return std::log(sum) - 0.5 * (w * w / time + detail::log_two_pi) - 1.5 * std::log(time);
  }
  for (int k = 1; k <= terms; ++k)
    sum += k * std::sin(k * pi * w) * std::exp(-0.5 * (k * k - 1) * pi * pi * time);
  return std::log(pi * sum) - 0.5 * pi * pi * time;
}

/// Girsanov's factor, averaged over the drift.
double log_tilt(double time, double w, double drift, double drift_sd) {
  const double widening = drift_sd * drift_sd * time;
  return 0.5 * ((w * drift_sd * w * drift_sd - drift * (2 * w + drift * time)) / (1 + widening) -
                std::log1p(widening));
}

/// The logarithm of the mean of exp(f) over an interval, which may be a point.
template <class Function>
double log_mean_exp(Function f, double low, double high) {
  if (low == high) return f(low);
  constexpr int probes = 8;
  double shift = negative_infinity();
  for (int k = 0; k <= probes; ++k)
    shift = std::max(shift, f(std::lerp(low, high, static_cast<double>(k) / probes)));
  if (std::isinf(shift)) return shift;
  constexpr unsigned max_depth = 10;
  constexpr double tolerance = 1e-8;
  return shift + std::log(boost::math::quadrature::gauss_kronrod<double, 15, Quiet>::integrate(
                     [&](double u) { return std::exp(f(std::lerp(low, high, u)) - shift); }, 0.0, 1.0,
                     max_depth, tolerance));
}

}  // namespace

double log_first_passage(double time, double start, double drift, double drift_sd, double start_width,
                         double delay_width) noexcept {
  if (!(time > 0 && start >= 0 && start <= 1 && start_width >= 0 && delay_width >= 0)) return not_a_number();
  if (std::isinf(time)) return negative_infinity();
  const auto at_time = [&](double t) {
    return log_mean_exp([&](double w) { return log_driftless(t, w) + log_tilt(t, w, drift, drift_sd); },
                        start - 0.5 * start_width, start + 0.5 * start_width);
  };
  // Delays beyond the time itself add nothing.
  const double log_share = delay_width > time ? std::log(time / delay_width) : 0;
  return log_mean_exp(at_time, std::max(time - delay_width, 0.0), time) + log_share;
}

}  // namespace gssm::primitive
