#include "compiler/optimise/factor.hpp"

#include <array>
#include <bit>
#include <optional>
#include <unordered_map>
#include <utility>

namespace gssm::compiler {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using Form = Tape::Form;

std::size_t hash_of(const terms::Node& node) {
  std::size_t hash = terms::mix(static_cast<std::size_t>(node.kind), node.index);
  for (const NodeId argument : node.arguments) hash = terms::mix(hash, argument);
  for (const Monomial& monomial : node.polynomial) {
    hash = terms::mix(hash + terms::FactorsHash()(monomial.factors),
                      std::bit_cast<std::uint64_t>(monomial.coefficient));
  }
  return hash;
}

bool are_equal(const terms::Node& a, const terms::Node& b) {
  return a.kind == b.kind && a.index == b.index && a.arguments == b.arguments &&
         std::ranges::equal(a.polynomial, b.polynomial, [](const Monomial& x, const Monomial& y) {
           return x.coefficient == y.coefficient && x.factors == y.factors;
         });
}

class Factoring {
 public:
  explicit Factoring(Tape& tape)
      : tape_(tape),
        entries_(tape.entries()),
        graph_(tape.graph()),
        uses_(entries_.size()),
        sites_(entries_.size(), not_a_node),
        ids_(entries_.size()) {}

  terms::Graph run() && {
    measure();
    terms::Node root{Kind::Sum};
    for (const Tape::Term& term : tape_.terms()) flatten(term.value, term.site, root.polynomial);
    std::vector<terms::Condition> conditions = std::exchange(graph_.conditions, {});
    for (const terms::Condition& condition : conditions) keep(condition.node, condition.site);

    // Going down, each node finds the nodes that it reads. Going up, each is given its place in the graph.
    std::vector<std::pair<NodeId, terms::Node>> nodes;
    for (auto id = static_cast<NodeId>(entries_.size()) - 1; id >= graph_.inputs.count; --id) {
      if (sites_[id] != not_a_node) nodes.emplace_back(id, node_of(id));
    }
    graph_.nodes.resize(graph_.inputs.count);
    for (NodeId input = 0; input < graph_.inputs.count; ++input) ids_[input] = input;
    known_.reserve(nodes.size());
    for (; !nodes.empty(); nodes.pop_back())
      ids_[nodes.back().first] = intern(renamed(std::move(nodes.back().second)));

    for (terms::Condition& condition : conditions) {
      condition.node = ids_[condition.node];
      graph_.conditions.push_back(condition);
    }
    graph_.nodes.push_back(renamed(std::move(root)));
    const NodeId top = graph_.root();
    return terms::pruned(std::move(graph_), top);
  }

 private:
  static constexpr int not_a_node = -1;
  struct Pending {
    NodeId entry;
    Monomial multiplier;
  };

  /// Counts the live uses of each entry, and the terms that each sum would bring.
  void measure() {
    const auto use = [&](NodeId id) {
      if (id != Traced::none) ++uses_[id];
    };
    for (const Tape::Term& term : tape_.terms()) use(term.value.entry);
    for (const terms::Condition& condition : graph_.conditions) use(condition.node);
    for (std::size_t id = entries_.size(); id-- > 0;) {
      if (uses_[id] == 0) continue;
      use(entries_[id].a.entry);
      use(entries_[id].b.entry);
      for (const NodeId argument : tape_.arguments_of(entries_[id])) use(argument);
    }
    lengths_.assign(entries_.size(), 1);
    const auto length = [&](Traced value) {
      return value.is_constant() || uses_[value.entry] > 1 ? 1 : lengths_[value.entry];
    };
    for (std::size_t id = 0; id < entries_.size(); ++id) {
      const Tape::Entry& entry = entries_[id];
      if (entry.form == Form::Sum) lengths_[id] = length(entry.a) + length(entry.b);
      if (entry.form == Form::Product) lengths_[id] = std::max(length(entry.a), length(entry.b));
    }
  }

  void keep(NodeId id, int site) {
    if (sites_[id] == not_a_node) sites_[id] = site;
  }

  /// Adds an entry to a product. `spread` is the longest sum met so far that is read only here.
  void gather(NodeId id, bool is_private, int room, Factors& factors, NodeId& spread) {
    const Tape::Entry& entry = entries_[id];
    is_private = is_private && uses_[id] == 1;
    if (entry.form == Form::Product && room >= 2)
      return gather_product(entry, is_private, room, factors, spread);
    if (entry.form == Form::Sum && is_private &&
        (spread == Traced::none || lengths_[id] > lengths_[spread])) {
      std::swap(id, spread);
    }
    if (id != Traced::none) factors.push_back(id);
  }

  /// Takes at most `room` factors, of which the spread sum is one.
  void gather_product(const Tape::Entry& product, bool is_private, int room, Factors& factors,
                      NodeId& spread) {
    const auto taken = [&] { return factors.size() + (spread != Traced::none ? 1 : 0); };
    const int limit = taken() + room;
    gather(product.a.entry, is_private, room - 1, factors, spread);
    gather(product.b.entry, is_private, limit - taken(), factors, spread);
  }

  void emit(const Monomial& monomial, terms::Polynomial& polynomial) {
    for (const NodeId factor : monomial.factors) keep(factor, monomial.site);
    polynomial.push_back(monomial);
  }

  /// Writes `multiplier` times an entry. `is_top` opens up an entry although others read it too.
  void open(NodeId id, Monomial multiplier, bool is_top, terms::Polynomial& polynomial) {
    const Tape::Entry& entry = entries_[id];
    const bool is_private = is_top || uses_[id] == 1;
    const int room = terms::max_traced_degree - multiplier.factors.size();
    if (entry.form == Form::Sum && is_private) {
      for (const Traced part : {entry.b, entry.a}) {
        if (part.is_constant()) continue;
        pending_.push_back(
            {part.entry, {multiplier.coefficient * part.scale, multiplier.factors, multiplier.site}});
      }
      multiplier.coefficient *= entry.constant;
      if (entry.constant != 0) emit(multiplier, polynomial);
      return;
    }
    NodeId spread = Traced::none;
    if (entry.form == Form::Product && room >= 2) {
      gather_product(entry, is_private, room, multiplier.factors, spread);
    } else {
      multiplier.factors.push_back(id);
    }
    if (spread == Traced::none) return emit(multiplier, polynomial);
    pending_.push_back({spread, multiplier});
  }

  void drain(terms::Polynomial& polynomial) {
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      open(next.entry, next.multiplier, false, polynomial);
    }
  }

  void flatten(Traced value, int site, terms::Polynomial& polynomial) {
    if (value.is_constant()) {
      const bool follows_constant = !polynomial.empty() && polynomial.back().factors.empty();
      (follows_constant ? polynomial.back() : polynomial.emplace_back()).coefficient += value.scale;
      return;
    }
    open(value.entry, {value.scale, {}, site}, false, polynomial);
    drain(polynomial);
  }

  terms::Node node_of(NodeId id) {
    const Tape::Entry& entry = entries_[id];
    terms::Node node{entry.form == Form::Node ? entry.kind : Kind::Sum, entry.index, sites_[id],
                     entry.family};
    if (entry.form != Form::Node) {
      open(id, {1, {}, node.site}, true, node.polynomial);
      drain(node.polynomial);
    }
    for (const NodeId argument : tape_.arguments_of(entry)) {
      keep(argument, node.site);
      node.arguments.push_back(argument);
    }
    return node;
  }

  terms::Node renamed(terms::Node node) {
    for (NodeId& argument : node.arguments) argument = ids_[argument];
    for (Monomial& monomial : node.polynomial) {
      for (NodeId& factor : monomial.factors) factor = ids_[factor];
    }
    terms::normalise(node.polynomial, graph_);
    return node;
  }

  [[nodiscard]] std::optional<double> constant_of(NodeId id) const {
    const terms::Node& node = graph_.nodes[id];
    if (node.kind != Kind::Sum || node.polynomial.size() > 1) return std::nullopt;
    if (node.polynomial.empty()) return 0;
    return node.polynomial[0].factors.empty() ? std::optional(node.polynomial[0].coefficient) : std::nullopt;
  }

  /// Values that only now turn out to be equal leave constants, as in the check that a matrix is symmetric.
  [[nodiscard]] std::optional<double> folded(const terms::Node& node) const {
    if (node.arguments.empty() || node.arguments.size() > 2) return std::nullopt;
    const std::optional<double> a = constant_of(node.arguments.front());
    const std::optional<double> b = constant_of(node.arguments.back());
    if (!a || !b) return std::nullopt;
    if (node.kind == Kind::Equal || node.kind == Kind::NotEqual)
      return (*a == *b) == (node.kind == Kind::Equal) ? 1 : 0;
    if (node.kind != Kind::Primitive) return std::nullopt;
    const std::array operands{&*a, &*b};
    double result = 0;
    graph_.primitives[node.index].code.each(1, &result, operands.data());
    return result;
  }

  NodeId intern(terms::Node node) {
    if (const auto condition = node.kind == Kind::Select ? constant_of(node.arguments[0]) : std::nullopt)
      return node.arguments[*condition != 0 ? 1 : 2];
    if (const std::optional<double> value = folded(node)) node = {Kind::Sum, 0, node.site, 0, {{*value}}};
    if (node.polynomial.size() == 1 && node.polynomial[0].coefficient == 1 &&
        node.polynomial[0].factors.size() == 1) {
      return node.polynomial[0].factors[0];
    }
    const auto [found, is_new] = known_.try_emplace(hash_of(node), static_cast<NodeId>(graph_.nodes.size()));
    if (!is_new && are_equal(graph_.nodes[found->second], node)) return found->second;
    graph_.nodes.push_back(std::move(node));
    return graph_.root();
  }

  const Tape& tape_;
  const std::vector<Tape::Entry>& entries_;
  terms::Graph& graph_;
  // By entry.
  std::vector<int> uses_;
  std::vector<int> lengths_;
  std::vector<int> sites_;
  std::vector<NodeId> ids_;
  std::vector<Pending> pending_;
  std::unordered_map<std::size_t, NodeId> known_;
};

}  // namespace

terms::Graph factor(Tape tape) { return Factoring(tape).run(); }

}  // namespace gssm::compiler
