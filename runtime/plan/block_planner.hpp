#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "runtime/model/model.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/plan/residual_planner.hpp"

namespace gssm::runtime {

/// Builds a plan block by block, choosing each block's moves by the structure of its terms.
class BlockPlanner {
 public:
  /// With no graph, every block evaluates the compiled density.
  BlockPlanner(const Model& model, terms::Inputs inputs, const terms::Graph* graph,
               std::vector<bool> is_held = {});

  /// By its position among the model's manifold parts.
  void add_manifold(std::size_t index);
  void add_coordinates(const Coordinates& coordinates);
  void add_integer(const terms::Integer& range);
  void add_shifts(const std::vector<Coordinates>& groups);
  void add_scale(const ScaleGroup& group);
  Plan finish() &&;

 private:
  /// Finds the terms of `inputs`, lets `extract` take a form out of them, and plans the rest.
  template <class Moves, class Extract>
  BlockPlan plan_block(std::string name, Moves moves, std::vector<terms::NodeId> inputs, double move_count,
                       const Extract& extract);
  void add_frame(const std::string& name, const terms::Part& part);
  void add_spd(const std::string& name, const terms::Part& part);
  bool is_local_to_rows(const FramePlan& frame);
  void add_row_pairs(BlockPlan& block);
  std::optional<ColumnExchange> plan_exchange(const terms::Part& part, Dependents& dependents);
  [[nodiscard]] bool is_held(terms::NodeId input) const {
    return !plan_.is_held.empty() && plan_.is_held[input];
  }
  [[nodiscard]] std::string name_of(Coordinates coordinates) const;

  const Model& model_;
  Plan plan_;
  std::optional<ResidualPlanner> residuals_;
  std::set<terms::NodeId> shared_weights_;  // They weigh the columns of several frames.
};

}  // namespace gssm::runtime
