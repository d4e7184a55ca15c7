#include "runtime/plan/readers.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::NodeId;

template <class Visit>
void for_each_edge(const terms::Graph& graph, const Visit& visit) {
  for (NodeId id = graph.inputs.count; id <= graph.root(); ++id) {
    const terms::Node& node = graph.nodes[id];
    for (const NodeId argument : node.arguments) visit(argument, Reading{id, 0});
    for (std::int32_t position = 0; position < std::ssize(node.polynomial); ++position) {
      for (const NodeId factor : node.polynomial[position].factors) visit(factor, Reading{id, position});
    }
  }
}

}  // namespace

Readers::Readers(const terms::Graph& graph)
    : graph_(graph),
      starts_(graph.nodes.size() + 1),
      node_epochs_(graph.nodes.size()),
      term_epochs_(graph.nodes.back().polynomial.size()),
      conditions_(graph.nodes.size(), -1) {
  auto term = static_cast<std::int32_t>(term_epochs_.size());
  for (const terms::Condition& condition : graph.conditions) {
    // That a value be finite ties nothing together.
    constexpr double largest = std::numeric_limits<double>::max();
    if (condition.lowest != -largest || condition.highest != largest) conditions_[condition.node] = term++;
  }
  for_each_edge(graph, [&](NodeId source, Reading) { ++starts_[source + 1]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  readings_.resize(starts_.back());
  std::vector<std::size_t> next = starts_;
  for_each_edge(graph, [&](NodeId source, Reading reading) { readings_[next[source]++] = reading; });
}

/// Visits each reading of a changed node. A term is visited only once.
template <class Visit>
void Readers::spread(std::span<const NodeId> inputs, const Visit& visit) {
  ++epoch_;
  const NodeId root = graph_.root();
  std::vector<NodeId> changed(inputs.begin(), inputs.end());
  while (!changed.empty()) {
    const NodeId source = changed.back();
    changed.pop_back();
    work_ += static_cast<double>(starts_[source + 1] - starts_[source]);
    for (std::size_t edge = starts_[source]; edge < starts_[source + 1]; ++edge) {
      const Reading reading = readings_[edge];
      const bool is_term = reading.node == root;
      const bool is_new = std::exchange(is_term ? term_epochs_[reading.position] : node_epochs_[reading.node],
                                        epoch_) != epoch_;
      if (is_new || !is_term) visit(reading, is_term);
      if (is_new && !is_term) changed.push_back(reading.node);
    }
  }
}

Dependents Readers::dependents(std::vector<NodeId> inputs) {
  Dependents result{std::move(inputs)};
  spread(result.inputs, [&](Reading reading, bool is_term) {
    if (is_term) {
      result.terms.push_back(reading.position);
    } else {
      result.readings.push_back(reading);
    }
  });
  std::ranges::sort(result.terms);
  std::ranges::sort(result.readings, {}, [](Reading r) { return (std::int64_t{r.node} << 32) | r.position; });
  result.readings.erase(std::unique(result.readings.begin(), result.readings.end()), result.readings.end());
  return result;
}

std::vector<std::int32_t> Readers::terms_reading(NodeId input) {
  std::vector<std::int32_t> terms;
  std::vector<std::int32_t> conditions;
  spread({&input, 1}, [&](Reading reading, bool is_term) {
    if (is_term) terms.push_back(reading.position);
    if (conditions_[reading.node] >= 0) conditions.push_back(conditions_[reading.node]);
  });
  std::ranges::sort(conditions);
  std::ranges::unique_copy(conditions, std::back_inserter(terms));
  return terms;
}

}  // namespace gssm::runtime
