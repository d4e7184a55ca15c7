#pragma once

#include <cmath>

namespace gssm::runtime {

/// Whether a log density is only the rounding error of terms whose absolute values add up to `magnitude`.
///
/// At a rate of 1e20, `poisson_lpmf(y | rate) - poisson_lcdf(80 | rate)` is the difference of two roundings
/// of -1e20, which is zero, or higher than at the mode. A long step can land there, so such a point counts as
/// one of zero density.
inline bool is_lost_to_rounding(double log_density, double magnitude) {
  constexpr double has_errors_near_one = 1e15;
  constexpr double cancels_nine_digits = 1e9;
  return magnitude > has_errors_near_one && magnitude > cancels_nine_digits * std::abs(log_density);
}

}  // namespace gssm::runtime
