#include "runtime/plan/block_planner.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <set>
#include <utility>

#include "gssm/rng.hpp"
#include "runtime/plan/column_weights.hpp"

namespace gssm::runtime {
namespace {

using terms::NodeId;

constexpr double evaluations_per_move = 2.7;
constexpr double move_overhead = 60;
/// Taller frames do without an n by n complement, unless a quadratic form has such a matrix anyway.
constexpr int max_complete_rows = 256;

std::vector<NodeId> range(NodeId first, int count) {
  std::vector<NodeId> ids(count);
  std::iota(ids.begin(), ids.end(), first);
  return ids;
}

std::vector<NodeId> entries_of_rows(const terms::Part& part, std::initializer_list<int> rows) {
  std::vector<NodeId> entries;
  for (int c = 0; c < part.cols; ++c) {
    for (const int row : rows) entries.push_back(part.first + row + c * part.rows);
  }
  return entries;
}

/// A ring, so that the rotations generate all others, and then random matchings. A row's partners are the
/// directions in which it can move, so it gets a few more than it has entries.
std::set<std::pair<int, int>> row_pairs_of(const terms::Part& part) {
  std::set<std::pair<int, int>> pairs;
  std::vector<int> order = range(0, part.rows);
  Rng rng(0);
  for (int round = 0; round <= part.cols; ++round) {
    for (int i = part.rows - 1; i > 0; --i) std::swap(order[i], order[rng.below(i + 1)]);
    for (int i = 0; i < part.rows; ++i) pairs.insert(std::minmax(order[i], order[(i + 1) % part.rows]));
  }
  return pairs;
}

/// The coordinates of a block that would be a large quadratic form if the others stood still, as the
/// coefficients of a wide regression are without its scale. Empty unless that saves most of the work.
Coordinates quadratic_part(ResidualPlanner& residuals, const Coordinates& block) {
  constexpr std::size_t min_size = 16;
  if (block.size() < min_size) return {};
  const terms::Graph& graph = residuals.graph();
  Dependents all = residuals.dependents(block);
  extract_quadratic_form(graph, all);
  std::set<NodeId> paired;
  for (const std::int32_t term : all.terms) {
    const terms::Factors& factors = graph.nodes.back().polynomial[term].factors;
    const auto is_own = [&](NodeId factor) { return std::ranges::binary_search(block, factor); };
    if (std::ranges::count_if(factors, is_own) == 2)
      std::ranges::copy_if(factors, std::inserter(paired, paired.end()), is_own);
  }
  if (paired.size() < min_size || paired.size() == block.size()) return {};
  Dependents part = residuals.dependents({paired.begin(), paired.end()});
  extract_quadratic_form(graph, part);
  return 4 * part.size() < all.size() ? part.inputs : Coordinates{};
}

}  // namespace

BlockPlanner::BlockPlanner(const Model& model, terms::Inputs inputs, const terms::Graph* graph,
                           std::vector<bool> is_held)
    : model_(model), plan_{std::move(inputs), std::move(is_held)} {
  plan_.node_count = plan_.inputs.count;
  if (graph != nullptr) residuals_.emplace(*graph);
}

template <class Moves, class Extract>
BlockPlan BlockPlanner::plan_block(std::string name, Moves moves, std::vector<NodeId> inputs,
                                   double move_count, const Extract& extract) {
  moves.residual.is_whole = true;
  const bool moves_held = std::ranges::any_of(inputs, [&](NodeId input) { return is_held(input); });
  if (!residuals_) return {std::move(name), std::move(moves), 0, false, moves_held};

  Dependents all = residuals_->dependents(std::move(inputs));
  Dependents rest = all;
  Moves with_form = moves;
  extract(with_form, residuals_->graph(), rest);
  const double evaluations = evaluations_per_move * move_count;
  ResidualPlan residual = residuals_->choose(rest, evaluations);
  if (!residual.is_whole) moves = std::move(with_form);
  double cost = move_overhead * move_count + residuals_->cost(residual, evaluations);
  if constexpr (requires { moves.form; }) cost += moves.form.coefficients.cost();
  if constexpr (requires { moves.exchange; }) {
    if (!residual.is_whole) moves.exchange = plan_exchange(moves.part, all);
  }
  const bool joins = residuals_->claim(all, residual.is_whole);
  moves.residual = std::move(residual);
  return {std::move(name), std::move(moves), cost, joins, moves_held};
}

/// Widens the frame's `dependents` to those of its weights too, if it is to exchange them.
std::optional<ColumnExchange> BlockPlanner::plan_exchange(const terms::Part& part, Dependents& dependents) {
  if (part.constraint != Constraint::Stiefel || part.cols < 2) return {};
  const Coordinates weights = find_column_weights(residuals_->graph(), part, dependents);
  const auto is_barred = [&](NodeId weight) {
    return is_held(weight) != is_held(part.first) || shared_weights_.contains(weight);
  };
  if (weights.empty() || std::ranges::any_of(weights, is_barred)) return {};

  std::vector<NodeId> inputs = dependents.inputs;
  inputs.insert(inputs.end(), weights.begin(), weights.end());
  std::ranges::sort(inputs);
  Dependents joint = residuals_->dependents(std::move(inputs));
  // Weights that reach much further than the frame belong to other frames too, which would not follow.
  if (2 * joint.size() > 3 * dependents.size() + 32 * weights.size()) {
    shared_weights_.insert(weights.begin(), weights.end());
    return {};
  }
  ResidualPlan residual = residuals_->choose(joint, part.cols);
  residual.is_whole = false;
  dependents = std::move(joint);
  return ColumnExchange{weights, std::move(residual)};
}

bool BlockPlanner::is_local_to_rows(const FramePlan& frame) {
  constexpr int min_rows = 16;
  constexpr std::size_t min_gain = 8;
  const terms::Part& part = frame.part;
  if (!residuals_ || part.rows < min_rows || 2 * part.cols > part.rows) return false;
  if (frame.residual.is_empty()) return false;
  const auto size_of = [&](std::vector<NodeId> inputs) {
    return residuals_->dependents(std::move(inputs)).size();
  };
  const std::size_t residual_size = size_of(range(part.first, part.size())) - frame.form.term_count;
  std::size_t row_sizes = 0;
  constexpr int samples = 8;
  for (int i = 0; i < samples; ++i)
    row_sizes += size_of(entries_of_rows(part, {i * (part.rows - 1) / (samples - 1)}));
  return residual_size >= static_cast<std::size_t>(part.size()) &&
         min_gain * 2 * row_sizes / samples < residual_size;
}

void BlockPlanner::add_row_pairs(BlockPlan& block) {
  auto& frame = std::get<FramePlan>(block.moves);
  block.cost = 0;
  for (const auto& [first, second] : row_pairs_of(frame.part)) {
    const Dependents dependents = residuals_->dependents(entries_of_rows(frame.part, {first, second}));
    RowPair& pair = frame.row_pairs.emplace_back(
        RowPair{first, second, residuals_->choose(dependents, evaluations_per_move)});
    block.cost += move_overhead + residuals_->cost(pair.residual, evaluations_per_move);
    if (pair.residual.is_whole) block.joins_previous = residuals_->claim(dependents, true);
  }
}

void BlockPlanner::add_frame(const std::string& name, const terms::Part& part) {
  const double dimension = part.size() - part.cols * (part.cols + 1.0) / 2;
  BlockPlan block = plan_block(name, FramePlan{part}, range(part.first, part.size()), dimension,
                               [&](FramePlan& frame, const terms::Graph& graph, Dependents& terms) {
                                 frame.form = extract_frame_form(graph, part, terms);
                               });
  auto& frame = std::get<FramePlan>(block.moves);
  const bool is_linear = frame.residual.is_empty() && frame.form.matrices.empty();
  const bool is_tall = part.rows > max_complete_rows && 2 * part.cols < part.rows;
  if (is_linear && part.rows > 2 * part.cols) {
    frame.moves = FrameMoves::Meridians;
    block.cost = (move_overhead + 4.0 * part.rows + 0.3 * part.size()) * part.cols * (part.cols + 1) / 2;
  } else if (is_local_to_rows(frame)) {
    frame.moves = FrameMoves::Rows;
    add_row_pairs(block);
  } else if (is_tall && frame.form.matrices.empty()) {
    frame.moves = FrameMoves::Directions;
  }
  plan_.blocks.push_back(std::move(block));
}

void BlockPlanner::add_spd(const std::string& name, const terms::Part& part) {
  std::vector<NodeId> inputs = range(part.first, part.size());
  std::ranges::copy(range(part.inverse, part.size() + 1), std::back_inserter(inputs));
  plan_.blocks.push_back(plan_block(name, SpdPlan{part}, std::move(inputs), part.rows * (part.rows + 1.0) / 2,
                                    [&](SpdPlan& spd, const terms::Graph& graph, Dependents& terms) {
                                      spd.form = extract_spd_form(graph, part, terms);
                                    }));
}

void BlockPlanner::add_manifold(std::size_t index) {
  const terms::Part& part = plan_.inputs.parts[index];
  const std::string& name = model_.manifold_parts()[index].name;
  if (part.size() == 0) return;
  part.constraint == Constraint::Spd ? add_spd(name, part) : add_frame(name, part);
}

void BlockPlanner::add_coordinates(const Coordinates& coordinates) {
  if (const Coordinates part = residuals_ ? quadratic_part(*residuals_, coordinates) : Coordinates{};
      !part.empty()) {
    Coordinates others;
    std::ranges::set_difference(coordinates, part, std::back_inserter(others));
    add_coordinates(part);
    return add_coordinates(others);
  }
  LinePlan line{coordinates};
  for (int i = 0; i < std::ssize(coordinates); ++i) line.basis.push_back({i});
  plan_.blocks.push_back(plan_block(name_of(coordinates), std::move(line), coordinates,
                                    static_cast<double>(coordinates.size()),
                                    [](LinePlan& plan, const terms::Graph& graph, Dependents& terms) {
                                      plan.form = extract_quadratic_form(graph, terms);
                                    }));
}

void BlockPlanner::add_integer(const terms::Integer& range) {
  plan_.blocks.push_back(
      plan_block(name_of({range.input}), IntegerPlan{range}, {range.input}, 1, [](auto&...) {}));
}

void BlockPlanner::add_shifts(const std::vector<Coordinates>& groups) {
  LinePlan line;
  for (const Coordinates& group : groups)
    line.coordinates.insert(line.coordinates.end(), group.begin(), group.end());
  std::ranges::sort(line.coordinates);
  for (const Coordinates& group : groups) {
    std::vector<int>& members = line.basis.emplace_back();
    for (const NodeId member : group) {
      members.push_back(
          static_cast<int>(std::ranges::lower_bound(line.coordinates, member) - line.coordinates.begin()));
    }
  }
  const Coordinates inputs = line.coordinates;
  plan_.blocks.push_back(plan_block("shifts of " + name_of(inputs), std::move(line), inputs,
                                    static_cast<double>(groups.size()), [](auto&...) {}));
}

void BlockPlanner::add_scale(const ScaleGroup& group) {
  Coordinates inputs;
  for (const ScaleGroup::Member& member : group.members) inputs.push_back(member.input);
  const std::string name = name_of(group.log_scales) + " with " + name_of(inputs);
  inputs.insert(inputs.end(), group.log_scales.begin(), group.log_scales.end());
  std::ranges::sort(inputs);
  plan_.blocks.push_back(plan_block(name, ScalePlan{group}, std::move(inputs), 1, [](auto&...) {}));
}

/// Whole variables by name, and a stretch of one as "x[3] to x[8]".
std::string BlockPlanner::name_of(Coordinates coordinates) const {
  std::ranges::sort(coordinates);
  std::string name;
  for (auto first = coordinates.begin(); first != coordinates.end();) {
    const SizedVariable& variable = model_.variable_at(*first);
    const auto last = std::find_if(first, coordinates.end(),
                                   [&](NodeId id) { return &model_.variable_at(id) != &variable; });
    const auto count = static_cast<std::size_t>(last - first);
    name += name.empty() ? "" : ", ";
    if (count == variable.state_size) {
      name += variable.name;
    } else if (last[-1] - *first + 1 != last - first) {
      name += std::to_string(count) + " of " + variable.name;
    } else {
      name += model_.entry_name(*first) + (count > 1 ? " to " + model_.entry_name(last[-1]) : "");
    }
    first = last;
  }
  return name;
}

Plan BlockPlanner::finish() && {
  if (residuals_) residuals_->connect(plan_);
  return std::move(plan_);
}

}  // namespace gssm::runtime
