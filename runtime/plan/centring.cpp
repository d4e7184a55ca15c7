#include "runtime/plan/centring.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Graph;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;
using Pair = Substitution::Replacement;  // A member, and the sum that takes its place.

constexpr std::size_t min_pairs = 8;
constexpr NodeId none = -1;
/// Solving for a member whose scale is more extreme than this would lose its digits.
constexpr double max_log_scale = 18;

/// The coordinate that a monomial multiplies by computed values alone, if there is one.
NodeId scaled_coordinate(const Graph& graph, const Monomial& monomial,
                         const std::vector<bool>& is_coordinate) {
  const terms::Factors& factors = monomial.factors;
  const bool is_scaled =
      factors.size() > 1 && factors[0] < graph.inputs.count && factors[1] >= graph.inputs.count;
  return is_scaled && is_coordinate[factors[0]] ? factors[0] : none;
}

/// Peels a triangular system from its end: a coordinate that only one free sum scales takes that sum.
std::vector<Pair> match(const Graph& graph, const std::vector<bool>& is_coordinate) {
  std::vector<std::vector<NodeId>> sums(graph.inputs.count);
  for (NodeId id = graph.inputs.count; id < graph.root(); ++id) {
    for (const Monomial& monomial : graph.nodes[id].polynomial) {
      const NodeId scaled = scaled_coordinate(graph, monomial, is_coordinate);
      if (scaled != none && (sums[scaled].empty() || sums[scaled].back() != id)) sums[scaled].push_back(id);
    }
  }
  std::vector<NodeId> queue;
  for (NodeId input = 0; input < graph.inputs.count; ++input) {
    if (sums[input].size() == 1) queue.push_back(input);
  }
  std::vector<Pair> pairs;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    if (sums[queue[next]].empty()) continue;
    const NodeId sum = sums[queue[next]].front();
    pairs.push_back({queue[next], sum});
    for (const Monomial& monomial : graph.nodes[sum].polynomial) {
      const NodeId scaled = scaled_coordinate(graph, monomial, is_coordinate);
      if (scaled == none) continue;
      const auto found = std::ranges::lower_bound(sums[scaled], sum);
      if (found == sums[scaled].end() || *found != sum) continue;
      sums[scaled].erase(found);
      if (sums[scaled].size() == 1) queue.push_back(scaled);
    }
  }
  return pairs;
}

/// By node: whether one of these sums depends on it.
std::vector<bool> beneath(const Graph& graph, const std::vector<Pair>& pairs) {
  std::vector<bool> is_beneath(graph.nodes.size());
  for (const Pair& pair : pairs) is_beneath[pair.node] = true;
  for (NodeId id = graph.root(); id >= graph.inputs.count; --id) {
    if (is_beneath[id])
      terms::for_each_operand(graph.nodes[id], [&](NodeId operand) { is_beneath[operand] = true; });
  }
  return is_beneath;
}

/// Those whose sums depend on more members than their own.
std::vector<Pair> coupled(const Graph& graph, std::vector<Pair> pairs) {
  std::vector<bool> follows_member(graph.nodes.size());
  for (const Pair& pair : pairs) follows_member[pair.input] = true;
  const auto follows_other = [&](NodeId id, NodeId own) {
    bool follows = false;
    terms::for_each_operand(graph.nodes[id], [&](NodeId operand) {
      follows = follows || (operand != own && follows_member[operand]);
    });
    return follows;
  };
  for (NodeId id = graph.inputs.count; id < graph.root(); ++id) follows_member[id] = follows_other(id, none);
  std::erase_if(pairs, [&](const Pair& pair) { return !follows_other(pair.node, pair.input); });
  return pairs;
}

bool is_acyclic(const Graph& graph) {
  std::vector<int> readers(graph.nodes.size());
  for (const terms::Node& node : graph.nodes)
    terms::for_each_operand(node, [&](NodeId id) { ++readers[id]; });
  std::vector<NodeId> unread;
  for (NodeId id = 0; id < std::ssize(readers); ++id) {
    if (readers[id] == 0) unread.push_back(id);
  }
  for (std::size_t next = 0; next < unread.size(); ++next) {
    terms::for_each_operand(graph.nodes[unread[next]], [&](NodeId id) {
      if (--readers[id] == 0) unread.push_back(id);
    });
  }
  return unread.size() == graph.nodes.size();
}

void log_abs(int count, double* results, const double* const* arguments) {
  for (int i = 0; i < count; ++i) results[i] = std::log(std::abs(arguments[0][i]));
}

/// Turns each sum = scale * member + rest into member = (sum - rest) / scale, with the sum as the input.
class Inversion {
 public:
  Inversion(Graph original, const std::vector<Pair>& pairs)
      : graph(std::move(original)),
        root(graph.root()),
        names_(graph.nodes.size()),
        quotients_(graph.inputs.count) {
    std::iota(names_.begin(), names_.end(), 0);
    graph.primitives.push_back({"log", {log_abs, nullptr}});
    for (const Pair& pair : pairs) invert(pair);
    for (NodeId id = graph.inputs.count; id <= root; ++id) rename(graph.nodes[id]);
    for (const NodeId id : unnamed_) rename(graph.nodes[id]);
    for (terms::Condition& condition : graph.conditions) condition.node = names_[condition.node];
    for (const Pair& pair : pairs)
      graph.nodes[quotients_[pair.input][0]].polynomial.push_back({1, {pair.input}});
    terms::normalise(log_jacobian, graph);
  }

  Graph graph;  ///< Its nodes are out of order.
  NodeId root;
  std::vector<Pair> members;
  Polynomial log_jacobian;
  std::vector<terms::Condition> domain;

 private:
  NodeId add(terms::Node node) {
    graph.nodes.push_back(std::move(node));
    return static_cast<NodeId>(graph.nodes.size()) - 1;
  }

  /// The reciprocal of a scale. Its logarithm is the next node.
  NodeId reciprocal_of(const Polynomial& scale, int site) {
    std::vector<std::pair<double, terms::Factors>> key;
    for (const Monomial& monomial : scale) key.emplace_back(monomial.coefficient, monomial.factors);
    const auto [entry, is_new] = reciprocals_.try_emplace(std::move(key));
    if (!is_new) return entry->second;
    unnamed_.push_back(add({Kind::Sum, 0, site, 0, scale}));
    entry->second = add({Kind::Reciprocal, 0, site, 0, {}, {unnamed_.back()}});
    const int primitive = static_cast<int>(graph.primitives.size()) - 1;
    const NodeId logarithm = add({Kind::Primitive, primitive, site, 0, {}, {unnamed_.back()}});
    domain.push_back({logarithm, -max_log_scale, max_log_scale, site});
    return entry->second;
  }

  void invert(const Pair& pair) {
    terms::Node distance = std::exchange(graph.nodes[pair.node], {Kind::Sum});
    const int site = distance.site;
    Polynomial scale;
    for (const Monomial& monomial : std::exchange(distance.polynomial, {})) {
      terms::Factors others;
      for (const NodeId factor : monomial.factors) {
        if (factor != pair.input) others.push_back(factor);
      }
      if (others.size() + 1 == monomial.factors.size()) {
        scale.push_back({monomial.coefficient, others, site});
      } else {
        distance.polynomial.push_back({-monomial.coefficient, monomial.factors, site});
      }
    }
    const NodeId reciprocal = reciprocal_of(scale, site);
    log_jacobian.push_back({-1, {reciprocal + 1}, site});
    unnamed_.push_back(add(std::move(distance)));
    quotients_[pair.input] = {unnamed_.back(), reciprocal};
    names_[pair.node] = pair.input;
    names_[pair.input] = add({Kind::Sum, 0, site, 0, {{1, quotients_[pair.input], site}}});
    members.push_back({pair.input, names_[pair.input]});
  }

  /// Writing a member as its two factors lets its square be seen as a quadratic in the sums.
  void rename(terms::Node& node) {
    for (NodeId& argument : node.arguments) argument = names_[argument];
    for (Monomial& monomial : node.polynomial) {
      int room = terms::max_traced_degree - monomial.factors.size();
      for (const NodeId factor : std::exchange(monomial.factors, {})) {
        const bool is_member = factor < graph.inputs.count && !quotients_[factor].empty();
        monomial.factors.append(is_member && room-- > 0 ? quotients_[factor]
                                                        : terms::Factors{names_[factor]});
      }
    }
  }

  std::vector<NodeId> names_;              // By original node: what now has its value.
  std::vector<terms::Factors> quotients_;  // By member: the distance, and the reciprocal of the scale.
  std::vector<NodeId> unnamed_;            // New nodes that are written in the original names.
  std::map<std::vector<std::pair<double, terms::Factors>>, NodeId> reciprocals_;
};

Substitution substitution_in(Graph graph, Polynomial log_jacobian, std::vector<terms::Condition> domain,
                             const std::vector<Pair>& pairs) {
  graph.conditions = std::move(domain);
  graph.nodes.push_back({Kind::Sum, 0, 0, 0, std::move(log_jacobian)});
  const NodeId root = graph.root();
  return {std::move(graph), root, pairs};
}

}  // namespace

std::optional<Centring> find_centring(const Graph& graph, const std::vector<bool>& is_coordinate) {
  std::vector<Pair> pairs = match(graph, is_coordinate);
  if (pairs.size() < min_pairs) return std::nullopt;
  const std::vector<bool> is_coupled = beneath(graph, coupled(graph, pairs));
  std::erase_if(pairs, [&](const Pair& pair) { return !is_coupled[pair.input]; });
  if (pairs.size() < min_pairs) return std::nullopt;
  std::ranges::sort(pairs, {}, &Pair::input);

  Inversion inversion(graph, pairs);
  Graph& centred = inversion.graph;
  if (!is_acyclic(centred)) return std::nullopt;
  auto substitutions = std::make_shared<const Substitutions>(
      Substitutions{substitution_in(graph, {}, {}, pairs),
                    substitution_in(centred, inversion.log_jacobian, inversion.domain, inversion.members)});
  std::ranges::copy(inversion.log_jacobian, std::back_inserter(centred.nodes[inversion.root].polynomial));
  std::ranges::copy(inversion.domain, std::back_inserter(centred.conditions));
  // The compiled density is in the model's own coordinates.
  centred.compiled_cost = std::numeric_limits<float>::max();

  const std::vector<bool> is_involved = beneath(graph, pairs);
  std::vector<Centring::Role> roles(graph.inputs.count, Centring::Role::Other);
  for (NodeId input = 0; input < graph.inputs.count; ++input) {
    if (is_involved[input] && is_coordinate[input]) roles[input] = Centring::Role::Hyperparameter;
  }
  for (const Pair& pair : pairs) roles[pair.input] = Centring::Role::Member;
  return Centring{terms::pruned(std::move(centred), inversion.root), std::move(roles),
                  std::move(substitutions)};
}

}  // namespace gssm::runtime
