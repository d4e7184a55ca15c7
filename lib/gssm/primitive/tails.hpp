#pragma once

// Tail probabilities, as logarithms that keep their digits both near zero and far below where the probability
// underflows. Each is pure, never throws, and gives NaN outside its domain. Generated code includes this
// header, so it includes nothing itself.

namespace gssm::primitive {

/// Of a gamma variable of rate 1: below x, or above it if `above` is not 0.
[[gnu::const]] double log_gamma_tail(double shape, double x, int above) noexcept;

/// Of a beta variable below the point with these log odds, which resolve both ends of the interval.
[[gnu::const]] double log_beta_tail(double a, double b, double log_odds) noexcept;
[[gnu::const]] double beta_quantile(double a, double b, double p) noexcept;

/// Of a beta(a, b) variable above an independent beta(c, d) one.
[[gnu::const]] double log_beta_exceeds(double a, double b, double c, double d) noexcept;

/// Of a standard skew normal variable below z.
[[gnu::const]] double log_skew_normal_tail(double z, double alpha) noexcept;

/// Of a von Mises angle with mean 0 on the arc from `start` to `start + length`, for a length up to 2 pi.
[[gnu::const]] double log_von_mises_arc(double start, double length, double kappa) noexcept;

}  // namespace gssm::primitive
