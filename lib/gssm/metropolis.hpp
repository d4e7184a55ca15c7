#pragma once

// The Metropolis samplers that "Geodesic slice sampling on Riemannian manifolds" compares itself with.

#include <cmath>
#include <concepts>
#include <utility>

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// Each is taken to be symmetric, so it is accepted by the ratio of the densities alone.
enum class Proposal {
  /// Follows a standard normal tangent vector for the time of one step. For densities against the Riemannian
  /// volume.
  Geodesic,
  /// Adds a step times standard normal noise to every entry, and projects. On frames this is symmetric, since
  /// its density at Y from X depends on XᵀY alone and is the same at the transpose. On `Spd` it is for
  /// densities on the free entries, and biased by the proposals that leave the cone.
  Projected,
  /// `random_point`, so it needs a manifold of finite volume. It ignores the step.
  Independent,
};

struct MetropolisStep {
  bool accepted;
  double log_density;  ///< At the point after the move.
};

template <Manifold M>
class MetropolisMove {
 public:
  MetropolisMove(M manifold, Proposal proposal)
      : manifold_(std::move(manifold)),
        geodesic_(manifold_),
        direction_(manifold_.rows(), manifold_.cols()),
        candidate_(direction_),
        proposal_(proposal) {}

  M& manifold() { return manifold_; }

  /// Moves `point`, whose log density is `current_log_density`, for at most one call of `log_density`.
  /// NaN and both infinities are rejected.
  template <std::invocable<ConstMatrixView> LogDensity>
  MetropolisStep operator()(MatrixView point, LogDensity&& log_density, double current_log_density,
                            double step, Rng& rng) {
    if (!propose(point, step, rng)) return {false, current_log_density};
    const double proposed = log_density(std::as_const(candidate_).view());
    if (!(current_log_density - proposed <= rng.exponential() && std::isfinite(proposed)))
      return {false, current_log_density};
    dense::copy(candidate_, point);
    return {true, proposed};
  }

 private:
  bool propose(ConstMatrixView point, double step, Rng& rng) {
    if (proposal_ == Proposal::Geodesic) return propose_on_geodesic(point, step, rng);
    if (proposal_ == Proposal::Independent) {
      manifold_.random_point(rng, candidate_);
      return true;
    }
    rng.fill_normal(direction_.entries());
    dense::copy(point, candidate_);
    dense::add_scaled(candidate_.entries(), step, direction_.entries());
    if (!dense::all_finite(candidate_.entries())) return false;
    manifold_.project(candidate_);
    return true;
  }

  bool propose_on_geodesic(ConstMatrixView point, double step, Rng& rng) {
    if (manifold_.dimension() == 0) return false;
    // A standard normal vector is a uniform direction times the length of another one.
    const auto coordinates = direction_.entries().first(manifold_.dimension());
    rng.fill_normal(coordinates);
    const double length = dense::norm(coordinates);
    manifold_.random_direction(point, rng, direction_);
    geodesic_.aim(point, direction_);
    return geodesic_.point_at(step * length, candidate_);
  }

  M manifold_;
  typename M::Geodesic geodesic_;
  dense::Matrix direction_;
  dense::Matrix candidate_;
  Proposal proposal_;
};

/// The share of accepted proposals at which a random walk in many dimensions is fastest.
inline constexpr double optimal_acceptance = 0.234;

/// A step after one move, changed towards the optimal acceptance. The gain must shrink for it to settle.
inline double adapted_step(double step, bool accepted, double gain) {
  return step * std::exp(gain * ((accepted ? 1 : 0) - optimal_acceptance));
}

}  // namespace gssm
