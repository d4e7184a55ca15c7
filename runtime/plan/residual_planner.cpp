#include "runtime/plan/residual_planner.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Kind;
using terms::NodeId;

constexpr double call_overhead = 10;

std::string_view cause_of(const terms::Graph& graph, const terms::Node& node) {
  switch (node.kind) {
    case Kind::Primitive: return graph.primitives[node.index].name;
    case Kind::Routine: return graph.primitives[graph.routines[node.index].primitive].name;
    case Kind::Reciprocal: return "division";
    case Kind::Select: return "a branch";
    default: return "";
  }
}

template <class Visit>
void for_each_residual(Plan& plan, const Visit& visit) {
  for (BlockPlan& block : plan.blocks) {
    std::visit([&](auto& moves) { visit(moves.residual); }, block.moves);
    if (auto* frame = std::get_if<FramePlan>(&block.moves)) {
      for (RowPair& pair : frame->row_pairs) visit(pair.residual);
      if (frame->exchange) visit(frame->exchange->residual);
    }
  }
}

}  // namespace

ResidualPlanner::ResidualPlanner(const terms::Graph& graph)
    : readers_(graph),
      restrictor_(graph),
      node_claims_(graph.nodes.size()),
      term_claims_(graph.nodes.back().polynomial.size()) {}

std::vector<SlowTerm> ResidualPlanner::slow_terms(const Dependents& dependents) const {
  std::map<std::pair<int, std::string_view>, std::size_t> counts;
  for (const Reading& reading : dependents.readings) {
    const terms::Node& node = graph().nodes[reading.node];
    if (const std::string_view cause = cause_of(graph(), node); !cause.empty() && cause != "is_nan")
      ++counts[{node.site, cause}];
  }
  for (const std::int32_t position : dependents.terms) {
    const terms::Monomial& term = graph().nodes.back().polynomial[position];
    const auto is_function = [&](NodeId factor) {
      return graph().nodes[factor].kind > Kind::Sum &&
             std::ranges::binary_search(dependents.readings, factor, {}, &Reading::node);
    };
    if (std::none_of(term.factors.begin(), term.factors.end(), is_function)) ++counts[{term.site, ""}];
  }
  std::vector<SlowTerm> slow;
  for (const auto& [key, count] : counts) slow.push_back({key.first, std::string(key.second), count});
  return slow;
}

double ResidualPlanner::cost(const ResidualPlan& residual, double evaluations) const {
  if (residual.is_whole) return (evaluations + 1) * (graph().compiled_cost + call_overhead);
  if (residual.is_empty()) return 0;
  return residual.restriction->coefficients.cost() +
         (evaluations + 1) * residual.restriction->evaluation_cost;
}

ResidualPlan ResidualPlanner::choose(const Dependents& rest, double evaluations) {
  ResidualPlan restricted{false, restrictor_.restrict(rest), slow_terms(rest)};
  if (!restricted.restriction->has_terms) return restricted;
  // Nodes that other blocks read must be kept up in either case, and the compiled density cannot do that.
  const double upkeep = cost(restricted, 0);
  if (cost(restricted, evaluations) <= cost({true}, evaluations) + upkeep) return restricted;
  restricted.is_whole = true;
  return restricted;
}

bool ResidualPlanner::claim(const Dependents& dependents, bool reads_everything) {
  const auto is_claimed = [&](int claim) { return claim == run_; };
  const bool joins =
      !run_is_closed_ && !reads_everything &&
      std::ranges::none_of(dependents.terms, is_claimed,
                           [&](std::int32_t term) { return term_claims_[term]; }) &&
      std::ranges::none_of(dependents.readings, is_claimed,
                           [&](Reading each) { return node_claims_[each.node]; }) &&
      std::ranges::none_of(dependents.inputs, is_claimed, [&](NodeId input) { return node_claims_[input]; });
  if (!joins) ++run_;
  run_is_closed_ = reads_everything;
  for (const std::int32_t term : dependents.terms) term_claims_[term] = run_;
  for (const Reading& reading : dependents.readings) node_claims_[reading.node] = run_;
  for (const NodeId input : dependents.inputs) node_claims_[input] = run_;
  return joins;
}

void ResidualPlanner::connect(Plan& plan) {
  std::vector<bool> is_read(graph().nodes.size());
  const auto mark = [&](std::vector<NodeId>& reads) {
    for (const NodeId node : std::exchange(reads, {})) is_read[node] = true;
  };
  const auto is_needed = [&](const ResidualPlan& residual) {
    return residual.is_restricted() ||
           std::ranges::any_of(residual.restriction->outputs,
                               [&](const auto& output) -> bool { return is_read[output.node]; });
  };
  for (BlockPlan& block : plan.blocks) {
    std::visit(
        [&](auto& moves) {
          if constexpr (requires { moves.form; }) mark(moves.form.reads);
        },
        block.moves);
  }
  // A restriction that is needed only for its outputs makes its own reads needed in turn.
  for (bool changed = true; std::exchange(changed, false);) {
    for_each_residual(plan, [&](ResidualPlan& residual) {
      if (!residual.restriction || residual.restriction->reads.empty() || !is_needed(residual)) return;
      mark(residual.restriction->reads);
      changed = true;
    });
  }

  const auto trim = [&](Restriction& restriction) {
    std::erase_if(restriction.outputs,
                  [&](const Restriction::Computed& output) { return !is_read[output.node]; });
    restriction.outputs.shrink_to_fit();
    plan.scratch_size = std::max<std::size_t>(plan.scratch_size, restriction.scratch_size);
  };
  for_each_residual(plan, [&](ResidualPlan& residual) {
    if (residual.restriction && !is_needed(residual)) residual.restriction.reset();
    if (residual.restriction) trim(*residual.restriction);
  });
  plan.node_count = graph().nodes.size();
  const auto is_whole = [](const BlockPlan& block) {
    return std::visit([](const auto& moves) { return moves.residual.is_whole; }, block.moves);
  };
  if (std::ranges::all_of(plan.blocks, is_whole) &&
      std::find(is_read.begin(), is_read.end(), true) == is_read.end())
    return;
  plan.refresh = restrictor_.whole();
  trim(*plan.refresh);
}

}  // namespace gssm::runtime
