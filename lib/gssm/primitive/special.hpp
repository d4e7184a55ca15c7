#pragma once

// The normal and gamma functions that likelihoods call for each observation, as straight-line arithmetic, so
// that a loop that calls them vectorises. It follows exponential.hpp in the one header that generated code
// includes, and so includes nothing itself.

namespace gssm::primitive {
namespace detail {

inline constexpr double log_two_pi = 1.8378770664093454836;

/// (x + 4) mills_ratio(x) in t = (x - 4) / (x + 4), from mpmath's chebyfit. The highest power comes first.
inline constexpr double mills_polynomial[] = {
    -1.493647950995503e-10, -1.6858481937278877e-09, -4.1774838524334276e-10, 1.6051942514282524e-08,
    1.7419125179458914e-08, -7.874694430470838e-08,  -1.5916439391794904e-07, 2.6468456126470355e-07,
    1.0242368988565404e-06, -6.249141680900659e-07,  -5.921289422115028e-06,  7.145802592193101e-07,
    3.514498813160344e-05,  -1.9076685133202144e-06, -0.00023109498674854848, 0.00013334420755153713,
    0.0016308184627789688,  -0.0034796923564507777,  -0.007540188966996623,   0.06039657489034808,
    -0.18652185795965176,   0.3871374007422269,      -0.6078966419718921,     0.7552851304157514};

/// From here on, `stirling_remainder` is within 1e-15.
inline constexpr double stirling_threshold = 8;

/// lgamma(x) - ((x - 1/2) log x - x + log(2 pi) / 2), by Stirling's series.
[[gnu::always_inline]] inline double stirling_remainder(double x) {
  const double r = 1 / x;
  const double z = r * r;
  const double high = 1.0 / 1188 + z * (-691.0 / 360360 + z * (1.0 / 156));
  return r * (1.0 / 12 + z * (-1.0 / 360 + z * (1.0 / 1260 + z * (-1.0 / 1680 + z * high))));
}

/// x (x + 1) ... (x + 7), which carries the gamma function past the threshold.
[[gnu::always_inline]] inline double eight_steps(double x) {
  const double ends = x * (x + 7);
  return (ends * (ends + 6)) * ((ends + 10) * (ends + 12));
}

/// `x < limit ? below : otherwise`, in bits. GCC turns repeated tests of one condition into branches, which
/// it then cannot vectorise.
[[gnu::always_inline]] inline double choose(double x, double limit, double below, double otherwise) {
  const Bits mask = 0 - (to_bits(x - limit) >> 63);
  return from_bits((to_bits(below) & mask) | (to_bits(otherwise) & ~mask));
}

[[gnu::always_inline]] inline double if_small(double x, double small, double large) {
  return choose(x, stirling_threshold, small, large);
}

}  // namespace detail

/// Phi(-x) exp(x^2 / 2), for x >= 0.
[[gnu::always_inline]] inline double mills_ratio(double x) {
  const double reciprocal = 1 / (x + 4);
  const double t = 1 - 8 * reciprocal;
  double odd = 0;
  double even = 0;
#pragma GCC unroll 12
  for (int k = 0; k < 24; k += 2) {
    odd = odd * (t * t) + detail::mills_polynomial[k];
    even = even * (t * t) + detail::mills_polynomial[k + 1];
  }
  return (even + odd * t) * reciprocal;
}

/// The standard normal distribution function.
[[gnu::always_inline]] inline double phi(double x) {
  const double tail = mills_ratio(__builtin_fabs(x)) * exp(-0.5 * x * x);
  return x < 0 ? tail : 1 - tail;
}

[[gnu::always_inline]] inline double log_phi(double x) {
  const double ratio = mills_ratio(__builtin_fabs(x));
  const double exponent = -0.5 * x * x;
  // One logarithm serves both sides. The digits that ratio - 1 loses are far below those of the exponent.
  const double left = (ratio < 1e-15 ? 1e-15 : ratio) - 1;
  const double right = -ratio * exp(exponent);
  return log1p(x < 0 ? left : right) + (x < 0 ? exponent : 0);
}

/// lgamma of a positive finite number. Near its zeros the error is absolute, below 1e-14.
[[gnu::always_inline]] inline double positive_lgamma(double x) {
  const double z = x + detail::if_small(x, 8, 0);
  return ((z - 0.5) * (log(z) - 1) - log(detail::if_small(x, detail::eight_steps(x), 1))) +
         (detail::stirling_remainder(z) + 0.5 * (detail::log_two_pi - 1));
}

/// lgamma(x + n) - lgamma(x), for a positive finite x and n from -x / 2 to the larger of x and 1e15.
/// The large terms are cancelled on paper, so it keeps its digits at any x.
[[gnu::always_inline]] inline double log_rising(double x, double n) {
  const double z = x + detail::if_small(x, 8, 0);
  // A tiny x is magnified by exp(400), or the ratio would underflow.
  constexpr double tiny = 1e-180;
  const double first_steps = detail::eight_steps(x) * detail::choose(x, tiny, 5.221469689764144e173, 1);
  const double steps = detail::if_small(x, first_steps / detail::eight_steps(x + n), 1);
  return (z - 0.5) * log1p(n / z) + n * (log(z + n) - 1) + (log(steps) - detail::choose(x, tiny, 400, 0)) +
         (detail::stirling_remainder(z + n) - detail::stirling_remainder(z));
}

}  // namespace gssm::primitive
