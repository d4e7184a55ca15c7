#include "runtime/plan/restrictor.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include "runtime/plan/changing_nodes.hpp"

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using Changing = ChangingNodes::Changing;
using Piece = ChangingNodes::Piece;
using Stretch = ChangingNodes::Stretch;
using Slot = Restriction::Slot;

constexpr std::int32_t absent = ChangingNodes::absent;
constexpr double stage_overhead = 4;

}  // namespace

/// Gives the changing nodes their slots, and joins those of one level and kind into a stage.
class Restrictor::Builder {
 public:
  Builder(Restrictor& owner, const std::vector<NodeId>& inputs, bool wants_slopes)
      : owner_(owner),
        graph_(owner.graph_),
        wants_slopes_(wants_slopes),
        changing_(graph_, owner.positions_, inputs),
        next_slot_(static_cast<Slot>(inputs.size())) {
    result_.inputs = inputs;
  }

  void add(NodeId id, std::span<const std::int32_t> positions) { changing_.add(id, positions); }

  Restriction finish() && {
    // The root comes last and alone, so that an evaluation along a line never skips it.
    Changing& root = changing_.all().back();
    for (const Changing& each : changing_.all()) root.level = std::max({root.level, each.level + 1, 2});
    result_.has_terms = root.pieces.count > 0;
    find_summed(root);
    reserve_coefficients();

    std::vector<Changing*> order;
    for (Changing& each : changing_.all().subspan(result_.inputs.size())) order.push_back(&each);
    const auto batch_of = [&](const Changing* each) {
      const terms::Node& node = graph_.nodes[each->node];
      return std::tuple(each->level, node.kind, node.kind == Kind::Routine ? each->node : node.index,
                        each->is_summed);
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

  /// A sum of log(1 + exp(x)) is the logarithm of one product, which takes half the time. It is the
  /// likelihood of every model with a logit link.
  void find_summed(const Changing& root) {
    for (const Piece& piece : changing_.pieces_of(root)) {
      if (piece.changing.size() != 1 || changing_.constant_of(piece) != -1.0) continue;
      Changing& term = changing_.all()[piece.changing[0]];
      const terms::Node& node = graph_.nodes[term.node];
      term.is_summed = node.kind == Kind::Primitive && graph_.primitives[node.index].name == "log1p_exp" &&
                       owner_.reader_counts_[term.node] == 1 && owner_.conditions_[term.node] == absent;
    }
  }

  void reserve_coefficients() {
    for (const Changing& each : changing_.all()) {
      for (const Piece& piece : changing_.pieces_of(each)) next_slot_ += changing_.constant_of(piece) ? 0 : 1;
      for (const NodeId argument : graph_.nodes[each.node].arguments) {
        next_slot_ += changing_.find(argument) == nullptr ? 1 : 0;
      }
    }
  }

  Slot coefficient(Stretch fixed) {
    coefficients_.push_back(fixed);
    return static_cast<Slot>(result_.inputs.size() + coefficients_.size()) - 1;
  }

  Slot reserve(std::size_t count) { return std::exchange(next_slot_, next_slot_ + static_cast<Slot>(count)); }

  Slot place(Batch batch) {
    for (Changing* each : batch) each->slot = next_slot_++;
    return batch.front()->slot;
  }

  /// Renames the changing factors to their slots, and orders the rows so that like ones make long runs.
  void arrange(Batch batch) {
    const auto changing = [](const Piece& piece) -> const Factors& { return piece.changing; };
    for (Changing* each : batch) {
      const std::span<Piece> pieces = changing_.pieces_of(*each);
      for (Piece& piece : pieces) {
        for (NodeId& factor : piece.changing) factor = changing_.all()[factor].slot;
        piece.changing.sort();
      }
      const auto is_absorbed = [](const Piece& piece) { return piece.changing == Factors{absent}; };
      each->pieces.count = std::remove_if(pieces.begin(), pieces.end(), is_absorbed) - pieces.begin();
      if (!std::ranges::is_sorted(changing_.pieces_of(*each), {}, changing))
        std::ranges::sort(changing_.pieces_of(*each), {}, changing);
    }
    std::ranges::stable_sort(batch, [&](const Changing* a, const Changing* b) {
      return std::ranges::lexicographical_compare(changing_.pieces_of(*a), changing_.pieces_of(*b), {},
                                                  changing, changing);
    });
  }

  void add_slopes(std::vector<Sums::Row> rows) {
    const auto is_offset = [&](const Monomial& monomial) {
      return monomial.factors.empty() || monomial.factors[0] >= std::ssize(result_.inputs);
    };
    result_.has_constant_slopes = true;
    for (Sums::Row& row : rows) {
      while (!row.empty() && is_offset(row.front())) row = row.subspan(1);
      for (const Monomial& monomial : row) result_.has_constant_slopes &= monomial.factors.size() == 1;
    }
    result_.slopes = Sums(rows);
  }

  void add_sums(Batch batch) {
    arrange(batch);
    std::vector<std::size_t> starts{0};
    for (const Changing* each : batch) starts.push_back(starts.back() + each->pieces.count);
    std::vector<Monomial> monomials(starts.back());
    std::vector<Sums::Row> rows;
    for (std::size_t row = 0; row < batch.size(); ++row)
      rows.emplace_back(monomials.data() + starts[row], batch[row]->pieces.count);
    for_each_in_run_order(rows, [&](std::size_t row, std::size_t position) {
      const Piece& piece = changing_.pieces_of(*batch[row])[position];
      const std::optional<double> constant = changing_.constant_of(piece);
      Monomial& monomial = monomials[starts[row] + position] = {constant.value_or(1), piece.changing};
      if (!constant) monomial.factors.push_back(coefficient(piece.fixed));
    });
    if (wants_slopes_ && batch.front()->level == 1) add_slopes(rows);
    Restriction::SumStage stage{place(batch), Sums(rows)};
    result_.evaluation_cost += stage_overhead + stage.sums.cost();
    result_.stages.emplace_back(std::move(stage));
  }

  Restriction::Operand operand(const std::vector<NodeId>& arguments) {
    std::vector<Slot> slots;
    for (const NodeId argument : arguments) {
      const Changing* changing = changing_.find(argument);
      slots.push_back(changing != nullptr ? changing->slot : coefficient(changing_.add_fixed(argument)));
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
      const Changing* argument = changing_.find(graph_.nodes[each->node].arguments[0]);
      return argument != nullptr ? argument->slot : absent;
    });
    const terms::Node& first = graph_.nodes[batch.front()->node];
    Restriction::CallStage stage{first.kind, {}, place(batch), {static_cast<int>(batch.size())}};
    if (first.kind == Kind::Primitive) stage.code = graph_.primitives[first.index].code;
    if (batch.front()->is_summed) {
      stage.code.each = sum_log1p_exp;
      for (Changing* each : batch.subspan(1)) each->slot = absent;
    }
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
      each->slot = changing_.find(node.arguments[0])->slot + node.index;
    }
  }

  void conclude() {
    result_.total = changing_.all().back().slot;
    result_.scratch_size = next_slot_;
    std::vector<Sums::Row> rows;
    for (const Stretch fixed : coefficients_)
      rows.emplace_back(changing_.fixed().subspan(fixed.first, fixed.count));
    result_.coefficients = Sums(rows);
    for (const Monomial& monomial : changing_.fixed()) {
      for (const NodeId factor : monomial.factors) {
        if (factor >= graph_.inputs.count) result_.reads.push_back(factor);
      }
    }
    std::ranges::sort(result_.reads);
    result_.reads.erase(std::unique(result_.reads.begin(), result_.reads.end()), result_.reads.end());
    for (const Changing& each : changing_.all()) {
      if (const std::int32_t index = owner_.conditions_[each.node]; index != absent) {
        result_.conditions.push_back(
            {each.slot, graph_.conditions[index].lowest, graph_.conditions[index].highest});
      }
      const bool has_value = each.node != graph_.root() && graph_.nodes[each.node].kind != Kind::Routine;
      if (each.level > 0 && has_value && !each.is_summed) result_.outputs.push_back({each.node, each.slot});
    }
    result_.has_terms = result_.has_terms || !result_.conditions.empty();
    result_.evaluation_cost += 0.3 * static_cast<double>(result_.inputs.size() + result_.conditions.size());
  }

  Restrictor& owner_;
  const terms::Graph& graph_;
  bool wants_slopes_;
  ChangingNodes changing_;
  Restriction result_;
  std::vector<Stretch> coefficients_;
  Slot next_slot_;
};

Restrictor::Restrictor(const terms::Graph& graph)
    : graph_(graph),
      positions_(graph.nodes.size(), absent),
      conditions_(graph.nodes.size(), absent),
      reader_counts_(graph.nodes.size()) {
  for (const terms::Node& node : graph.nodes)
    terms::for_each_operand(node, [&](NodeId operand) { ++reader_counts_[operand]; });
  for (std::int32_t i = 0; i < std::ssize(graph.conditions); ++i) conditions_[graph.conditions[i].node] = i;
}

Restriction Restrictor::restrict(const Dependents& dependents) {
  const auto is_euclidean = [&](NodeId input) { return graph_.inputs.part_of(input) == nullptr; };
  Builder builder(*this, dependents.inputs,
                  dependents.inputs.size() > 1 && is_euclidean(dependents.inputs.front()));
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
  Builder builder(*this, inputs, false);
  std::vector<std::int32_t> positions;
  for (NodeId node = graph_.inputs.count; node <= graph_.root(); ++node) {
    positions.resize(graph_.nodes[node].polynomial.size());
    std::iota(positions.begin(), positions.end(), 0);
    builder.add(node, positions);
  }
  return std::move(builder).finish();
}

}  // namespace gssm::runtime
