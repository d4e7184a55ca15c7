#include "runtime/plan/column_weights.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace gssm::runtime {
namespace {

using terms::NodeId;

/// The coordinate that a node is, or is a scalar function of, as a positive parameter is.
std::optional<NodeId> coordinate_of(const terms::Graph& graph, NodeId id) {
  const terms::Node& node = graph.nodes[id];
  if (node.kind == terms::Kind::Primitive && node.arguments.size() == 1) id = node.arguments[0];
  const terms::Inputs& inputs = graph.inputs;
  if (id >= inputs.count || inputs.part_of(id) != nullptr || inputs.integer(id) != nullptr) return {};
  return id;
}

/// For each coordinate, the entries of the frame that it multiplies in monomials of one column.
using Meetings = std::map<NodeId, std::vector<bool>>;

void note(const terms::Graph& graph, const terms::Part& part, const terms::Monomial& monomial,
          Meetings& meetings) {
  terms::Factors entries;
  terms::Factors coordinates;
  for (const NodeId factor : monomial.factors) {
    if (factor >= part.first && factor < part.first + part.size()) {
      entries.push_back(factor - part.first);
    } else if (const std::optional<NodeId> coordinate = coordinate_of(graph, factor)) {
      coordinates.push_back(*coordinate);
    }
  }
  if (entries.empty() || entries[0] / part.rows != entries[entries.size() - 1] / part.rows) return;
  for (const NodeId coordinate : coordinates) {
    std::vector<bool>& met = meetings.try_emplace(coordinate, part.size()).first->second;
    for (const NodeId entry : entries) met[entry] = true;
  }
}

}  // namespace

std::vector<NodeId> find_column_weights(const terms::Graph& graph, const terms::Part& part,
                                        const Dependents& dependents) {
  Meetings meetings;
  for (const Reading& reading : dependents.readings) {
    const terms::Node& node = graph.nodes[reading.node];
    if (node.kind == terms::Kind::Sum) note(graph, part, node.polynomial[reading.position], meetings);
  }
  for (const std::int32_t term : dependents.terms)
    note(graph, part, graph.nodes.back().polynomial[term], meetings);

  std::vector<NodeId> weights(part.cols, -1);
  for (const auto& [coordinate, met] : meetings) {
    const auto first = std::find(met.begin(), met.end(), true);
    const auto last = std::find(first, met.end(), false);
    const auto start = first - met.begin();
    if (start % part.rows != 0 || last - first != part.rows || std::find(last, met.end(), true) != met.end())
      continue;
    if (weights[start / part.rows] >= 0) return {};
    weights[start / part.rows] = coordinate;
  }
  if (std::ranges::min(weights) < 0) weights.clear();
  return weights;
}

}  // namespace gssm::runtime
