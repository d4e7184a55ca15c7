#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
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

/// The logarithm of the integral of exp(f) over a stretch on which f is greatest at or near an end, where the
/// rule has its nodes. If the stretch has no end, f falls by about 1 in each `scale`.
template <class Function>
double log_integral_exp(Function f, double low, double high, double scale) {
  thread_local boost::math::quadrature::tanh_sinh<double, Quiet> rule(10);
  const bool is_endless = std::isinf(high);
  const double length = is_endless ? scale : high - low;
  const double shift = std::max({f(low), f(low + length / 2), f(low + length)});
  if (!std::isfinite(shift)) return shift;
  const auto integrand = [&](double z) {
    if (!is_endless) return std::exp(f(std::lerp(low, high, (1 + z) / 2)) - shift) / 2;
    return z < 1 ? 2 * std::exp(f(low + scale * (1 + z) / (1 - z)) - shift) / (1 - z) / (1 - z) : 0;
  };
  constexpr double tolerance = 1e-10;
  return shift + std::log(length * rule.integrate(integrand, tolerance));
}

/// `log_first_passage_tail` from one start. The delay only weights each time of passage, by the chance that
/// it leaves the sum on the wanted side.
double log_tail(double time, double w, double drift, double drift_sd, double delay_width, bool above) {
  const auto weighted = [&](double t) {
    const double margin = above ? t - (time - delay_width) : time - t;
    const double log_share =
        margin < delay_width && delay_width > 0 ? std::log(std::max(margin, 0.0) / delay_width) : 0;
    return log_driftless(t, w) + log_tilt(t, w, drift, drift_sd) + log_share;
  };
  const double first = above ? std::max(time - delay_width, 0.0) : 0;
  const double last = above ? positive_infinity() : time;
  const double mode = w * w / (1.5 + std::hypot(1.5, drift * w));  // Were there no second boundary.
  std::array cuts{first, mode, time - delay_width, time, last};
  for (double& cut : cuts) cut = std::clamp(cut, first, last);
  std::ranges::sort(cuts);
  double total = negative_infinity();
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] == cuts[i - 1]) continue;
    total =
        log_sum_exp(total, log_integral_exp(weighted, cuts[i - 1], cuts[i], 2 / (pi * pi + drift * drift)));
  }
  return total;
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

double log_first_passage_tail(double time, double start, double drift, double drift_sd, double start_width,
                              double delay_width, int above) noexcept {
  if (!(time > 0 && start >= 0 && start <= 1 && start_width >= 0 && delay_width >= 0)) return not_a_number();
  if (std::isinf(time) && above != 0) return negative_infinity();
  return log_mean_exp([&](double w) { return log_tail(time, w, drift, drift_sd, delay_width, above != 0); },
                      start - 0.5 * start_width, start + 0.5 * start_width);
}

}  // namespace gssm::primitive
