#pragma once

// Slice sampling along a curve whose current point lies at angle zero: Algorithms 2 and 3 of Durmus, Gruffaz,
// Hasenpflug and Rudolf, "Geodesic slice sampling on Riemannian manifolds".

#include <concepts>
#include <limits>

#include "gssm/rng.hpp"

namespace gssm {

/// An interval of angles around the current point: left < 0 < right.
struct Bracket {
  double left;
  double right;
};

enum class Shrinkage {
  Circular,   ///< The paper's, whose first rejection leaves the bracket whole. It suits a full circle.
  Immediate,  ///< Neal's, which cuts at every rejection. It saves about half an evaluation on a line.
};

/// Shrinkage stays at angle zero after this many rejections, when some 1e-60 of the bracket is left.
/// The reverse move takes as many, so the bound keeps the move reversible.
inline constexpr int max_rejections = 300;

/// Algorithm 2: a bracket of at most `max_steps` widths, grown from a random offset until its ends leave the
/// slice.
template <std::predicate<double> Slice>
Bracket step_out(Slice&& in_slice, double width, int max_steps, Rng& rng) {
  double left = -width * rng.uniform();
  double right = left + width;
  if (max_steps <= 1) return {left, right};
  const int steps_left = static_cast<int>(rng.below(max_steps));
  const int steps_right = max_steps - 1 - steps_left;
  for (int i = 0; i < steps_left && in_slice(left); ++i) left -= width;
  for (int j = 0; j < steps_right && in_slice(right); ++j) right += width;
  return {left, right};
}

/// Algorithm 3: an angle in the slice. The bracket is bent into a circle, which the first rejection cuts
/// open.
///
/// The paper's set (0, θmax) ∪ [θmin, r - l) is here the arc (lower, upper) = (θmin - (r - l), θmax), in
/// which small negative angles keep their precision.
template <std::predicate<double> Slice>
double shrink(Slice&& in_slice, Bracket bracket, Rng& rng) {
  const double length = bracket.right - bracket.left;
  double arc = length * rng.uniform();
  double lower = arc - length;
  double upper = arc;
  for (int rejections = 0; rejections < max_rejections; ++rejections) {
    const double angle = arc > bracket.right ? arc - length : arc < bracket.left ? arc + length : arc;
    if (in_slice(angle)) return angle;
    lower = arc < 0 ? arc : lower;
    upper = arc < 0 ? upper : arc;
    arc = lower + (upper - lower) * rng.uniform();
  }
  return 0;
}

/// Neal's shrinkage ("Slice sampling", 2003): each rejected angle becomes an end of the bracket.
template <std::predicate<double> Slice>
double shrink_immediately(Slice&& in_slice, Bracket bracket, Rng& rng) {
  for (int rejections = 0; rejections < max_rejections; ++rejections) {
    const double angle = bracket.left + (bracket.right - bracket.left) * rng.uniform();
    if (in_slice(angle)) return angle;
    bracket.left = angle < 0 ? angle : bracket.left;
    bracket.right = angle < 0 ? bracket.right : angle;
  }
  return 0;
}

struct SliceStep {
  double angle;
  double log_density;  ///< At `angle`.
  int evaluations;
};

/// One move that leaves exp(log_density(angle)) invariant, from angle zero, whose log density must be finite.
///
/// Unless the result's angle is zero, the last call of `log_density` was at that angle, so a caller may keep
/// whatever that call computed. NaN and both infinities lie outside every slice.
template <std::invocable<double> LogDensity>
SliceStep slice_step(LogDensity&& log_density, double current_log_density, double width, int max_steps,
                     Shrinkage shrinkage, Rng& rng) {
  // The level is kept as a depth below the current point. Subtracted from a huge log density it would round
  // away, and leave the current point outside its own slice.
  const double depth = rng.exponential();
  double last = current_log_density;
  int evaluations = 0;
  const auto in_slice = [&](double angle) {
    ++evaluations;
    last = log_density(angle);
    return current_log_density - last <= depth && last < std::numeric_limits<double>::infinity();
  };
  const Bracket bracket = step_out(in_slice, width, max_steps, rng);
  const double angle = shrinkage == Shrinkage::Circular ? shrink(in_slice, bracket, rng)
                                                        : shrink_immediately(in_slice, bracket, rng);
  return {angle, angle == 0 ? current_log_density : last, evaluations};
}

}  // namespace gssm
