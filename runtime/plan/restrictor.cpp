#include "runtime/plan/restrictor.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;
using Slot = Restriction::Slot;

constexpr std::int32_t absent = -1;
constexpr double stage_overhead = 4;

/// A product of changing nodes, and the polynomial in fixed nodes that multiplies it.
struct Piece {
  Factors changing;  // Positions among the changing nodes, and later their slots.
  Polynomial fixed;

  [[nodiscard]] bool has_constant_coefficient() const {
    return fixed.size() == 1 && fixed[0].factors.empty();
  }
};

/// A node that changes.
struct Changing {
  NodeId node;
  int level = 0;  // Above all that it reads. Nodes of one level and kind are computed together.
  Slot slot = 0;
  std::vector<Piece> pieces;
};

}  // namespace

class Restrictor::Builder {
 public:
  Builder(Restrictor& owner, const std::vector<NodeId>& inputs) : owner_(owner), graph_(owner.graph_) {
    result_.inputs = inputs;
    for (const NodeId input : inputs) enlist({input, 0, next_slot_++});
  }
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder() {
    for (const Changing& each : nodes_) owner_.changing_[each.node] = absent;
  }

  /// Adds a node, of which these monomials change.
  void add(NodeId id, std::span<const std::int32_t> positions) {
    const terms::Node& node = graph_.nodes[id];
    Changing changing{id, 1};
    if (node.kind == Kind::Sum) changing.pieces = split(id, positions);
    for (const Piece& piece : changing.pieces) {
      for (const NodeId position : piece.changing)
        changing.level = std::max(changing.level, nodes_[position].level + 1);
      // Level 1 is kept for what is linear in the inputs.
      if (piece.changing.size() > 1) changing.level = std::max(changing.level, 2);
    }
    for (const NodeId argument : node.arguments) {
      const std::int32_t position = owner_.changing_[argument];
      changing.level = std::max({changing.level, 2, position != absent ? nodes_[position].level + 1 : 0});
    }
    enlist(std::move(changing));
  }

  Restriction finish() && {
    // The root comes last and alone, so that an evaluation along a line never skips it.
    Changing& root = nodes_.back();
    for (const Changing& each : nodes_) root.level = std::max({root.level, each.level + 1, 2});
    result_.has_terms = !root.pieces.empty();
    reserve_coefficients();

    std::vector<Changing*> order;
    for (std::size_t i = result_.inputs.size(); i < nodes_.size(); ++i) order.push_back(&nodes_[i]);
    const auto batch_of = [&](const Changing* each) {
      const terms::Node& node = graph_.nodes[each->node];
      return std::tuple(each->level, node.kind, node.kind == Kind::Routine ? each->node : node.index);
    };
    std::ranges::stable_sort(order, {}, batch_of);
    for (auto first = order.begin(); first != order.end();) {
      const auto last =
          std::find_if(first, order.end(), [&](auto* each) { return batch_of(each) != batch_of(*first); });
      add_stage({std::exchange(first, last), last});
    }
    conclude();
    return std::move(result_);
  }

 private:
  using Batch = std::span<Changing*>;

  void enlist(Changing changing) {
    owner_.changing_[changing.node] = static_cast<std::int32_t>(nodes_.size());
    nodes_.push_back(std::move(changing));
  }

  /// The part of a polynomial that does not change. A long one is its cached total less what does.
  Polynomial fixed_part(NodeId id, std::span<const std::int32_t> positions) const {
    const Polynomial& polynomial = graph_.nodes[id].polynomial;
    Polynomial fixed;
    if (polynomial.size() > 4 * positions.size() + 32) {
      fixed.push_back({1, {id}});
      for (const std::int32_t position : positions) {
        fixed.push_back(polynomial[position]);
        fixed.back().coefficient *= -1;
      }
      return fixed;
    }
    auto next = positions.begin();
    for (std::int32_t position = 0; position < std::ssize(polynomial); ++position) {
      if (next != positions.end() && *next == position) {
        ++next;
      } else {
        fixed.push_back(polynomial[position]);
      }
    }
    return fixed;
  }

  std::vector<Piece> split(NodeId id, std::span<const std::int32_t> positions) const {
    std::vector<std::pair<Factors, Monomial>> parts(positions.size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const Monomial& monomial = graph_.nodes[id].polynomial[positions[i]];
      parts[i].second.coefficient = monomial.coefficient;
      for (const NodeId factor : monomial.factors) {
        const std::int32_t position = owner_.changing_[factor];
        position != absent ? parts[i].first.push_back(position) : parts[i].second.factors.push_back(factor);
      }
    }
    const auto changing = [](const auto& part) -> const Factors& { return part.first; };
    if (!std::ranges::is_sorted(parts, {}, changing)) std::ranges::stable_sort(parts, {}, changing);

    std::vector<Piece> pieces;
    // Only differences of the root matter.
    if (Polynomial fixed = id != graph_.root() ? fixed_part(id, positions) : Polynomial{}; !fixed.empty()) {
      pieces.push_back({{}, std::move(fixed)});
    }
    for (const auto& [factors, monomial] : parts) {
      if (pieces.empty() || pieces.back().changing != factors) pieces.push_back({factors});
      pieces.back().fixed.push_back(monomial);
    }
    return pieces;
  }

  void reserve_coefficients() {
    for (const Changing& each : nodes_) {
      for (const Piece& piece : each.pieces) next_slot_ += piece.has_constant_coefficient() ? 0 : 1;
      for (const NodeId argument : graph_.nodes[each.node].arguments) {
        next_slot_ += owner_.changing_[argument] == absent ? 1 : 0;
      }
    }
  }

  Slot coefficient(Polynomial fixed) {
    coefficients_.push_back(std::move(fixed));
    return static_cast<Slot>(result_.inputs.size() + coefficients_.size()) - 1;
  }

  Slot reserve(std::size_t count) { return std::exchange(next_slot_, next_slot_ + static_cast<Slot>(count)); }

  Slot place(Batch batch) {
    for (Changing* each : batch) each->slot = next_slot_++;
    return batch.front()->slot;
  }

  void add_sums(Batch batch) {
    const auto changing = [](const Piece& piece) -> const Factors& { return piece.changing; };
    for (Changing* each : batch) {
      for (Piece& piece : each->pieces) {
        for (NodeId& factor : piece.changing) factor = nodes_[factor].slot;
        piece.changing.sort();
      }
      if (!std::ranges::is_sorted(each->pieces, {}, changing)) std::ranges::sort(each->pieces, {}, changing);
    }
    // Like rows side by side make long runs.
    std::ranges::stable_sort(batch, [&](const Changing* a, const Changing* b) {
      return std::ranges::lexicographical_compare(a->pieces, b->pieces, {}, changing, changing);
    });

    std::vector<Polynomial> rows;
    for (const Changing* each : batch) rows.emplace_back(each->pieces.size());
    std::vector<Polynomial> slopes(batch.front()->level == 1 ? rows.size() : 0);
    bool constant_slopes = true;
    for_each_in_run_order(rows, [&](std::size_t row, std::size_t position) {
      Piece& piece = batch[row]->pieces[position];
      const bool is_constant = piece.has_constant_coefficient();
      Monomial& monomial =
          rows[row][position] = {is_constant ? piece.fixed[0].coefficient : 1, piece.changing};
      if (!is_constant) monomial.factors.push_back(coefficient(std::move(piece.fixed)));
      if (slopes.empty() || piece.changing.empty()) return;
      slopes[row].push_back(monomial);
      constant_slopes = constant_slopes && is_constant;
    });
    if (!slopes.empty()) {
      result_.slopes = Sums(slopes);
      result_.has_constant_slopes = constant_slopes;
    }
    Restriction::SumStage stage{place(batch), Sums(rows)};
    result_.evaluation_cost += stage_overhead + stage.sums.cost();
    result_.stages.emplace_back(std::move(stage));
  }

  Restriction::Operand operand(const std::vector<NodeId>& arguments) {
    std::vector<Slot> slots;
    for (const NodeId argument : arguments) {
      const std::int32_t position = owner_.changing_[argument];
      const Polynomial& polynomial = graph_.nodes[argument].polynomial;
      const bool is_constant = polynomial.size() == 1 && polynomial[0].factors.empty();
      slots.push_back(position != absent
                          ? nodes_[position].slot
                          : coefficient(is_constant ? polynomial : Polynomial{{1, {argument}}}));
    }
    const auto is_gap = [](Slot a, Slot b) { return b != a + 1; };
    if (std::ranges::adjacent_find(slots, is_gap) == slots.end()) return {slots.empty() ? 0 : slots.front()};
    result_.evaluation_cost += 0.4 * static_cast<double>(slots.size());
    return {reserve(slots.size()), std::move(slots)};
  }

  void add_routine(Changing& changing) {
    const terms::Node& node = graph_.nodes[changing.node];
    const terms::RoutineCall& call = graph_.routines[node.index];
    changing.slot = reserve(call.result.size());
    Restriction::CallStage stage{node.kind, graph_.primitives[call.primitive].code, changing.slot,
                                 call.result};
    auto next = node.arguments.begin();
    for (const terms::Shape& shape : call.operands) {
      stage.operands.push_back(operand({next, next + shape.size()}));
      next += shape.size();
    }
    stage.shapes = call.operands;
    result_.evaluation_cost += stage_overhead + terms::cost::routine(call);
    result_.stages.emplace_back(std::move(stage));
  }

  void add_calls(Batch batch) {
    std::ranges::stable_sort(batch, {}, [&](const Changing* each) {
      const std::int32_t position = owner_.changing_[graph_.nodes[each->node].arguments[0]];
      return position != absent ? nodes_[position].slot : absent;
    });
    const terms::Node& first = graph_.nodes[batch.front()->node];
    Restriction::CallStage stage{first.kind, {}, place(batch), {static_cast<int>(batch.size())}};
    if (first.kind == Kind::Primitive) stage.code = graph_.primitives[first.index].code;
    for (std::size_t i = 0; i < first.arguments.size(); ++i) {
      std::vector<NodeId> arguments;
      for (const Changing* each : batch) arguments.push_back(graph_.nodes[each->node].arguments[i]);
      stage.operands.push_back(operand(arguments));
    }
    const double each = first.kind == Kind::Primitive ? terms::cost::function / 2 : 0.2;
    result_.evaluation_cost += stage_overhead + each * static_cast<double>(batch.size() + 2);
    result_.stages.emplace_back(std::move(stage));
  }

  void add_stage(Batch batch) {
    const Kind kind = graph_.nodes[batch.front()->node].kind;
    if (kind == Kind::Sum) return add_sums(batch);
    if (kind == Kind::Routine) return add_routine(*batch.front());
    if (kind != Kind::Result) return add_calls(batch);
    for (Changing* each : batch) {
      const terms::Node& node = graph_.nodes[each->node];
      each->slot = nodes_[owner_.changing_[node.arguments[0]]].slot + node.index;
    }
  }

  void conclude() {
    result_.total = nodes_.back().slot;
    result_.scratch_size = next_slot_;
    result_.coefficients = Sums(coefficients_);
    for (const Polynomial& polynomial : coefficients_) {
      for (const Monomial& monomial : polynomial) {
        for (const NodeId factor : monomial.factors) {
          if (factor >= graph_.inputs.count) result_.reads.push_back(factor);
        }
      }
    }
    for (const Changing& each : nodes_) {
      if (const std::int32_t index = owner_.conditions_[each.node]; index != absent) {
        result_.conditions.push_back(
            {each.slot, graph_.conditions[index].lowest, graph_.conditions[index].highest});
      }
      const bool has_value = each.node != graph_.root() && graph_.nodes[each.node].kind != Kind::Routine;
      if (each.level > 0 && has_value) result_.outputs.push_back({each.node, each.slot});
    }
    result_.has_terms = result_.has_terms || !result_.conditions.empty();
    result_.evaluation_cost += 0.3 * static_cast<double>(result_.inputs.size() + result_.conditions.size());
  }

  Restrictor& owner_;
  const terms::Graph& graph_;
  Restriction result_;
  std::vector<Changing> nodes_;
  std::vector<Polynomial> coefficients_;
  Slot next_slot_ = 0;
};

Restrictor::Restrictor(const terms::Graph& graph)
    : graph_(graph), changing_(graph.nodes.size(), absent), conditions_(graph.nodes.size(), absent) {
  for (std::int32_t i = 0; i < std::ssize(graph.conditions); ++i) conditions_[graph.conditions[i].node] = i;
}

Restriction Restrictor::restrict(const Dependents& dependents) {
  Builder builder(*this, dependents.inputs);
  std::vector<std::int32_t> positions;
  for (auto reading = dependents.readings.begin(); reading != dependents.readings.end();) {
    const NodeId node = reading->node;
    positions.clear();
    for (; reading != dependents.readings.end() && reading->node == node; ++reading) {
      positions.push_back(reading->position);
    }
    builder.add(node, positions);
  }
  builder.add(graph_.root(), dependents.terms);
  return std::move(builder).finish();
}

Restriction Restrictor::whole() {
  std::vector<NodeId> inputs(graph_.inputs.count);
  std::iota(inputs.begin(), inputs.end(), 0);
  Builder builder(*this, inputs);
  std::vector<std::int32_t> positions;
  for (NodeId node = graph_.inputs.count; node <= graph_.root(); ++node) {
    positions.resize(graph_.nodes[node].polynomial.size());
    std::iota(positions.begin(), positions.end(), 0);
    builder.add(node, positions);
  }
  return std::move(builder).finish();
}

}  // namespace gssm::runtime
