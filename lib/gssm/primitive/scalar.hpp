#pragma once

// The scalar functions beneath the standard library. Each is pure, never throws, and gives NaN outside its
// domain. Generated code includes this header, so it includes nothing itself.

namespace gssm::primitive {

constexpr double not_a_number() { return __builtin_nan(""); }
constexpr double positive_infinity() { return __builtin_inf(); }
constexpr double negative_infinity() { return -__builtin_inf(); }

inline int is_nan(double x) { return __builtin_isnan(x) != 0 ? 1 : 0; }

/// `x` rounded towards zero and clamped to the ints, so that it is safe to evaluate ahead of a range check.
inline int saturate(double x) {
  constexpr double largest = __INT_MAX__;
  constexpr double smallest = -largest - 1;
  const double capped = x < largest ? x : largest;
  return static_cast<int>(capped > smallest ? capped : smallest);
}

/// NaN if either is.
inline double min(double x, double y) { return x < y || __builtin_isnan(x) != 0 ? x : y; }
inline double max(double x, double y) { return x > y || __builtin_isnan(x) != 0 ? x : y; }
/// The other if one is NaN.
inline double fmin(double x, double y) { return x < y || __builtin_isnan(y) != 0 ? x : y; }
inline double fmax(double x, double y) { return x > y || __builtin_isnan(y) != 0 ? x : y; }

inline double ldexp(double x, int power) { return __builtin_ldexp(x, power); }
inline double abs(double x) { return __builtin_fabs(x); }
inline double floor(double x) { return __builtin_floor(x); }
inline double ceil(double x) { return __builtin_ceil(x); }
inline double round(double x) { return __builtin_round(x); }
inline double trunc(double x) { return __builtin_trunc(x); }
inline double sqrt(double x) { return __builtin_sqrt(x); }
inline double cbrt(double x) { return __builtin_cbrt(x); }
inline double exp2(double x) { return __builtin_exp2(x); }
inline double log2(double x) { return __builtin_log2(x); }
inline double log10(double x) { return __builtin_log10(x); }
inline double sin(double x) { return __builtin_sin(x); }
inline double cos(double x) { return __builtin_cos(x); }
inline double tan(double x) { return __builtin_tan(x); }
inline double asin(double x) { return __builtin_asin(x); }
inline double acos(double x) { return __builtin_acos(x); }
inline double atan(double x) { return __builtin_atan(x); }
inline double sinh(double x) { return __builtin_sinh(x); }
inline double cosh(double x) { return __builtin_cosh(x); }
inline double tanh(double x) { return __builtin_tanh(x); }
inline double asinh(double x) { return __builtin_asinh(x); }
inline double acosh(double x) { return __builtin_acosh(x); }
inline double atanh(double x) { return __builtin_atanh(x); }
inline double erf(double x) { return __builtin_erf(x); }
inline double erfc(double x) { return __builtin_erfc(x); }
inline double tgamma(double x) { return __builtin_tgamma(x); }
inline double pow(double x, double y) { return __builtin_pow(x, y); }
inline double fmod(double x, double y) { return __builtin_fmod(x, y); }
inline double hypot(double x, double y) { return __builtin_hypot(x, y); }
inline double atan2(double y, double x) { return __builtin_atan2(y, x); }

/// Unlike the C function, this writes no global sign, so chains may call it together.
[[gnu::const]] double lgamma(double x) noexcept;
[[gnu::const]] double digamma(double x) noexcept;
[[gnu::const]] double trigamma(double x) noexcept;
[[gnu::const]] double lmgamma(int n, double x) noexcept;
[[gnu::const]] double lbeta(double a, double b) noexcept;
[[gnu::const]] double inv_erfc(double x) noexcept;
[[gnu::const]] double normal_quantile_of_log(double log_p) noexcept;
[[gnu::const]] double owens_t(double h, double a) noexcept;
[[gnu::const]] double lambert_w0(double x) noexcept;
[[gnu::const]] double lambert_wm1(double x) noexcept;
/// x (x + 1) ... (x + n - 1), for any x.
[[gnu::const]] double rising_product(double x, int n) noexcept;

[[gnu::const]] double bessel_first_kind(int order, double x) noexcept;
[[gnu::const]] double bessel_second_kind(int order, double x) noexcept;
[[gnu::const]] double modified_bessel_first_kind(int order, double x) noexcept;
[[gnu::const]] double modified_bessel_second_kind(int order, double x) noexcept;
[[gnu::const]] double log_bessel_i(double order, double x) noexcept;

/// The logarithm of the integral of exp(kappa (x_1 - 1)) over the unit sphere in n dimensions, against
/// surface area. It neither overflows nor underflows, for any n >= 1 and finite kappa >= 0.
[[gnu::const]] double log_sphere_integral(int n, double kappa) noexcept;

/// The log density of the time at which a Brownian motion of unit variance reaches 0, before it reaches 1.
/// Its drift is normal, its start is uniform around `start`, and it sets off after a delay that is uniform
/// from 0.
[[gnu::const]] double log_first_passage(double time, double start, double drift, double drift_sd,
                                        double start_width, double delay_width) noexcept;
/// The logarithm of that density's integral up to `time` or, if `above` is 1, from there on.
[[gnu::const]] double log_first_passage_tail(double time, double start, double drift, double drift_sd,
                                             double start_width, double delay_width, int above) noexcept;

}  // namespace gssm::primitive
