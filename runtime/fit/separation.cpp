#include "runtime/fit/separation.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cstdint>
#include <limits>
#include <map>
#include <utility>

#include "runtime/plan/expansion.hpp"
#include "runtime/plan/restrictor.hpp"

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;

/// What a node depends on, as a set of bits.
using Dependence = std::uint8_t;
constexpr Dependence on_estimated = 1;
constexpr Dependence on_sampled = 2;
constexpr Dependence separable = on_estimated | on_sampled;
constexpr Dependence entangled = separable | 4;

/// How many times larger than the graph its expansion may be.
constexpr std::size_t max_growth = 16;
constexpr std::size_t always_affordable = 1'000'000;

/// Gives the graph a new root, whose first terms have no factor that depends on both kinds of input.
///
/// A node that does is written as its value at the reference, plus weights times departures. A departure is
/// how far a product of estimated nodes is from the reference. Values and weights are frozen nodes, which are
/// computed once for each draw and then stand still.
class Separator {
 public:
  Separator(terms::Graph& graph, const std::vector<bool>& is_estimated)
      : graph_(graph), terms_(std::exchange(graph.nodes.back().polynomial, {})), room_(terms_.size()) {
    for (const bool estimated : is_estimated) dependences_.push_back(estimated ? on_estimated : on_sampled);
    for (NodeId id = graph_.inputs.count; id <= graph_.root(); ++id) {
      dependences_.push_back(dependence_of(graph_.nodes[id]));
      room_ += graph_.nodes[id].polynomial.size();
    }
    room_ = max_growth * room_ + always_affordable;
  }

  /// Returns the number of separated terms.
  std::size_t run(Separation& result) {
    define_needed_nodes();
    std::map<int, Polynomial> by_site;
    Polynomial averaged;
    Polynomial rest;
    for (const Monomial& term : terms_) {
      if ((dependence_of(term) & on_estimated) == 0) continue;
      (dependence_of(term) == entangled ? rest
       : has_definition(term)           ? by_site[term.site]
                                        : averaged)
          .push_back(term);
    }
    for (const auto& [site, group] : by_site) {
      const std::optional<Polynomial> expanded = expand_within_room(group);
      std::ranges::copy(expanded ? *expanded : group, std::back_inserter(expanded ? averaged : rest));
    }

    append({Kind::Sum}, separable);
    result.nodes = Restrictor(graph_).whole();
    result.node_count = graph_.nodes.size();
    for (const NodeId id : frozen_) graph_.nodes[id] = {};
    const std::size_t count = averaged.size();
    averaged.insert(averaged.end(), rest.begin(), rest.end());
    graph_.nodes.back().polynomial = std::move(averaged);
    return count;
  }

  [[nodiscard]] const std::vector<Dependence>& dependences() const { return dependences_; }

 private:
  /// By departure.
  using Weights = std::map<NodeId, Polynomial>;

  [[nodiscard]] Dependence dependence_of(const Monomial& monomial) const {
    Dependence all = 0;
    for (const NodeId factor : monomial.factors) all |= dependences_[factor];
    return all;
  }

  [[nodiscard]] Dependence dependence_of(const terms::Node& node) const {
    Dependence all = 0;
    terms::for_each_operand(node, [&](NodeId operand) { all |= dependences_[operand]; });
    const bool is_choice = node.kind == Kind::Select && dependences_[node.arguments[0]] == on_sampled;
    return all == separable && node.kind != Kind::Sum && !is_choice ? entangled : all;
  }

  [[nodiscard]] bool has_definition(const Monomial& monomial) const {
    return std::any_of(monomial.factors.begin(), monomial.factors.end(),
                       [&](NodeId factor) { return dependences_[factor] == separable; });
  }

  NodeId append(terms::Node node, Dependence dependence) {
    graph_.nodes.push_back(std::move(node));
    dependences_.push_back(dependence);
    return graph_.root();
  }

  NodeId freeze(terms::Node node) { return frozen_.emplace_back(append(std::move(node), on_sampled)); }
  NodeId freeze(Polynomial polynomial) { return freeze({Kind::Sum, 0, 0, 0, std::move(polynomial)}); }

  NodeId departure_of(const Factors& product) {
    if (const auto found = departures_.find(product); found != departures_.end()) return found->second;
    const NodeId reference = freeze({{1, product}});
    const NodeId departure = append({Kind::Sum, 0, 0, 0, {{1, product}, {-1, {reference}}}}, on_estimated);
    // A departure is zero at the reference, and so is its own.
    return departures_[product] = departures_[{departure}] = departure;
  }

  std::optional<Polynomial> expand_within_room(const Polynomial& polynomial) {
    std::optional<Polynomial> expanded = expand(polynomial, definitions_, room_);
    // Failures must not each take the whole time.
    room_ -= expanded ? expanded->size() : room_ / 4;
    return expanded;
  }

  std::optional<Weights> weights_of(const Polynomial& polynomial) {
    const std::optional<Polynomial> expanded = expand_within_room(polynomial);
    if (!expanded) return std::nullopt;
    Weights weights;
    for (const Monomial& monomial : *expanded) {
      Factors estimated;
      Monomial weight{monomial.coefficient};
      for (const NodeId factor : monomial.factors)
        (dependences_[factor] == on_estimated ? estimated : weight.factors).push_back(factor);
      if (!estimated.empty()) weights[departure_of(estimated)].push_back(weight);
    }
    return weights;
  }

  /// The weights are chosen, not multiplied by the condition, since those of the other arm may be NaN.
  std::optional<Weights> weights_of_choice(std::vector<NodeId> arguments) {
    std::optional<Weights> if_true = weights_of({{1, {arguments[1]}}});
    std::optional<Weights> if_false = weights_of({{1, {arguments[2]}}});
    if (!if_true || !if_false) return std::nullopt;
    for (const auto& entry : *if_false) if_true->try_emplace(entry.first);
    for (auto& [departure, weight] : *if_true) {
      arguments[1] = freeze(std::move(weight));
      arguments[2] = freeze(std::move((*if_false)[departure]));
      weight = {{1, {freeze({Kind::Select, 0, 0, 0, {}, arguments})}}};
    }
    return if_true;
  }

  bool define(NodeId id) {
    const terms::Node node = graph_.nodes[id];
    if (dependence_of(node) == entangled) return false;
    std::optional<Weights> weights =
        node.kind == Kind::Sum ? weights_of(node.polynomial) : weights_of_choice(node.arguments);
    if (!weights) return false;
    Polynomial definition{{1, {freeze({{1, {id}}})}}};
    for (auto& [departure, weight] : *weights) {
      const bool is_plain = weight.size() == 1 && weight[0].factors.size() <= 1;
      definition.push_back(is_plain ? weight[0] : Monomial{1, {freeze(std::move(weight))}});
      definition.back().factors.push_back(departure);
    }
    definitions_.emplace(id, std::move(definition));
    return true;
  }

  void define_needed_nodes() {
    const NodeId count = graph_.root();
    std::vector<bool> is_needed(count);
    const auto need = [&](NodeId id) { is_needed[id] = dependences_[id] == separable; };
    for (const Monomial& term : terms_) {
      if (dependence_of(term) == separable) std::for_each(term.factors.begin(), term.factors.end(), need);
    }
    for (NodeId id = count; id-- > 0;) {
      if (is_needed[id]) terms::for_each_operand(graph_.nodes[id], need);
    }
    for (NodeId id = 0; id < count; ++id) {
      if (is_needed[id] && !define(id)) dependences_[id] = entangled;
    }
  }

  terms::Graph& graph_;
  Polynomial terms_;
  std::size_t room_;
  std::vector<Dependence> dependences_;  // By node.
  Definitions definitions_;
  std::map<Factors, NodeId> departures_;
  std::vector<NodeId> frozen_;
};

/// Which of the two restrictions read a node, as a set of bits.
using Use = std::uint8_t;
constexpr Use in_averaged = 1;
constexpr Use in_entangled = 2;

std::vector<Use> find_uses(const terms::Graph& graph, const std::vector<Dependence>& dependences,
                           std::size_t averaged_terms) {
  std::vector<Use> uses(graph.nodes.size());
  const Polynomial& terms = graph.nodes.back().polynomial;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (const NodeId factor : terms[i].factors)
      uses[factor] |= i < averaged_terms ? in_averaged : in_entangled;
  }
  constexpr double largest = std::numeric_limits<double>::max();
  for (const terms::Condition& condition : graph.conditions) {
    const Dependence dependence = dependences[condition.node];
    // That a node be finite is no reason to keep the draws.
    const bool bounds = condition.lowest > -largest || condition.highest < largest;
    if (dependence == on_estimated) uses[condition.node] |= in_averaged;
    if (dependence >= separable && bounds) uses[condition.node] |= in_entangled;
  }
  for (NodeId id = graph.root(); id-- > 0;)
    terms::for_each_operand(graph.nodes[id], [&](NodeId operand) { uses[operand] |= uses[id]; });
  return uses;
}

/// The estimated inputs, in sets that no term or condition joins.
std::vector<std::vector<NodeId>> independent_sets(const terms::Graph& graph,
                                                  const std::vector<Dependence>& dependences,
                                                  const std::vector<Use>& uses) {
  boost::disjoint_sets_with_storage<> sets(graph.nodes.size());
  const auto changes = [&](NodeId id) { return (dependences[id] & on_estimated) != 0; };
  for (NodeId id = 0; id < graph.root(); ++id) {
    if (!changes(id)) continue;
    if (const terms::Part* part = graph.inputs.part_of(id)) sets.union_set(id, part->first);
    terms::for_each_operand(graph.nodes[id], [&](NodeId operand) {
      if (uses[id] != 0 && changes(operand)) sets.union_set(id, operand);
    });
  }
  for (const Monomial& term : graph.nodes.back().polynomial) {
    const NodeId* first = std::find_if(term.factors.begin(), term.factors.end(), changes);
    for (const NodeId factor : term.factors) {
      if (changes(factor)) sets.union_set(*first, factor);
    }
  }
  std::map<std::size_t, std::size_t> positions;
  std::vector<std::vector<NodeId>> result;
  for (NodeId input = 0; input < graph.inputs.count; ++input) {
    if (!changes(input)) continue;
    const auto [entry, is_new] = positions.try_emplace(sets.find_set(input), result.size());
    (is_new ? result.emplace_back() : result[entry->second]).push_back(input);
  }
  return result;
}

}  // namespace

Separation separate(terms::Graph graph, const std::vector<bool>& is_estimated) {
  Separation result;
  Separator separator(graph, is_estimated);
  const std::size_t averaged_terms = separator.run(result);
  const std::vector<Use> uses = find_uses(graph, separator.dependences(), averaged_terms);
  Readers readers(graph);
  Restrictor restrictor(graph);
  for (std::vector<NodeId>& inputs : independent_sets(graph, separator.dependences(), uses)) {
    const Dependents all = readers.dependents(inputs);
    const auto used = [&](Use use) {
      Dependents some = all;
      std::erase_if(some.readings, [&](Reading reading) { return (uses[reading.node] & use) == 0; });
      std::erase_if(some.terms,
                    [&](std::size_t term) { return (term < averaged_terms) != (use == in_averaged); });
      return some;
    };
    SeparatedTerms& part = result.parts.emplace_back();
    part.inputs = std::move(inputs);
    part.averaged = restrictor.restrict(used(in_averaged));
    if (const Dependents rest = used(in_entangled); rest.size() > 0)
      part.entangled = restrictor.restrict(rest);
  }
  return result;
}

}  // namespace gssm::runtime
