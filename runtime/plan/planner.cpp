#include "runtime/plan/planner.hpp"

#include <algorithm>
#include <utility>

#include "runtime/plan/block_planner.hpp"
#include "runtime/plan/collapse.hpp"
#include "runtime/plan/restrictor.hpp"

namespace gssm::runtime {
namespace {

using terms::NodeId;

constexpr std::size_t max_scale_groups = 32;
constexpr std::size_t max_shift_partners = 24;

/// The groups, and the few coordinates that stand beside their members in some sum, as a mean or an intercept
/// does. Shifting a group against one of those is the slow direction of most multilevel models.
std::vector<Coordinates> shift_basis(const terms::Graph& graph, std::vector<Coordinates> groups,
                                     const std::vector<bool>& is_coordinate, Readers& readers) {
  if (groups.empty() || groups.size() > max_block_size / 2) return {};
  std::vector<bool> is_member(graph.inputs.count);
  Coordinates members;
  for (const Coordinates& group : groups) members.insert(members.end(), group.begin(), group.end());
  for (const NodeId member : members) is_member[member] = true;

  std::vector<std::size_t> meetings(graph.inputs.count);
  NodeId previous = -1;
  for (const Reading& reading : readers.dependents(members).readings) {
    if (std::exchange(previous, reading.node) == reading.node) continue;
    for (const terms::Monomial& monomial : graph.nodes[reading.node].polynomial) {
      const NodeId alone = monomial.factors.size() == 1 ? monomial.factors[0] : graph.inputs.count;
      if (alone < graph.inputs.count && is_coordinate[alone] && !is_member[alone]) ++meetings[alone];
    }
  }
  Coordinates partners;
  for (NodeId input = 0; input < graph.inputs.count; ++input) {
    if (meetings[input] > 1) partners.push_back(input);
  }
  std::ranges::stable_sort(partners, std::greater(), [&](NodeId input) { return meetings[input]; });
  partners.resize(std::min(partners.size(), max_shift_partners));
  if (partners.empty() && groups.size() == 1) return {};
  for (const NodeId partner : partners) groups.push_back({partner});
  return groups;
}

}  // namespace

terms::Inputs inputs_of(const Model& model) {
  std::vector<terms::Part> parts;
  for (const ManifoldPart& part : model.manifold_parts()) {
    parts.push_back({part.constraint, static_cast<NodeId>(part.offset), part.rows, part.cols});
  }
  std::vector<terms::Integer> integers;
  for (const IntegerCoordinate& integer : model.integer_coordinates()) {
    integers.push_back({static_cast<NodeId>(integer.position), integer.lower, integer.upper});
  }
  return {model.state_size(), std::move(parts), std::move(integers)};
}

Planner::Planner(const Model& model, ModelTerms terms, std::vector<bool> is_held)
    : model_(model),
      terms_(std::move(terms)),
      is_held_(std::move(is_held)),
      blocks_(partition_in_order(model)) {
  split_held_blocks();
  if (!terms_.graph || blocks_.empty()) return;
  const terms::Graph& graph = *terms_.graph;
  Readers readers(graph);
  std::optional<std::vector<Coordinates>> blocks = partition_by_terms(model, readers);
  if (!blocks) {
    terms_ = {std::nullopt, "too many of its parameters each reach too many of its terms"};
    return;
  }
  blocks_ = *std::move(blocks);
  split_held_blocks();

  std::vector<bool> is_coordinate(graph.inputs.count);
  for (const std::size_t position : model.euclidean_coordinates()) is_coordinate[position] = true;
  shifts_ = shift_basis(graph, scattered_groups(model, blocks_), is_coordinate, readers);
  if (!is_held_.empty()) std::erase_if(shifts_, [&](const Coordinates& group) { return is_held_[group[0]]; });
  scale_groups_ = find_scale_groups(graph, is_coordinate);
  if (scale_groups_.size() > max_scale_groups) scale_groups_.resize(max_scale_groups);
}

std::vector<double> Planner::node_values(std::span<const double> inputs) const {
  const Restriction whole = Restrictor(*terms_.graph).whole();
  std::vector<double> values(terms_.graph->nodes.size());
  std::vector<double> scratch(whole.scratch_size);
  std::copy_n(inputs.begin(), terms_.graph->inputs.count, values.begin());
  whole.prepare(values.data(), scratch.data());
  whole.evaluate(values.data(), scratch.data());
  whole.publish(scratch.data(), values.data());
  return values;
}

void Planner::split_held_blocks() {
  if (is_held_.empty()) return;
  std::vector<Coordinates> halves;
  for (const Coordinates& block : blocks_) {
    for (const bool is_held : {true, false}) {
      std::ranges::copy_if(block, std::back_inserter(halves.emplace_back()),
                           [&](NodeId input) { return is_held_[input] == is_held; });
      if (halves.back().empty()) halves.pop_back();
    }
  }
  blocks_ = std::move(halves);
}

Plan Planner::plan_on(const terms::Graph* graph) const {
  const terms::Inputs inputs = inputs_of(model_);
  BlockPlanner planner(model_, inputs, graph, is_held_);
  for (const terms::Integer& integer : inputs.integers) planner.add_integer(integer);
  for (std::size_t i = 0; i < model_.manifold_parts().size(); ++i) planner.add_manifold(i);
  for (const Coordinates& block : blocks_) planner.add_coordinates(block);
  if (!shifts_.empty()) planner.add_shifts(shifts_);
  for (const ScaleGroup& group : scale_groups_) planner.add_scale(group);
  return std::move(planner).finish();
}

Plan Planner::plan(Level level, std::span<const double> centre) const {
  if (!terms_.graph) return plan_on(nullptr);
  std::optional<terms::Graph> collapsed;
  if (level == Level::Collapsed) {
    collapsed = collapse(*terms_.graph, centre.empty() ? std::vector<double>{} : node_values(centre));
  }
  const terms::Graph& graph = collapsed ? *collapsed : *terms_.graph;
  Plan plan = plan_on(level == Level::Whole ? nullptr : &graph);
  // A draw must show the held inputs as they are, not an image of them.
  if (!is_held_.empty()) return plan;
  const std::vector<std::size_t>& coordinates = model_.euclidean_coordinates();
  plan.symmetries = find_sign_symmetries(graph, {coordinates.begin(), coordinates.end()});
  return plan;
}

}  // namespace gssm::runtime
