#pragma once

#include <functional>
#include <vector>

#include "runtime/plan/plan.hpp"
#include "runtime/plan/readers.hpp"
#include "runtime/plan/restrictor.hpp"

namespace gssm::runtime {

/// Decides how blocks evaluate one graph, and keeps track of what they share.
class ResidualPlanner {
 public:
  explicit ResidualPlanner(const terms::Graph& graph);

  [[nodiscard]] const terms::Graph& graph() const { return readers_.graph(); }
  Dependents dependents(std::vector<terms::NodeId> inputs) { return readers_.dependents(std::move(inputs)); }

  /// The cheaper of the restriction to `rest`, the terms that a form leaves, and the compiled density.
  /// A visit makes about `evaluations` evaluations.
  ResidualPlan choose(const Dependents& rest, double evaluations);
  /// The cost of a visit.
  [[nodiscard]] double cost(const ResidualPlan& residual, double evaluations) const;

  /// Notes that a block changes these nodes and terms. Returns whether none since the last false answer did.
  bool claim(const Dependents& dependents, bool reads_everything);

  /// Has each restriction store just the nodes that some block reads, and adds the plan's refresh.
  void connect(Plan& plan);

 private:
  [[nodiscard]] std::vector<SlowTerm> slow_terms(const Dependents& dependents) const;

  Readers readers_;
  Restrictor restrictor_;
  // By node, and by term: the last run of independent blocks to change it.
  std::vector<int> node_claims_;
  std::vector<int> term_claims_;
  int run_ = 0;
  bool run_is_closed_ = true;
};

}  // namespace gssm::runtime
