#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gssm/rng.hpp"
#include "runtime/io/archive.hpp"
#include "runtime/model/model.hpp"
#include "runtime/plan/plan.hpp"

namespace gssm::runtime {

/// Where a sweep of warm-up lies in its window. Each window learns widths and directions afresh.
struct Tuning {
  int position = 0;
  int length = 1;
  bool may_turn = false;  ///< Whether enough warm-up will be left after the window to tune new directions.

  [[nodiscard]] bool is_first() const { return position == 0; }
  [[nodiscard]] bool is_last() const { return position + 1 == length; }
};

/// What one thread lends a block for a visit.
struct Visit {
  double* point;  ///< A value for each node of the plan. The state comes first.
  std::size_t state_size;
  std::vector<double> scratch;
  Evaluator evaluator;
  const Tuning* tuning = nullptr;  ///< Null once warm-up is over, and then nothing adapts.
  bool verifies = false;           ///< Whether to hold each evaluation against the whole density.
  /// The first sign that the plan's evaluation is not the model's.
  std::optional<std::string> discrepancy;
  /// A position whose scale has been found to be beyond belief.
  std::optional<std::size_t> unbounded;
  /// The way back to the model's coordinates, if the plan has others.
  std::optional<Image> uncentred;

  double whole_log_density() {
    if (!uncentred) return evaluator.log_density({point, state_size});
    const double log_jacobian = uncentred->take(point);
    return std::isfinite(log_jacobian)
               ? log_jacobian + evaluator.log_density(uncentred->inputs().first(state_size))
               : log_jacobian;
  }
  /// The sum of the absolute values of the terms, at the point that `whole_log_density` last took.
  double whole_magnitude() {
    return evaluator.magnitude({uncentred ? uncentred->inputs().data() : point, state_size});
  }
};

/// The user's choices for every slice move.
struct SliceSettings {
  std::optional<double> width;
  int max_steps = 1;
  bool stays_near = false;  ///< The plan's.
};

struct MoveCounts {
  std::uint64_t moves = 0;
  std::uint64_t evaluations = 0;
};

/// Some parameters, and the moves that sample them given the rest. Each block has its own random stream, so
/// the draws do not depend on which thread visits it.
class Block {
 public:
  virtual ~Block() = default;

  /// Leaves the posterior invariant unless the visit is tuning, and leaves the cached nodes true to the
  /// state.
  virtual void visit(Visit& visit) = 0;
  [[nodiscard]] virtual MoveCounts counts() const = 0;
  /// All that one visit leaves for the next, apart from the point.
  virtual void archive(Archive& archive) = 0;
};

/// What every block is made from. `point` holds the start; the block adds any inputs that it derives.
struct BlockSetup {
  const std::string& name;
  std::span<double> point;
  SliceSettings slice;
  Rng rng;
};

std::unique_ptr<Block> make_block(const LinePlan& plan, const BlockSetup& setup);
std::unique_ptr<Block> make_block(const IntegerPlan& plan, const BlockSetup& setup);
std::unique_ptr<Block> make_block(const ScalePlan& plan, const BlockSetup& setup);
std::unique_ptr<Block> make_block(const FramePlan& plan, const BlockSetup& setup);
std::unique_ptr<Block> make_block(const SpdPlan& plan, const BlockSetup& setup);
/// Passes on one visit in `period`.
std::unique_ptr<Block> make_occasional(std::unique_ptr<Block> block, int period);

}  // namespace gssm::runtime
