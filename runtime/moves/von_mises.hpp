#pragma once

#include <cmath>
#include <optional>

#include "gssm/rng.hpp"
#include "runtime/moves/basis.hpp"
#include "runtime/moves/turn.hpp"

namespace gssm::runtime {

/// Along a plane rotation, a linear form is κ cos(θ - μ) and a quadratic one κ cos(2θ - μ): a von Mises
/// density.
///
/// In u = sin(δ / 2), for the distance δ from the mode, that is exp(-2κu²) / cos(δ / 2). A normal proposal
/// for u, with a Metropolis test for the cosine, is seldom refused. So it is all but an exact draw, where a
/// slice move leaves the density's height correlated.
class VonMisesDraw {
 public:
  /// Nothing for a form with both parts, or one so flat that a slice does as well. Neither depends on where
  /// along the rotation the point lies.
  static std::optional<VonMisesDraw> along(const Basis::Profile& profile) {
    const bool is_quadratic = profile.versine == 0 && profile.sine == 0;
    if (!is_quadratic && (profile.sine_squared != 0 || profile.sine_cosine != 0)) return std::nullopt;
    const double x = is_quadratic ? -profile.sine_squared / 2 : -profile.versine;
    const double y = is_quadratic ? profile.sine_cosine / 2 : profile.sine;
    const double kappa = std::sqrt(x * x + y * y);
    if (!(kappa >= 1) || !std::isfinite(kappa)) return std::nullopt;
    // Half of μ, by the formula that does not cancel.
    const double larger = std::sqrt((1 + std::abs(x) / kappa) / 2);
    const double smaller = std::abs(y) / (2 * kappa * larger);
    return VonMisesDraw(is_quadratic, kappa, x >= 0 ? larger : smaller,
                        std::copysign(x >= 0 ? smaller : larger, y));
  }

  /// No turn at all if the proposal is refused. Of the two modes of a quadratic form, it keeps to the nearer.
  Turn draw(Rng& rng) const {
    const double u = rng.normal() / (2 * std::sqrt(kappa_));
    const double w = std::sqrt(1 - u * u);
    Turn turn;
    if (!(rng.uniform() * w < half_cosine_)) return turn;
    const double cosine = half_cosine_ * w - half_sine_ * u;
    const double sine = half_sine_ * w + half_cosine_ * u;
    turn.sine = is_quadratic_ ? sine : 2 * sine * cosine;
    turn.versine = is_quadratic_ ? 1 - cosine : 2 * sine * sine;
    return turn;
  }

 private:
  VonMisesDraw(bool is_quadratic, double kappa, double half_cosine, double half_sine)
      : is_quadratic_(is_quadratic), kappa_(kappa), half_cosine_(half_cosine), half_sine_(half_sine) {}

  bool is_quadratic_;
  double kappa_;
  double half_cosine_;
  double half_sine_;
};

}  // namespace gssm::runtime
