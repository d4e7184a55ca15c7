#pragma once

// What the default kernel does in a sweep: its blocks, their moves, and how each evaluates the density.
// A plan holds no state, so chains share one.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/centring.hpp"
#include "runtime/plan/forms.hpp"
#include "runtime/plan/groups.hpp"
#include "runtime/plan/partition.hpp"
#include "runtime/plan/restriction.hpp"
#include "runtime/plan/symmetry.hpp"

namespace gssm::runtime {

/// Work that each evaluation repeats, and why.
struct SlowTerm {
  int site;
  std::string cause;
  std::size_t count;
};

/// How a block evaluates the terms that its form leaves.
struct ResidualPlan {
  bool is_whole = false;  ///< By the compiled density, which covers the form's terms too.
  /// Beside the compiled density, or if it has no terms, it only keeps the cached nodes up to date.
  std::optional<Restriction> restriction;
  std::vector<SlowTerm> slow_terms;

  [[nodiscard]] bool is_restricted() const { return !is_whole && restriction && restriction->has_terms; }
  [[nodiscard]] bool is_empty() const { return !is_whole && !is_restricted(); }
};

/// Hit-and-run in the span of some sets of coordinates, each of which shifts as one.
struct LinePlan {
  Coordinates coordinates;
  std::vector<std::vector<int>> basis;  ///< Positions in `coordinates`.
  Form form;
  ResidualPlan residual;

  [[nodiscard]] bool shifts_groups() const { return basis.size() < coordinates.size(); }
};

struct IntegerPlan {
  static constexpr int max_enumerated = 16;

  terms::Integer range;
  ResidualPlan residual;

  [[nodiscard]] bool enumerates() const { return 1.0 + range.upper - range.lower <= max_enumerated; }
};

struct ScalePlan {
  ScaleGroup group;
  ResidualPlan residual;
};

/// How a frame's columns leave their span.
enum class FrameMoves : std::uint8_t {
  Planes,      ///< Towards each column of an orthogonal complement, which is carried along.
  Meridians,   ///< Towards and away from the pole of a linear form.
  Directions,  ///< Towards random directions.
  Rows,        ///< By rotating pairs of rows.
};

struct RowPair {
  int first;
  int second;
  ResidualPlan residual;
};

/// Two columns trade places together with their weights, a jump between modes that no rotation makes.
struct ColumnExchange {
  Coordinates weights;  ///< By column.
  ResidualPlan residual;
};

struct FramePlan {
  terms::Part part;
  FrameMoves moves = FrameMoves::Planes;
  FrameForm form;
  ResidualPlan residual;
  std::vector<RowPair> row_pairs;
  std::optional<ColumnExchange> exchange;
};

struct SpdPlan {
  terms::Part part;
  Form form;
  ResidualPlan residual;
};

struct BlockPlan {
  std::string name;
  std::variant<LinePlan, IntegerPlan, ScalePlan, FramePlan, SpdPlan> moves;
  double cost = 0;  ///< Of a visit, roughly, in the units of `terms::cost`.
  /// Whether it shares no term with the blocks back to the last for which this is false. Such a run of blocks
  /// is conditionally independent, so threads may share it out.
  bool joins_previous = false;
  bool moves_held = false;  ///< Whether it moves any of `Plan::is_held`.
  int period = 1;           ///< It is visited once in this many sweeps.
};

struct Plan {
  terms::Inputs inputs;
  /// By input: whether a chain can be told to hold it still. Empty if none is such.
  std::vector<bool> is_held;
  std::size_t node_count = 0;
  std::vector<BlockPlan> blocks;
  /// Recomputes the cached nodes and the log density. Absent if the compiled density does all the work.
  std::optional<Restriction> refresh;
  std::size_t scratch_size = 0;
  std::vector<std::vector<Signed>> symmetries;
  bool stays_near = false;  ///< Whether to keep brackets short, since the density is dear far from the bulk.
  /// More blocks, which end each sweep, in the coordinates of a `Centring`.
  std::shared_ptr<const Plan> centred;
  std::shared_ptr<const Substitutions> substitutions;  ///< Only in such a plan.

  [[nodiscard]] double sweep_cost() const {
    double cost = centred ? centred->sweep_cost() : 0;
    for (const BlockPlan& block : blocks) cost += block.cost / block.period;
    return cost;
  }
};

}  // namespace gssm::runtime
