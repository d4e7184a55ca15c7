#pragma once

// The moves of the paper's kernels, each on one block of a model's state and with the whole density.

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include "gssm/geodesic_move.hpp"
#include "gssm/manifolds/euclidean.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/metropolis.hpp"
#include "runtime/io/archive.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime::geodesic {

/// A chain's point, with the means to evaluate and move it.
struct Walker {
  Evaluator evaluator;
  std::vector<double> state;
  double log_density;
  Rng rng;

  void archive(Archive& archive) { archive(std::span(state), log_density, rng); }
};

/// The positions of a state that move together, on one manifold.
class Block {
 public:
  virtual ~Block() = default;

  virtual SliceStep move(Walker& walker, double width, int max_steps) = 0;
};

/// `Move` is `GeodesicMove<M>`, or `MetropolisStepper<M>`.
template <Manifold M, class Move>
class BlockOn final : public Block {
 public:
  BlockOn(Move move, std::vector<std::size_t> positions, bool needs_volume)
      : point_(move.manifold().rows(), move.manifold().cols()),
        move_(std::move(move)),
        positions_(std::move(positions)),
        needs_volume_(needs_volume) {}

  SliceStep move(Walker& walker, double width, int max_steps) override {
    const std::span<double> entries = point_.entries();
    for (std::size_t i = 0; i < positions_.size(); ++i) entries[i] = walker.state[positions_[i]];
    double last = walker.log_density;
    const auto riemannian_log_density = [&](ConstMatrixView candidate) {
      store(candidate, walker.state);
      last = walker.evaluator.log_density(walker.state);
      return last + log_jacobian(candidate);
    };
    const double current = walker.log_density + log_jacobian(point_);
    const SliceStep step = move_(point_, riemannian_log_density, current, width, max_steps, walker.rng);
    store(point_, walker.state);
    if (step.angle != 0) walker.log_density = last;
    return step;
  }

 private:
  void store(ConstMatrixView point, std::span<double> state) const {
    for (std::size_t i = 0; i < positions_.size(); ++i) state[positions_[i]] = point.data[i];
  }

  /// A model's density is against the Riemannian volume, except for SPD matrices.
  double log_jacobian([[maybe_unused]] ConstMatrixView point) {
    if constexpr (std::is_same_v<M, Spd>) return needs_volume_ ? move_.manifold().log_jacobian(point) : 0;
    return 0;
  }

  dense::Matrix point_;
  Move move_;
  std::vector<std::size_t> positions_;
  bool needs_volume_;  ///< Whether the move takes densities against the Riemannian volume.
};

/// A Metropolis move in the form of a slice move. The width is its step, and so is the angle if it moved.
template <Manifold M>
struct MetropolisStepper : MetropolisMove<M> {
  using MetropolisMove<M>::MetropolisMove;

  template <class LogDensity>
  SliceStep operator()(MatrixView point, const LogDensity& log_density, double current, double width,
                       int /*max_steps*/, Rng& rng) {
    const MetropolisStep step = MetropolisMove<M>::operator()(point, log_density, current, width, rng);
    return {step.accepted ? width : 0, step.log_density, 1};
  }
};

/// Makes Metropolis moves if there is a proposal, and else slice moves.
template <Manifold M>
std::unique_ptr<Block> block_on(M manifold, std::vector<std::size_t> positions,
                                std::optional<Proposal> proposal) {
  if (!proposal) {
    return std::make_unique<BlockOn<M, GeodesicMove<M>>>(GeodesicMove<M>(std::move(manifold)),
                                                         std::move(positions), true);
  }
  constexpr bool has_uniform_law = !std::is_same_v<M, Spd> && !std::is_same_v<M, Euclidean>;
  if (proposal == Proposal::Independent && !has_uniform_law) proposal = Proposal::Geodesic;
  return std::make_unique<BlockOn<M, MetropolisStepper<M>>>(
      MetropolisStepper<M>(std::move(manifold), *proposal), std::move(positions),
      proposal != Proposal::Projected);
}

/// One integer. It is spread uniformly over the reals that round to it, which makes the density a staircase
/// on which the usual slice move applies.
class IntegerBlock final : public Block {
 public:
  explicit IntegerBlock(IntegerCoordinate integer) : integer_(integer) {}

  SliceStep move(Walker& walker, double width, int max_steps) override {
    double& value = walker.state[integer_.position];
    const double start = value;
    const double within = walker.rng.uniform();
    const auto log_density = [&](double step) {
      value = start + std::floor(within + step);
      if (value == start) return walker.log_density;
      return integer_.lower <= value && value <= integer_.upper ? walker.evaluator.log_density(walker.state)
                                                                : -std::numeric_limits<double>::infinity();
    };
    // Any width is valid, but with a narrow one the move would seldom leave its stair.
    constexpr double least_width = 4;
    const SliceStep step = slice_step(log_density, walker.log_density, std::max(width, least_width),
                                      max_steps, Shrinkage::Immediate, walker.rng);
    value = start + std::floor(within + step.angle);
    walker.log_density = step.log_density;
    return step;
  }

 private:
  IntegerCoordinate integer_;
};

}  // namespace gssm::runtime::geodesic
