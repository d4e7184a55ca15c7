#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/sums.hpp"

namespace gssm::runtime {

/// Some terms of the log density as a function of some inputs, with all else held fixed.
///
/// A chain keeps one array with a value for each node of the graph. A restriction works in a scratch array:
/// `prepare` condenses whatever stays fixed into coefficients there, once for each visit, and `evaluate` then
/// computes only what changes, in batches.
struct Restriction {
  using Slot = std::int32_t;

  /// Values in the scratch array: in place if they lie in order, else gathered to `first`.
  struct Operand {
    Slot first = 0;
    std::vector<Slot> gather;
  };
  struct SumStage {
    Slot first;
    Sums sums;
  };
  /// Nodes of one kind, or one routine.
  struct CallStage {
    terms::Kind kind;
    abi::PrimitiveCode code;
    Slot first;
    terms::Shape result;
    std::vector<Operand> operands;
    std::vector<terms::Shape> shapes;  ///< Of a routine's operands.
  };
  using Stage = std::variant<SumStage, CallStage>;
  struct Bounds {
    Slot slot;
    double lowest;
    double highest;
  };
  struct Computed {
    terms::NodeId node;
    Slot slot;
  };

  void prepare(const double* nodes, double* scratch) const {
    coefficients.evaluate(nodes, scratch + inputs.size());
  }
  /// With the inputs that `nodes` holds. Negative infinity unless the terms are finite and the conditions
  /// hold.
  double evaluate(const double* nodes, double* scratch) const;
  /// With the inputs, and the results of the stages before `first_stage`, already in the scratch array.
  double evaluate_from(std::size_t first_stage, double* scratch) const;
  /// The sum of the absolute values of the last evaluation's terms.
  [[nodiscard]] double magnitude(const double* scratch) const;
  /// For the next of many restrictions that take turns, and that together outgrow the cache.
  void prefetch() const;
  /// Stores the last evaluation's values for other restrictions to read.
  void publish(const double* scratch, double* nodes) const;

  std::vector<terms::NodeId> inputs;  ///< They take the first slots, and the coefficients follow.
  Sums coefficients;
  std::vector<Stage> stages;
  std::vector<Bounds> conditions;
  Slot total = 0;
  Slot scratch_size = 0;

  /// If the first stage is linear in the inputs, the same without its constant terms: its change along a
  /// line.
  Sums slopes;
  bool has_constant_slopes = false;

  std::vector<terms::NodeId> reads;  ///< The nodes, other than inputs, that `prepare` reads.
  std::vector<Computed> outputs;
  bool has_terms = false;
  double evaluation_cost = 0;
};

/// As `abi::PrimitiveCode::each` for log1p_exp, but it writes only the sum, to the first result.
void sum_log1p_exp(int count, double* results, const double* const* arguments);

}  // namespace gssm::runtime
