#pragma once

// The exponential, the logarithm and their logistic relatives, as straight-line arithmetic with selects, so
// that a loop that calls them vectorises (given -fno-trapping-math). They treat NaN, infinities, zeros and
// subnormals as the C library does. Generated code includes this header, so it includes nothing itself.
//
// exp, log and log1p are within 2 ulp, and expm1, log1p_exp and inv_logit within 3.
// Each polynomial is a Chebyshev interpolant, from mpmath's chebyfit, of the function and range named beside
// it.

namespace gssm::primitive {
namespace detail {

using Bits = unsigned long long;

[[gnu::always_inline]] constexpr Bits to_bits(double x) { return __builtin_bit_cast(Bits, x); }
[[gnu::always_inline]] constexpr double from_bits(Bits bits) { return __builtin_bit_cast(double, bits); }

inline constexpr int mantissa_bits = 52;
inline constexpr int exponent_bias = 1023;

/// log 2 in two parts. The first has so few digits that its product with any exponent is exact.
inline constexpr double log_two_high = 0x1.62e42fefa38p-1;
inline constexpr double log_two_low = 0x1.ef35793c7673p-45;

/// Adding this rounds a number to an integer, which it leaves in the low bits, biased as an exponent is.
inline constexpr double rounder = 0x1.8p52 + exponent_bias;

/// 2^k, given k + rounder, for k from -1022 to 1023.
[[gnu::always_inline]] inline double power_of_two(double rounded) {
  return from_bits(to_bits(rounded) << mantissa_bits);
}

/// x = k log 2 + remainder, with |remainder| <= log(2) / 2 and rounded = k + rounder.
struct Reduced {
  double rounded;
  double remainder;
};

[[gnu::always_inline]] inline Reduced reduce(double x) {
  const double rounded = x * 0x1.71547652b82fep0 + rounder;
  const double k = rounded - rounder;
  return {rounded, (x - k * log_two_high) - k * log_two_low};
}

[[gnu::always_inline]] inline double expm1_reduced(double r) {
  const double r2 = r * r;
  const double r4 = r2 * r2;
  // (exp(r) - 1 - r) / r^2, for |r| up to log(2) / 2.
  const double low =
      (0.5000000000000001 + 0.16666666666666669 * r) + (0.04166666666662413 + 0.008333333333330062 * r) * r2;
  const double middle = (0.0013888888917213717 + 0.00019841269863053618 * r) +
                        (2.4801521295954376e-05 + 2.7557268459997064e-06 * r) * r2;
  const double high = 2.7620088445409746e-07 + 2.510038549551032e-08 * r;
  return r + r2 * ((low + middle * r4) + high * (r4 * r4));
}

/// Beyond this, either way, the exponential is zero or infinite.
inline constexpr double exp_limit = 746;

struct Fraction {
  double numerator;
  double denominator;
};

/// exp(-|x|) as a fraction, which is cheaper than the value for a caller that divides anyway:
/// exp(r) = (c + r) / (c - r), where c = r coth(r / 2).
[[gnu::always_inline]] inline Fraction decay(double x) {
  const double size = __builtin_fabs(x);
  const auto [rounded, r] = reduce(-(size > exp_limit ? exp_limit : size));
  const double z = r * r;
  const double z2 = z * z;
  // (c - 2) / z, for z up to (log(2) / 2)^2.
  const double low = 0.1666666666666666 - 0.0027777777777564404 * z;
  const double high = (6.613756471622828e-05 - 1.6534060033836456e-06 * z) + 4.1437662804024295e-08 * z2;
  const double excess = low + high * z2;
  // 2^k is applied in two factors, since it may be subnormal.
  const double scale = from_bits((to_bits(rounded) + 64) << mantissa_bits) * 0x1p-64;
  return {(2 + (z * excess + r)) * scale, 2 + (z * excess - r)};
}

/// Adding this to a positive number's bits moves its exponent up by one if its mantissa is above sqrt(2).
inline constexpr Bits centring = to_bits(1.0) - to_bits(0x1.6a09e667f3bcdp-1);

/// The biased k of x = 2^k m, where m is between sqrt(1/2) and sqrt(2).
[[gnu::always_inline]] inline Bits centred_exponent(double x) {
  return (to_bits(x) + centring) >> mantissa_bits;
}

/// Converts without the instruction for it, which has no vector form before AVX-512.
[[gnu::always_inline]] inline double unbiased(Bits exponent, double bias) {
  return from_bits(exponent | to_bits(0x1p52)) - (0x1p52 + bias);
}

/// log(2^k (1 + f)), for 1 + f between sqrt(1/2) and sqrt(2), by log(1 + f) = 2 atanh(s) with s = f / (2 +
/// f).
[[gnu::always_inline]] inline double log_reduced(double k, double f) {
  const double s = f / (2 + f);
  const double z = s * s;
  const double z2 = z * z;
  // (2 atanh(s) / s - 2) / z, for z up to (3 - 2 sqrt(2))^2.
  const double low =
      (0.666666666666667 + 0.39999999999899444 * z) + (0.2857142862600327 + 0.22222211130259878 * z) * z2;
  const double high = (0.18182889455674947 + 0.15331710618210773 * z) + 0.14616585424888623 * z2;
  const double small = (k * log_two_low - s * f) + (s * z) * (low + high * (z2 * z2));
  return (k * log_two_high + f) + small;
}

/// The logarithm of an x that is not positive and finite.
[[gnu::always_inline]] inline double log_of_extreme(double x) {
  const double otherwise = x < 0 ? __builtin_nan("") : x;
  return x == 0 ? -__builtin_inf() : otherwise;
}

}  // namespace detail

[[gnu::always_inline]] inline double exp(double x) {
  const auto [rounded, r] = detail::reduce(x);
  const double mantissa = 1 + detail::expm1_reduced(r);
  // 2^k is applied in two factors, so that the last product alone overflows or rounds to a subnormal.
  const double part = __builtin_copysign(64.0, x);
  const double value =
      mantissa * detail::power_of_two(rounded - part) * detail::power_of_two(detail::rounder + part);
  const double extreme = x > 0 ? __builtin_inf() : 0;
  return __builtin_fabs(x) > detail::exp_limit ? extreme : value;
}

[[gnu::always_inline]] inline double expm1(double x) {
  // Past these ends the result is -1 or overflows. Half of 2^k is in range between them.
  const auto [rounded, r] = detail::reduce(x < -40 ? -40 : x > 710 ? 710 : x);
  const double half_scale = detail::power_of_two(rounded - 1);
  const double value = 2 * (half_scale * detail::expm1_reduced(r) + (half_scale - 0.5));
  return __builtin_fabs(x) < 0x1p-60 ? x : value;
}

[[gnu::always_inline]] inline double log(double x) {
  const bool is_subnormal = x < 0x1p-1022;
  const double normal = x * (is_subnormal ? 0x1p54 : 1.0);
  const detail::Bits exponent = detail::centred_exponent(normal);
  const double mantissa = detail::from_bits(detail::to_bits(normal) -
                                            ((exponent - detail::exponent_bias) << detail::mantissa_bits));
  const double k = detail::unbiased(exponent, detail::exponent_bias + (is_subnormal ? 54.0 : 0.0));
  const double value = detail::log_reduced(k, mantissa - 1);
  return x > 0 && x < __builtin_inf() ? value : detail::log_of_extreme(x);
}

[[gnu::always_inline]] inline double log1p(double x) {
  const double sum = 1 + x;
  const detail::Bits exponent = detail::centred_exponent(sum);
  // f = 2^-k x + (2^-k - 1) keeps the digits of x that the sum lost. 2^-k may be subnormal, but 2^(2 - k) is
  // not.
  const double scale = detail::from_bits((2 * detail::exponent_bias + 2 - exponent) << detail::mantissa_bits);
  const double f = 0.25 * (x * scale) + (0.25 * scale - 1);
  const double value = detail::log_reduced(detail::unbiased(exponent, detail::exponent_bias), f);
  return sum > 0 && sum < __builtin_inf() ? __builtin_copysign(value, x) : detail::log_of_extreme(sum);
}

/// log(1 + exp(x)), with one division and no logarithm: for e = exp(-|x|), log(1 + e) = 2 atanh(w / 2), where
/// w = e / (1 + e / 2) is at most 2/3.
[[gnu::always_inline]] inline double log1p_exp(double x) {
  const auto [numerator, denominator] = detail::decay(x);
  const double w = numerator / (denominator + 0.5 * numerator);
  const double z = w * w;
  const double z2 = z * z;
  // (2 atanh(w / 2) / w - 1) / z, for z up to 4/9. Higher powers of z would be subnormal, and slow, at
  // moderate x.
  const double even =
      0.08333333333333333 +
      z2 * (0.0022321428568053718 +
            z2 * (8.877826873111747e-05 + z2 * (4.063154360856609e-06 + z2 * 1.6786076519288395e-07)));
  const double odd =
      0.012500000000004558 +
      z2 * (0.00043402778744976297 +
            z2 * (1.8781213458201444e-05 + z2 * (9.156091926262446e-07 + z2 * 7.707617574664846e-08)));
  return (x < 0 ? 0 : x) + (w + (w * z) * (even + odd * z));
}

[[gnu::always_inline]] inline double log_sum_exp(double x, double y) {
  // Equal infinities have no difference.
  return (x > y ? x : y) + log1p_exp(x == y ? 0 : -__builtin_fabs(x - y));
}

/// 1 / (1 + exp(-x)).
[[gnu::always_inline]] inline double inv_logit(double x) {
  const auto [numerator, denominator] = detail::decay(x);
  return (x < 0 ? numerator : denominator) / (numerator + denominator);
}

}  // namespace gssm::primitive
