#include "runtime/plan/substitution.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "runtime/plan/restrictor.hpp"

namespace gssm::runtime {

Substitution::Substitution(terms::Graph graph, terms::NodeId root,
                           const std::vector<Replacement>& replacements) {
  // Each result must be finite. That condition keeps it through pruning, and its site says which it is.
  constexpr double largest = std::numeric_limits<double>::max();
  constexpr terms::NodeId no_input = -1;
  for (terms::Condition& condition : graph.conditions) condition.site = no_input;
  for (const Replacement& each : replacements)
    graph.conditions.push_back({each.node, -largest, largest, each.input});
  graph = terms::pruned(std::move(graph), root);

  std::vector<terms::NodeId> replaced(graph.nodes.size(), no_input);
  for (const terms::Condition& condition : graph.conditions) replaced[condition.node] = condition.site;
  computation = Restrictor(graph).whole();
  for (Restriction::Computed& output : computation.outputs) output.node = replaced[output.node];
  std::erase_if(computation.outputs,
                [](const Restriction::Computed& output) { return output.node == no_input; });
}

Image::Image(const Substitution& substitution)
    : computation_(&substitution.computation),
      inputs_(computation_->inputs.size()),
      scratch_(computation_->scratch_size) {}

double Image::take(const double* inputs) {
  std::copy_n(inputs, inputs_.size(), inputs_.begin());
  computation_->prepare(inputs, scratch_.data());
  const double log_jacobian = computation_->evaluate(inputs, scratch_.data());
  computation_->publish(scratch_.data(), inputs_.data());
  return log_jacobian;
}

}  // namespace gssm::runtime
