#pragma once

#include <cmath>
#include <numbers>

#include "gssm/loops.hpp"

namespace gssm::runtime {

/// The sine and cosine of an angle of a few turns at most.
struct Turn {
  Turn() = default;
  /// By series, for an eighth of the angle if it is not small, and then by doubling. That keeps the relative
  /// precision of the versine near zero, on which sharp densities depend.
  explicit Turn(double angle) {
    constexpr double max_series = 0.82;
    const bool is_small = std::abs(angle) <= max_series;
    if (!(std::abs(angle) <= 8 * max_series)) angle = std::remainder(angle, 2 * std::numbers::pi);
    const double x = is_small ? angle : angle / 8;
    const double y = x * x;
    const double y2 = y * y;
    const double y4 = y2 * y2;
    const double odd =
        (1 - y * (1.0 / 6)) + y2 * (1.0 / 120 - y * (1.0 / 5040)) +
        y4 * ((1.0 / 362880 - y * (1.0 / 39916800)) + y2 * (1.0 / 6227020800 - y * (1.0 / 1307674368000)));
    const double even = (0.5 - y * (1.0 / 24)) + y2 * (1.0 / 720 - y * (1.0 / 40320)) +
                        y4 * ((1.0 / 3628800 - y * (1.0 / 479001600)) +
                              y2 * (1.0 / 87178291200 - y * (1.0 / 20922789888000)));
    sine = x * odd;
    versine = y * even;
    for (int doubling = 0; !is_small && doubling < 3; ++doubling) {
      const double twice = 2 * sine;
      const double next = twice * sine;
      sine = twice - twice * versine;
      versine = next;
    }
  }

  [[nodiscard]] double cosine() const { return 1 - versine; }
  /// Turns x towards y. It is scaled to unit length, so that rounding in the series cannot build up in a
  /// frame.
  [[nodiscard]] loops::Mixing mixing() const {
    const double correction = 1.5 - 0.5 * (cosine() * cosine() + sine * sine);
    return {cosine() * correction, sine * correction, -sine * correction};
  }

  double sine = 0;
  double versine = 0;  ///< 1 - cos
};

}  // namespace gssm::runtime
