#include "gssm/model/term_graph.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace gssm::terms {
namespace {

constexpr double largest = std::numeric_limits<double>::max();

bool by_factors(const Monomial& a, const Monomial& b) { return a.factors < b.factors; }

void sort(Polynomial& polynomial) {
  for (Monomial& monomial : polynomial) monomial.factors.sort();
  if (!std::is_sorted(polynomial.begin(), polynomial.end(), by_factors)) {
    std::stable_sort(polynomial.begin(), polynomial.end(), by_factors);
  }
}

std::vector<Condition> merged(std::vector<Condition> conditions, NodeId input_count) {
  std::stable_sort(conditions.begin(), conditions.end(),
                   [](const Condition& a, const Condition& b) { return a.node < b.node; });
  std::vector<Condition> result;
  for (const Condition& condition : conditions) {
    // Inputs are always finite.
    if (condition.node < input_count && condition.lowest <= -largest && condition.highest >= largest)
      continue;
    if (result.empty() || result.back().node != condition.node) result.push_back(condition);
    result.back().lowest = std::max(result.back().lowest, condition.lowest);
    result.back().highest = std::min(result.back().highest, condition.highest);
  }
  return result;
}

/// The nodes that `tops` read, each after its operands. It keeps its own stack, since chains can be very
/// long.
std::vector<NodeId> reached_from(const Graph& graph, const std::vector<NodeId>& tops) {
  enum class Mark : std::uint8_t { New, Open, Done };
  std::vector<Mark> marks(graph.nodes.size(), Mark::New);
  std::vector<NodeId> order;
  for (NodeId input = 0; input < graph.inputs.count; ++input) {
    marks[input] = Mark::Done;
    order.push_back(input);
  }
  std::vector<NodeId> stack(tops.rbegin(), tops.rend());
  while (!stack.empty()) {
    const NodeId top = stack.back();
    if (marks[top] == Mark::New) {
      marks[top] = Mark::Open;
      const std::ptrdiff_t before = std::ssize(stack);
      for_each_operand(graph.nodes[top], [&](NodeId operand) {
        if (marks[operand] == Mark::New) stack.push_back(operand);
      });
      std::reverse(stack.begin() + before, stack.end());
      continue;
    }
    if (marks[top] == Mark::Open) order.push_back(top);
    marks[top] = Mark::Done;
    stack.pop_back();
  }
  return order;
}

}  // namespace

Inputs::Inputs(std::size_t positions, std::vector<Part> manifolds, std::vector<Integer> whole_numbers)
    : state_size(static_cast<NodeId>(positions)),
      parts(std::move(manifolds)),
      integers(std::move(whole_numbers)),
      owners_(positions, -1) {
  for (std::int32_t i = 0; i < std::ssize(parts); ++i) {
    Part& part = parts[i];
    std::fill_n(owners_.begin() + part.first, part.size(), i);
    if (part.constraint != Constraint::Spd) continue;
    part.inverse = static_cast<NodeId>(owners_.size());
    owners_.insert(owners_.end(), part.size() + 1, i);
  }
  count = static_cast<NodeId>(owners_.size());
}

double cost::routine(const RoutineCall& call) {
  double entries = call.result.size();
  for (const Shape& operand : call.operands) entries += operand.size();
  return 5 + 0.25 * entries * call.operands.front().rows;
}

void normalise(Polynomial& polynomial, Graph& graph) {
  sort(polynomial);
  auto kept = polynomial.begin();
  for (auto next = polynomial.begin(); next != polynomial.end();) {
    Monomial sum = *next;
    while (++next != polynomial.end() && next->factors == sum.factors) sum.coefficient += next->coefficient;
    if (sum.coefficient != 0) {
      *kept++ = sum;
      continue;
    }
    for (const NodeId factor : sum.factors) {
      const bool is_repeat = !graph.conditions.empty() && graph.conditions.back().node == factor &&
                             graph.conditions.back().highest == largest &&
                             graph.conditions.back().lowest == -largest;
      if (factor >= graph.inputs.count && !is_repeat)
        graph.conditions.push_back({factor, -largest, largest, sum.site});
    }
  }
  polynomial.erase(kept, polynomial.end());
}

Graph pruned(Graph graph, NodeId root) {
  graph.conditions = merged(std::move(graph.conditions), graph.inputs.count);
  std::vector<NodeId> tops;
  for (const Condition& condition : graph.conditions) tops.push_back(condition.node);
  tops.push_back(root);

  std::vector<NodeId> renamed(graph.nodes.size());
  std::vector<Node> nodes;
  const std::vector<NodeId> order = reached_from(graph, tops);
  nodes.reserve(order.size());
  for (const NodeId id : order) {
    renamed[id] = static_cast<NodeId>(nodes.size());
    Node& node = nodes.emplace_back(std::move(graph.nodes[id]));
    for (NodeId& argument : node.arguments) argument = renamed[argument];
    for (Monomial& monomial : node.polynomial) {
      for (NodeId& factor : monomial.factors) factor = renamed[factor];
    }
    sort(node.polynomial);
  }
  for (Condition& condition : graph.conditions) condition.node = renamed[condition.node];
  graph.nodes = std::move(nodes);
  return graph;
}

}  // namespace gssm::terms
