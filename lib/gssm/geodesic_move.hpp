#pragma once

#include <concepts>
#include <limits>
#include <utility>

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"
#include "gssm/slice.hpp"

namespace gssm {

/// Algorithm 1 of "Geodesic slice sampling on Riemannian manifolds": a slice move along a geodesic in a
/// uniform direction. It leaves a density against the Riemannian volume invariant, and allocates only in its
/// first call.
template <Manifold M>
class GeodesicMove {
 public:
  explicit GeodesicMove(M manifold)
      : manifold_(std::move(manifold)),
        geodesic_(manifold_),
        direction_(manifold_.rows(), manifold_.cols()),
        candidate_(direction_) {}

  M& manifold() { return manifold_; }

  /// Moves `point`, whose log density is `current_log_density`. The rest is as for `slice_step`.
  template <std::invocable<ConstMatrixView> LogDensity>
  SliceStep operator()(MatrixView point, LogDensity&& log_density, double current_log_density, double width,
                       int max_steps, Rng& rng) {
    if (manifold_.dimension() == 0) return {0, current_log_density, 0};
    manifold_.random_direction(point, rng, direction_);
    geodesic_.aim(point, direction_);
    const auto along_geodesic = [&](double angle) -> double {
      if (!geodesic_.point_at(angle, candidate_)) return -std::numeric_limits<double>::infinity();
      return log_density(std::as_const(candidate_).view());
    };
    const SliceStep step =
        slice_step(along_geodesic, current_log_density, width, max_steps, Shrinkage::Circular, rng);
    if (step.angle != 0) dense::copy(candidate_, point);
    return step;
  }

 private:
  M manifold_;
  typename M::Geodesic geodesic_;
  dense::Matrix direction_;
  dense::Matrix candidate_;
};

}  // namespace gssm
