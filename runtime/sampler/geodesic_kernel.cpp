#include "runtime/sampler/geodesic_kernel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "runtime/sampler/block_times.hpp"
#include "runtime/sampler/geodesic_blocks.hpp"
#include "runtime/sampler/improper.hpp"
#include "runtime/sampler/part_manifold.hpp"

namespace gssm::runtime {
namespace {

using geodesic::Walker;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// Enough stepping out for heavy tails, unless the user chooses.
constexpr int default_max_steps = 16;
/// An adapted width is this many typical steps.
constexpr double steps_per_width = 10;

struct TunedBlock {
  std::unique_ptr<geodesic::Block> block;
  BlockCost cost;
  bool is_metropolis = false;
  double max_width = unlimited;  ///< For frames, the length of a full turn of every column.
  double width = 1;
  int max_steps = default_max_steps;
  double last_angle = 0;

  void archive(Archive& archive) {
    archive.expect(cost.name);
    archive(cost.moves, cost.evaluations, width, max_steps);
  }
};

/// The names of the parameters that have Euclidean coordinates.
std::string euclidean_name(const Model& model) {
  std::string name;
  for (const SizedVariable& variable : model.outputs()) {
    if (variable.state_size == 0 || is_manifold(variable.constraint) || variable.element == Element::Int)
      continue;
    name += (name.empty() ? "" : ", ") + variable.name;
  }
  return name;
}

std::vector<TunedBlock> blocks_of(const Model& model, std::optional<Proposal> proposal) {
  std::vector<TunedBlock> blocks;
  for (const ManifoldPart& part : model.manifold_parts()) {
    std::vector<std::size_t> positions(static_cast<std::size_t>(part.rows) * part.cols);
    if (positions.empty()) continue;
    std::iota(positions.begin(), positions.end(), part.offset);
    const auto make_block = [&]<Manifold M>(M manifold) {
      return geodesic::block_on(std::move(manifold), std::move(positions), proposal);
    };
    const double max_width =
        is_frame(part.constraint) ? 2 * std::numbers::pi * std::sqrt(part.cols) : unlimited;
    blocks.push_back({visit_manifold(part, make_block), {part.name}, proposal.has_value(), max_width});
  }
  if (const std::vector<std::size_t>& positions = model.euclidean_coordinates(); !positions.empty()) {
    const Euclidean space(static_cast<int>(positions.size()));
    blocks.push_back(
        {geodesic::block_on(space, positions, proposal), {euclidean_name(model)}, proposal.has_value()});
  }
  for (const IntegerCoordinate& integer : model.integer_coordinates()) {
    blocks.push_back(
        {std::make_unique<geodesic::IntegerBlock>(integer), {model.entry_name(integer.position)}});
  }
  return blocks;
}

/// A frame's adapted width already spans its slices, and a given one is not stepped beyond a full turn.
int max_steps_for(const TunedBlock& block, std::optional<double> width) {
  if (block.max_width == unlimited) return default_max_steps;
  return width ? static_cast<int>(std::clamp<double>(block.max_width / *width, 1, default_max_steps)) : 1;
}

void sweep_blocks(std::span<TunedBlock> blocks, Walker& walker, BlockTimes& times) {
  const auto move = [&](TunedBlock& tuned) {
    const SliceStep step = tuned.block->move(walker, tuned.width, tuned.max_steps);
    tuned.last_angle = step.angle;
    tuned.cost.moves += 1;
    tuned.cost.evaluations += step.evaluations;
  };
  times.sweep([&] {
    for (std::size_t i = 0; i < blocks.size(); ++i) times.run(i, [&] { move(blocks[i]); });
  });
}

class GeodesicKernel final : public Kernel {
 public:
  GeodesicKernel(Walker walker, std::vector<TunedBlock> blocks, BlockTimes times)
      : walker_(std::move(walker)), blocks_(std::move(blocks)), times_(std::move(times)) {}

  void sweep() override { sweep_blocks(blocks_, walker_, times_); }
  [[nodiscard]] std::span<const double> state() const override { return walker_.state; }
  double log_density() override { return walker_.log_density; }

  [[nodiscard]] std::vector<BlockCost> costs() const override {
    std::vector<BlockCost> result(blocks_.size());
    std::ranges::transform(blocks_, result.begin(), &TunedBlock::cost);
    for (std::size_t i = 0; i < result.size(); ++i) result[i].seconds = times_.seconds(i);
    return result;
  }

  void archive(Archive& archive) override { archive(walker_, std::span(blocks_), times_); }

 private:
  Walker walker_;
  std::vector<TunedBlock> blocks_;
  BlockTimes times_;
};

class GeodesicWarmup final : public Warmup {
 public:
  GeodesicWarmup(const Model& model, std::vector<double> start, Rng rng, int sweeps,
                 std::optional<double> width, std::optional<int> max_steps, std::optional<Proposal> proposal)
      : model_(model),
        walker_{Evaluator(model), std::move(start), 0, rng},
        blocks_(blocks_of(model, proposal)),
        times_(blocks_.size()),
        planned_(sweeps),
        adapts_(!width) {
    walker_.log_density = walker_.evaluator.log_density(walker_.state);
    for (TunedBlock& block : blocks_) {
      block.width = width.value_or(block.width);
      block.max_steps = max_steps.value_or(max_steps_for(block, width));
    }
  }

  void sweep() override {
    sweep_blocks(blocks_, walker_, times_);
    ImproperWatch(model_).check(walker_.state);
    if (adapts_) adapt_widths();
    ++done_;
  }

  [[nodiscard]] std::span<const double> state() const override { return walker_.state; }
  double log_density() override { return walker_.log_density; }

  void archive(Archive& archive) override { archive(walker_, std::span(blocks_), times_, done_); }

  std::unique_ptr<Kernel> finish() && override {
    return std::make_unique<GeodesicKernel>(std::move(walker_), std::move(blocks_), std::move(times_));
  }

 private:
  /// A running geometric mean of the steps. It forgets fast in the first half of warm-up, and so finds any
  /// scale within dozens of sweeps; in the second half it forgets nothing. A Metropolis step follows its
  /// acceptances on a like schedule.
  void adapt_widths() {
    const double gain = 1.0 / (2 + std::max(done_ - planned_ / 2, 0));
    for (TunedBlock& block : blocks_) {
      if (block.is_metropolis) {
        block.width = adapted_step(block.width, block.last_angle != 0, std::pow(gain, 0.6));
      } else if (block.last_angle != 0) {
        block.width *= std::pow(steps_per_width * std::abs(block.last_angle) / block.width, gain);
      }
      block.width = std::min(block.width, block.max_width);
    }
  }

  const Model& model_;
  Walker walker_;
  std::vector<TunedBlock> blocks_;
  BlockTimes times_;
  int planned_;
  int done_ = 0;
  bool adapts_;
};

std::optional<Proposal> proposal_of(KernelKind kind) {
  switch (kind) {
    case KernelKind::GeodesicMetropolis: return Proposal::Geodesic;
    case KernelKind::ProjectedMetropolis: return Proposal::Projected;
    case KernelKind::IndependentMetropolis: return Proposal::Independent;
    default: return std::nullopt;
  }
}

std::optional<std::string> warning_for(const ManifoldPart& part, const std::string& name, KernelKind kind) {
  if (part.constraint == Constraint::Spd && kind == KernelKind::ProjectedMetropolis) {
    return fmt::format(
        "The projected Metropolis kernel is biased on the SPD matrix {}, since a proposal that it projects "
        "back into the cone cannot be reversed. Use --kernel auto or geodesic-metropolis.",
        name);
  }
  const bool has_two_components = part.rows == part.cols && (part.constraint == Constraint::Stiefel ||
                                                             part.constraint == Constraint::UnitVector);
  if (!has_two_components || kind == KernelKind::IndependentMetropolis) return std::nullopt;
  return fmt::format(
      "This kernel {} changes the sign of the determinant of the square frame {}, so each chain may sample "
      "only half of its values. Use --kernel auto, or declare it a rotation if its determinant is 1.",
      kind == KernelKind::ProjectedMetropolis ? "seldom" : "never", name);
}

}  // namespace

std::unique_ptr<Warmup> geodesic_warmup(const Model& model, std::vector<double> start, Rng rng, int sweeps,
                                        std::optional<double> width, std::optional<int> max_steps,
                                        KernelKind kind) {
  return std::make_unique<GeodesicWarmup>(model, std::move(start), rng, sweeps, width, max_steps,
                                          proposal_of(kind));
}

std::vector<std::string> geodesic_kernel_warnings(const Model& model, KernelKind kind) {
  std::vector<std::string> warnings;
  for (const ManifoldPart& part : model.manifold_parts()) {
    const SizedVariable& variable = model.variable_at(part.offset);
    if (part.offset != variable.state_offset) continue;
    if (auto warning = warning_for(part, variable.name, kind)) warnings.push_back(*std::move(warning));
  }
  return warnings;
}

}  // namespace gssm::runtime
