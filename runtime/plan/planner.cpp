#include "runtime/plan/planner.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "runtime/plan/block_planner.hpp"
#include "runtime/plan/collapse.hpp"
#include "runtime/plan/restrictor.hpp"

namespace gssm::runtime {
namespace {

using terms::NodeId;

constexpr std::size_t max_scale_groups = 32;
constexpr std::size_t max_shift_partners = 24;

terms::Factors after_first(const terms::Factors& factors) {
  terms::Factors rest;
  for (int i = 1; i < factors.size(); ++i) rest.push_back(factors[i]);
  return rest;
}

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
    // Those count that are multiplied by nothing, or by the same as a member is.
    const terms::Polynomial& sum = graph.nodes[reading.node].polynomial;
    const auto leads = [&](const terms::Monomial& monomial, bool wants_member) {
      const NodeId first = monomial.factors.empty() ? graph.inputs.count : monomial.factors[0];
      return first < graph.inputs.count && is_coordinate[first] && is_member[first] == wants_member;
    };
    std::set<terms::Factors> multipliers{terms::Factors()};
    for (const terms::Monomial& monomial : sum) {
      if (leads(monomial, true)) multipliers.insert(after_first(monomial.factors));
    }
    for (const terms::Monomial& monomial : sum) {
      if (leads(monomial, false) && multipliers.contains(after_first(monomial.factors)))
        ++meetings[monomial.factors[0]];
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

terms::Graph collapsed_around(const terms::Graph& graph, std::span<const double> inputs) {
  if (inputs.empty()) return collapse(graph, {});
  const Restriction whole = Restrictor(graph).whole();
  std::vector<double> values(graph.nodes.size());
  std::vector<double> scratch(whole.scratch_size);
  std::copy_n(inputs.begin(), graph.inputs.count, values.begin());
  whole.prepare(values.data(), scratch.data());
  whole.evaluate(values.data(), scratch.data());
  whole.publish(scratch.data(), values.data());
  return collapse(graph, values);
}

std::vector<Coordinates> parts_in_role(std::vector<Coordinates> blocks, const Centring& centring,
                                       Centring::Role role) {
  for (Coordinates& block : blocks)
    std::erase_if(block, [&](NodeId input) { return centring.roles[input] != role; });
  std::erase(blocks, Coordinates{});
  return blocks;
}

/// In proportion to the cost of one move for each coordinate.
double work_of(const std::vector<Coordinates>& blocks, Readers& readers) {
  double work = 0;
  for (const Coordinates& block : blocks)
    work += static_cast<double>(block.size() * readers.dependents(block).size());
  return work;
}

/// Members that move cheaply in the centred form still need their own moves where the data are weak. Those
/// get about a quarter of the time.
void thin_out_members(Plan& plan, const Centring& centring) {
  const auto moves_members = [&](const BlockPlan& block) {
    const auto* line = std::get_if<LinePlan>(&block.moves);
    return line != nullptr && !line->shifts_groups() &&
           centring.roles[line->coordinates.front()] == Centring::Role::Member;
  };
  double dear = 0;
  for (const BlockPlan& block : plan.blocks) dear += moves_members(block) ? block.cost : 0;
  constexpr double max_period = 128;
  const auto period = static_cast<int>(std::clamp(3 * dear / (plan.sweep_cost() - dear), 1.0, max_period));
  for (BlockPlan& block : plan.blocks) block.period = moves_members(block) ? period : 1;
}

}  // namespace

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
  // A chain that holds some inputs still must keep to the coordinates that they are in.
  if (is_held_.empty()) centring_ = find_centring(graph, is_coordinate);
  if (centring_) choose_centred_blocks(*centring_, readers);
}

void Planner::choose_centred_blocks(const Centring& centring, Readers& readers) {
  Readers centred_readers(centring.graph);
  const std::optional<std::vector<Coordinates>> blocks = partition_by_terms(model_, centred_readers);
  if (!blocks) return;
  centred_blocks_ = parts_in_role(*blocks, centring, Centring::Role::Hyperparameter);
  const std::vector<Coordinates> centred_members = parts_in_role(*blocks, centring, Centring::Role::Member);
  const std::vector<Coordinates> members = parts_in_role(blocks_, centring, Centring::Role::Member);
  constexpr double min_gain = 4;
  if (min_gain * work_of(centred_members, centred_readers) < work_of(members, readers))
    centred_blocks_.insert(centred_blocks_.begin(), centred_members.begin(), centred_members.end());

  // Apart from their hyperparameters the members are linear in the sums, and cheap to move.
  for (Coordinates& block : blocks_)
    std::erase_if(block, [&](NodeId input) { return centring.roles[input] == Centring::Role::Member; });
  std::erase(blocks_, Coordinates{});
  blocks_.insert(blocks_.begin(), members.begin(), members.end());
}

void Planner::add_centred(Plan& plan, const Centring& centring, Level level,
                          std::span<const double> centre) const {
  Image image(centring.substitutions->centre);
  const bool has_centre = !centre.empty() && std::isfinite(image.take(centre.data()));
  const terms::Graph graph =
      level == Level::Collapsed
          ? collapsed_around(centring.graph, has_centre ? image.inputs() : std::span<const double>{})
          : centring.graph;
  BlockPlanner planner(model_, plan.inputs, &graph);
  for (const Coordinates& block : centred_blocks_) planner.add_coordinates(block);
  Plan centred = std::move(planner).finish();
  for (BlockPlan& block : centred.blocks) block.name += ", centred";
  centred.substitutions = centring.substitutions;
  plan.centred = std::make_shared<const Plan>(std::move(centred));
  if (centring.roles[centred_blocks_.front().front()] == Centring::Role::Member)
    thin_out_members(plan, centring);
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
  Plan plan = std::move(planner).finish();
  plan.stays_near = terms_.calls_solver;
  return plan;
}

Plan Planner::plan(Level level, std::span<const double> centre) const {
  if (!terms_.graph) return plan_on(nullptr);
  std::optional<terms::Graph> collapsed;
  if (level == Level::Collapsed) collapsed = collapsed_around(*terms_.graph, centre);
  const terms::Graph& graph = collapsed ? *collapsed : *terms_.graph;
  Plan plan = plan_on(level == Level::Whole ? nullptr : &graph);
  // A draw must show the held inputs as they are, not an image of them.
  if (!is_held_.empty()) return plan;
  const std::vector<std::size_t>& coordinates = model_.euclidean_coordinates();
  plan.symmetries = find_sign_symmetries(graph, {coordinates.begin(), coordinates.end()});
  if (centring_ && !centred_blocks_.empty() && level != Level::Whole)
    add_centred(plan, *centring_, level, centre);
  return plan;
}

}  // namespace gssm::runtime
