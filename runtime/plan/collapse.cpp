#include "runtime/plan/collapse.hpp"

#include <map>
#include <set>
#include <utility>

#include "runtime/plan/expansion.hpp"
#include "runtime/plan/orthonormality.hpp"

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Kind;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;

/// An expansion is kept if it leaves this share of the monomials, or the larger one if a manifold's moves can
/// then take it as a form. (x - mu)² for many x falls short, and rightly: it is stable as it stands.
constexpr double worthwhile = 0.6;
constexpr double worthwhile_for_form = 4;
/// How much an expansion may grow before XᵀX = I is applied.
constexpr std::size_t max_growth = 8;
constexpr int max_families = 32;
/// A model may have millions of shorter sums, with nothing to gain in any.
constexpr std::size_t min_inner_size = 16;
constexpr int max_nesting = 3;

using Families = std::map<int, std::vector<NodeId>>;

class Collapse {
 public:
  Collapse(terms::Graph& graph, std::span<const double> reference)
      : graph_(graph), reference_(reference), seen_(graph.nodes.size()) {}

  void run() {
    // From the top, so that a sum is multiplied into its readers before it is changed itself.
    std::vector<bool> is_read(graph_.nodes.size());
    is_read.back() = true;
    for (const terms::Condition& condition : graph_.conditions) is_read[condition.node] = true;
    for (auto id = static_cast<NodeId>(is_read.size()) - 1; id >= graph_.inputs.count; --id) {
      if (!is_read[id]) continue;
      Polynomial polynomial = std::move(graph_.nodes[id].polynomial);
      is_root_ = id + 1 == std::ssize(is_read);
      collapse(polynomial);
      graph_.nodes[id].polynomial = std::move(polynomial);
      terms::for_each_operand(graph_.nodes[id], [&](NodeId operand) {
        if (operand < id) is_read[operand] = true;
      });
    }
  }

 private:
  /// Adds the sums among a polynomial's factors that have not been seen since the last `forget`.
  void find_sums(const Polynomial& polynomial, Families& families) {
    for (const Monomial& monomial : polynomial) {
      for (const NodeId factor : monomial.factors) {
        const bool is_sum = factor < std::ssize(seen_) && graph_.nodes[factor].kind == Kind::Sum;
        if (is_sum && std::exchange(seen_[factor], epoch_) != epoch_) {
          families[graph_.nodes[factor].family].push_back(factor);
        }
      }
    }
  }
  void forget() { ++epoch_; }

  /// The definitions of the families that have about as many members as `count`, or more.
  Definitions numerous(const Families& families, std::size_t count) const {
    Definitions definitions;
    for (const auto& [family, members] : families) {
      if (2 * members.size() < count) continue;
      for (const NodeId member : members) definitions.emplace(member, graph_.nodes[member].polynomial);
    }
    return definitions;
  }

  static std::size_t size_of(const Definitions& definitions) {
    std::size_t size = 0;
    for (const auto& [node, definition] : definitions) size += definition.size();
    return size;
  }

  /// Writes sums that are as many as the definitions themselves into them, as a linear predictor into its
  /// residual. Returns the number of monomials that this absorbs.
  std::size_t absorb_nested(Definitions& definitions) {
    Families families;
    forget();
    for (const auto& [node, definition] : definitions) find_sums(definition, families);
    const Definitions inner = numerous(families, definitions.size());
    if (inner.empty() || definitions.size() < 4) return 0;
    const std::size_t absorbed = size_of(inner);
    std::size_t room = max_growth * (absorbed + size_of(definitions));
    Definitions flattened;
    for (const auto& [node, definition] : definitions) {
      std::optional<Polynomial> flat = expand(definition, inner, room);
      if (!flat) return 0;
      room -= flat->size();
      terms::normalise(*flat, graph_);
      flattened.emplace(node, *std::move(flat));
    }
    definitions = std::move(flattened);
    return absorbed;
  }

  /// Rewrites each product m in a definition as (m - m0) + m0, where m0 is its value at the reference.
  void centre(Polynomial& definition) {
    Monomial constant;
    for (Monomial& monomial : definition) {
      const auto stays = [&](NodeId factor) {
        return graph_.inputs.part_of(factor) != nullptr || factor >= std::ssize(reference_);
      };
      if (monomial.factors.empty() || std::any_of(monomial.factors.begin(), monomial.factors.end(), stays))
        continue;
      double value = 1;
      for (const NodeId factor : monomial.factors) value *= reference_[factor];
      const auto [entry, is_new] =
          distances_.try_emplace(monomial.factors, static_cast<NodeId>(graph_.nodes.size()));
      if (is_new) {
        graph_.nodes.push_back(
            {Kind::Sum, 0, monomial.site, 0, {{-value}, {1, monomial.factors, monomial.site}}});
      }
      constant.coefficient += monomial.coefficient * value;
      monomial.factors = {entry->second};
    }
    definition.push_back(constant);
    terms::normalise(definition, graph_);
  }

  /// Whether every monomial is linear in an SPD matrix, or at most quadratic in one column of a frame.
  [[nodiscard]] bool is_form(const Polynomial& polynomial) const {
    bool reads_manifold = false;
    for (const Monomial& monomial : polynomial) {
      const Factors& factors = monomial.factors;
      for (int i = 0; i < factors.size(); ++i) {
        const terms::Part* part = graph_.inputs.part_of(factors[i]);
        reads_manifold = reads_manifold || part != nullptr;
        if (part == nullptr || i == 0 || graph_.inputs.part_of(factors[i - 1]) != part) continue;
        const bool same_column =
            (factors[i] - part->first) / part->rows == (factors[i - 1] - part->first) / part->rows;
        const bool is_cubic = i > 1 && graph_.inputs.part_of(factors[i - 2]) == part;
        if (!is_frame(part->constraint) || !same_column || is_cubic) return false;
      }
    }
    return reads_manifold;
  }

  void try_family(Polynomial& polynomial, int family, std::size_t members) {
    const auto is_member = [&](NodeId factor) {
      return factor < std::ssize(seen_) && graph_.nodes[factor].kind == Kind::Sum &&
             graph_.nodes[factor].family == family;
    };
    Polynomial affected;
    Polynomial others;
    for (const Monomial& monomial : polynomial) {
      (std::any_of(monomial.factors.begin(), monomial.factors.end(), is_member) ? affected : others)
          .push_back(monomial);
    }
    Families families;
    forget();
    find_sums(affected, families);
    Definitions definitions = numerous(families, members);
    std::size_t before = affected.size() + size_of(definitions);
    for (int depth = 0, more = 1; depth < max_nesting && more > 0; ++depth) {
      more = static_cast<int>(absorb_nested(definitions));
      before += more;
    }
    if (!reference_.empty()) {
      for (auto& [node, definition] : definitions) centre(definition);
    }

    constexpr std::size_t always_affordable = 1000;
    std::optional<Polynomial> expanded =
        expand(affected, definitions, max_growth * before + always_affordable);
    if (!expanded) return;
    const std::size_t conditions = graph_.conditions.size();
    orthonormality_.simplify(*expanded);
    const double ratio = static_cast<double>(expanded->size()) / static_cast<double>(before);
    if (ratio > worthwhile && !(is_root_ && ratio <= worthwhile_for_form && is_form(*expanded))) {
      graph_.conditions.resize(conditions);
      return;
    }
    others.insert(others.end(), expanded->begin(), expanded->end());
    terms::normalise(others, graph_);
    polynomial = std::move(others);
  }

  void collapse(Polynomial& polynomial) {
    std::set<int> tried;
    while (std::ssize(tried) < max_families && (is_root_ || polynomial.size() >= min_inner_size)) {
      Families families;
      forget();
      find_sums(polynomial, families);
      std::erase_if(families, [&](const auto& entry) { return tried.contains(entry.first); });
      const auto largest =
          std::ranges::max_element(families, {}, [](const auto& entry) { return entry.second.size(); });
      if (largest == families.end() || largest->second.size() < 2) break;
      tried.insert(largest->first);
      try_family(polynomial, largest->first, largest->second.size());
    }
    orthonormality_.simplify(polynomial);
  }

  terms::Graph& graph_;
  std::span<const double> reference_;
  Orthonormality orthonormality_{graph_};
  std::vector<int> seen_;  // By original node: the epoch in which `find_sums` last met it.
  int epoch_ = 0;
  bool is_root_ = false;  // Only its terms can be a form.
  std::map<Factors, NodeId> distances_;
};

}  // namespace

terms::Graph collapse(terms::Graph graph, std::span<const double> reference) {
  const NodeId root = graph.root();
  Collapse(graph, reference).run();
  return terms::pruned(std::move(graph), root);
}

}  // namespace gssm::runtime
