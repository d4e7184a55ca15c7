#include "runtime/plan/changing_nodes.hpp"

#include <algorithm>

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;

template <class Item>
ChangingNodes::Stretch since(std::size_t first, const std::vector<Item>& pool) {
  return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(pool.size() - first)};
}

}  // namespace

ChangingNodes::ChangingNodes(const terms::Graph& graph, std::span<std::int32_t> positions,
                             std::span<const NodeId> inputs)
    : graph_(graph), positions_(positions) {
  for (const NodeId input : inputs) enlist({input, 0, static_cast<std::int32_t>(nodes_.size())});
}

ChangingNodes::~ChangingNodes() {
  for (const Changing& each : nodes_) positions_[each.node] = absent;
}

void ChangingNodes::add(NodeId id, std::span<const std::int32_t> positions) {
  const terms::Node& node = graph_.nodes[id];
  Changing changing{id, 1};
  if (node.kind == Kind::Sum) changing.pieces = split(id, positions);
  for (const Piece& piece : pieces_of(changing)) {
    for (const NodeId position : piece.changing)
      changing.level = std::max(changing.level, nodes_[position].level + 1);
    // Level 1 is kept for what is linear in the inputs.
    if (piece.changing.size() > 1) changing.level = std::max(changing.level, 2);
  }
  for (const NodeId argument : node.arguments) {
    const std::int32_t position = positions_[argument];
    changing.level = std::max({changing.level, 2, position != absent ? nodes_[position].level + 1 : 0});
  }
  enlist(changing);
}

void ChangingNodes::enlist(const Changing& changing) {
  positions_[changing.node] = static_cast<std::int32_t>(nodes_.size());
  nodes_.push_back(changing);
}

/// The part of a polynomial that does not change. A long one is its cached total less what does.
void ChangingNodes::add_fixed_part(NodeId id, std::span<const std::int32_t> positions) {
  const Polynomial& polynomial = graph_.nodes[id].polynomial;
  const std::size_t first = fixed_.size();
  if (polynomial.size() > 4 * positions.size() + 32) {
    fixed_.push_back({1, {id}});
    for (const std::int32_t position : positions)
      fixed_.push_back({-polynomial[position].coefficient, polynomial[position].factors});
  } else {
    for (std::int32_t position = 0; position < std::ssize(polynomial); ++position) {
      if (!std::ranges::binary_search(positions, position)) fixed_.push_back(polynomial[position]);
    }
  }
  if (fixed_.size() > first) pieces_.push_back({{}, since(first, fixed_)});
}

ChangingNodes::Stretch ChangingNodes::split(NodeId id, std::span<const std::int32_t> positions) {
  const std::size_t first = pieces_.size();
  // Only differences of the root matter.
  if (id != graph_.root()) add_fixed_part(id, positions);
  parts_.assign(positions.size(), {});
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Monomial& monomial = graph_.nodes[id].polynomial[positions[i]];
    parts_[i].second.coefficient = monomial.coefficient;
    for (const NodeId factor : monomial.factors) {
      const std::int32_t position = positions_[factor];
      position != absent ? parts_[i].first.push_back(position) : parts_[i].second.factors.push_back(factor);
    }
  }
  const auto changing = [](const auto& part) -> const Factors& { return part.first; };
  if (!std::ranges::is_sorted(parts_, {}, changing)) std::ranges::stable_sort(parts_, {}, changing);
  for (const auto& [factors, monomial] : parts_) {
    if (pieces_.size() == first || pieces_.back().changing != factors)
      pieces_.push_back({factors, since(fixed_.size(), fixed_)});
    fixed_.push_back(monomial);
    ++pieces_.back().fixed.count;
  }
  return since(first, pieces_);
}

ChangingNodes::Stretch ChangingNodes::add_fixed(NodeId id) {
  const Polynomial& polynomial = graph_.nodes[id].polynomial;
  const bool is_constant = polynomial.size() == 1 && polynomial[0].factors.empty();
  fixed_.push_back(is_constant ? polynomial[0] : Monomial{1, {id}});
  return since(fixed_.size() - 1, fixed_);
}

}  // namespace gssm::runtime
