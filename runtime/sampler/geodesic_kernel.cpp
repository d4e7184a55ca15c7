#include "runtime/sampler/geodesic_kernel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <type_traits>

#include "gssm/geodesic_move.hpp"
#include "gssm/manifolds/euclidean.hpp"
#include "runtime/model/message.hpp"
#include "runtime/run_error.hpp"
#include "runtime/sampler/part_manifold.hpp"

namespace gssm::runtime {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Enough stepping out for heavy tails, unless the user chooses.
constexpr int default_max_steps = 16;
/// An adapted width is this many typical steps.
constexpr double steps_per_width = 10;
/// Far beyond any real scale, and beyond what a Cauchy tail reaches.
constexpr double improper_size = 1e100;

/// A chain's point, with the means to evaluate and move it.
struct Walker {
  Evaluator evaluator;
  std::vector<double> state;
  double log_density;
  Rng rng;
};

/// The positions of a state that move together, on one manifold.
class Block {
 public:
  virtual ~Block() = default;

  virtual SliceStep move(Walker& walker, double width, int max_steps) = 0;
};

template <Manifold M>
class BlockOn final : public Block {
 public:
  BlockOn(M manifold, std::vector<std::size_t> positions)
      : point_(manifold.rows(), manifold.cols()),
        move_(std::move(manifold)),
        positions_(std::move(positions)) {}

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
    if constexpr (std::is_same_v<M, Spd>) return move_.manifold().log_jacobian(point);
    return 0;
  }

  dense::Matrix point_;
  GeodesicMove<M> move_;
  std::vector<std::size_t> positions_;
};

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
                                                                : -unbounded;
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

struct TunedBlock {
  std::unique_ptr<Block> block;
  BlockCost cost;
  double max_width = unbounded;  ///< For frames, the length of a full turn of every column.
  double width = 1;
  int max_steps = default_max_steps;
  double last_angle = 0;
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

std::vector<TunedBlock> blocks_of(const Model& model) {
  std::vector<TunedBlock> blocks;
  for (const ManifoldPart& part : model.manifold_parts()) {
    std::vector<std::size_t> positions(static_cast<std::size_t>(part.rows) * part.cols);
    if (positions.empty()) continue;
    std::iota(positions.begin(), positions.end(), part.offset);
    const auto make_block = [&]<Manifold M>(M manifold) -> std::unique_ptr<Block> {
      return std::make_unique<BlockOn<M>>(std::move(manifold), std::move(positions));
    };
    const double max_width =
        is_frame(part.constraint) ? 2 * std::numbers::pi * std::sqrt(part.cols) : unbounded;
    blocks.push_back({visit_manifold(part, make_block), {part.name}, max_width});
  }
  if (const std::vector<std::size_t>& positions = model.euclidean_coordinates(); !positions.empty()) {
    const Euclidean space(static_cast<int>(positions.size()));
    blocks.push_back({std::make_unique<BlockOn<Euclidean>>(space, positions), {euclidean_name(model)}});
  }
  for (const IntegerCoordinate& integer : model.integer_coordinates()) {
    blocks.push_back({std::make_unique<IntegerBlock>(integer), {model.entry_name(integer.position)}});
  }
  return blocks;
}

/// A frame's adapted width already spans its slices, and a given one is not stepped beyond a full turn.
int max_steps_for(const TunedBlock& block, std::optional<double> width) {
  if (block.max_width == unbounded) return default_max_steps;
  return width ? static_cast<int>(std::clamp<double>(block.max_width / *width, 1, default_max_steps)) : 1;
}

void sweep_blocks(std::span<TunedBlock> blocks, Walker& walker) {
  for (TunedBlock& tuned : blocks) {
    const SliceStep step = tuned.block->move(walker, tuned.width, tuned.max_steps);
    tuned.last_angle = step.angle;
    tuned.cost.moves += 1;
    tuned.cost.evaluations += step.evaluations;
  }
}

class GeodesicKernel final : public Kernel {
 public:
  GeodesicKernel(Walker walker, std::vector<TunedBlock> blocks)
      : walker_(std::move(walker)), blocks_(std::move(blocks)) {}

  void sweep() override { sweep_blocks(blocks_, walker_); }
  [[nodiscard]] std::span<const double> state() const override { return walker_.state; }
  double log_density() override { return walker_.log_density; }

  [[nodiscard]] std::vector<BlockCost> costs() const override {
    std::vector<BlockCost> result(blocks_.size());
    std::ranges::transform(blocks_, result.begin(), &TunedBlock::cost);
    return result;
  }

 private:
  Walker walker_;
  std::vector<TunedBlock> blocks_;
};

class GeodesicWarmup final : public Warmup {
 public:
  GeodesicWarmup(const Model& model, std::vector<double> start, Rng rng, int sweeps,
                 std::optional<double> width, std::optional<int> max_steps)
      : model_(model),
        walker_{Evaluator(model), std::move(start), 0, rng},
        blocks_(blocks_of(model)),
        planned_(sweeps),
        adapts_(!width) {
    walker_.log_density = walker_.evaluator.log_density(walker_.state);
    for (TunedBlock& block : blocks_) {
      block.width = width.value_or(block.width);
      block.max_steps = max_steps.value_or(max_steps_for(block, width));
    }
  }

  void sweep() override {
    sweep_blocks(blocks_, walker_);
    require_proper();
    if (adapts_) adapt_widths();
    ++done_;
  }

  [[nodiscard]] std::span<const double> state() const override { return walker_.state; }
  double log_density() override { return walker_.log_density; }

  std::unique_ptr<Kernel> finish() && override {
    return std::make_unique<GeodesicKernel>(std::move(walker_), std::move(blocks_));
  }

 private:
  /// A running geometric mean of the steps. It forgets fast in the first half of warm-up, and so finds any
  /// scale within dozens of sweeps; in the second half it forgets nothing.
  void adapt_widths() {
    const double gain = 1.0 / (2 + std::max(done_ - planned_ / 2, 0));
    for (TunedBlock& block : blocks_) {
      if (block.last_angle == 0) continue;
      const double suggested = steps_per_width * std::abs(block.last_angle);
      block.width = std::min(block.width * std::pow(suggested / block.width, gain), block.max_width);
    }
  }

  void require_proper() const {
    // An int cannot grow without bound, so half of its range counts as that.
    for (const IntegerCoordinate& integer : model_.integer_coordinates()) {
      if (!integer.is_bounded() && std::abs(walker_.state[integer.position]) > 0x1p30)
        refuse_as_improper(integer.position);
    }
    const auto largest = std::ranges::max_element(walker_.state, {}, [](double x) { return std::abs(x); });
    if (largest == walker_.state.end() || std::abs(*largest) <= improper_size) return;
    refuse_as_improper(static_cast<std::size_t>(largest - walker_.state.begin()));
  }

  [[noreturn]] void refuse_as_improper(std::size_t position) const {
    throw RunError(
        error_at(model_.variable_at(position).place,
                 fmt::format("the posterior of {} looks improper: it grew without bound during warm-up. "
                             "Give it a proper prior",
                             model_.entry_name(position))));
  }

  const Model& model_;
  Walker walker_;
  std::vector<TunedBlock> blocks_;
  int planned_;
  int done_ = 0;
  bool adapts_;
};

}  // namespace

std::unique_ptr<Warmup> geodesic_warmup(const Model& model, std::vector<double> start, Rng rng, int sweeps,
                                        std::optional<double> width, std::optional<int> max_steps) {
  return std::make_unique<GeodesicWarmup>(model, std::move(start), rng, sweeps, width, max_steps);
}

std::vector<std::string> geodesic_kernel_warnings(const Model& model) {
  std::vector<std::string> warnings;
  for (const ManifoldPart& part : model.manifold_parts()) {
    const SizedVariable& variable = model.variable_at(part.offset);
    const bool has_two_components = part.rows == part.cols && (part.constraint == Constraint::Stiefel ||
                                                               part.constraint == Constraint::UnitVector);
    if (!has_two_components || part.offset != variable.state_offset) continue;
    warnings.push_back(fmt::format(
        "The geodesic kernel never changes the sign of the determinant of the square frame {}, so each chain "
        "samples "
        "only half of its values. Use --kernel auto, or declare it a rotation if its determinant is 1.",
        variable.name));
  }
  return warnings;
}

}  // namespace gssm::runtime
