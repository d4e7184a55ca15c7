#include "runtime/plan/symmetry.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <optional>
#include <string_view>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Kind;
using terms::NodeId;

/// A sum of unknowns over GF(2), in order.
using Parity = std::vector<int>;

void toggle(Parity& parity, int unknown) {
  const auto place = std::ranges::lower_bound(parity, unknown);
  place != parity.end() && *place == unknown ? parity.erase(place) : parity.insert(place, unknown);
}

/// Linear equations, each solved for one unknown in terms of those that are still free.
class Equations {
 public:
  explicit Equations(std::size_t unknowns) : solutions_(unknowns), mentions_(unknowns), free_(unknowns) {}

  [[nodiscard]] bool has_free_unknowns() const { return free_ > 0; }

  /// sum += parity, in free unknowns.
  void add(Parity& sum, const Parity& parity) const {
    for (const int unknown : parity) {
      if (!solutions_[unknown]) {
        toggle(sum, unknown);
        continue;
      }
      for (const int part : *solutions_[unknown]) toggle(sum, part);
    }
  }

  /// `sum` is in free unknowns.
  void require_zero(Parity sum) {
    if (sum.empty()) return;
    const int pivot =
        *std::ranges::min_element(sum, {}, [&](int unknown) { return mentions_[unknown].size(); });
    solutions_[pivot] = {pivot};
    mentions_[pivot].push_back(pivot);
    for (const int solved : std::exchange(mentions_[pivot], {})) {
      if (!std::ranges::binary_search(*solutions_[solved], pivot)) continue;
      for (const int unknown : sum) {
        toggle(*solutions_[solved], unknown);
        if (unknown != pivot) mentions_[unknown].push_back(solved);
      }
    }
    --free_;
  }

  /// For each free unknown, those that are 1 when it alone is.
  [[nodiscard]] std::map<int, std::vector<int>> basis() const {
    std::map<int, std::vector<int>> basis;
    for (int unknown = 0; unknown < std::ssize(solutions_); ++unknown) {
      for (const int free : solutions_[unknown].value_or(Parity{unknown})) basis[free].push_back(unknown);
    }
    return basis;
  }

 private:
  std::vector<std::optional<Parity>> solutions_;
  std::vector<std::vector<int>> mentions_;  // By unknown: the solutions that may hold it.
  std::size_t free_;
};

class SignAnalysis {
 public:
  SignAnalysis(const terms::Graph& graph, const std::vector<Signed>& unknowns)
      : graph_(graph), equations_(unknowns.size()), parities_(graph.nodes.size()) {
    for (int i = 0; i < std::ssize(unknowns); ++i)
      std::fill_n(parities_.begin() + unknowns[i].first, unknowns[i].count, Parity{i});
  }

  Equations run() && {
    for (const terms::Part& part : graph_.inputs.parts) {
      if (part.constraint != Constraint::Rotation) continue;
      Parity determinant;
      for (int c = 0; c < part.cols; ++c) equations_.add(determinant, parities_[part.first + c * part.rows]);
      equations_.require_zero(determinant);
    }
    for (NodeId id = graph_.inputs.count; id <= graph_.root() && equations_.has_free_unknowns(); ++id) {
      const terms::Node& node = graph_.nodes[id];
      parities_[id] = node.kind == Kind::Sum ? of_polynomial(node.polynomial) : of_function(node);
    }
    require_kept(graph_.root());
    for (const terms::Condition& condition : graph_.conditions) {
      if (condition.lowest != -condition.highest) require_kept(condition.node);
    }
    return std::move(equations_);
  }

 private:
  void require_kept(NodeId id) {
    sum_.clear();
    equations_.add(sum_, parities_[id]);
    equations_.require_zero(sum_);
  }

  Parity of_polynomial(const terms::Polynomial& polynomial) {
    Parity first;
    for (const terms::Monomial& monomial : polynomial) {
      sum_.clear();
      for (const NodeId factor : monomial.factors) equations_.add(sum_, parities_[factor]);
      if (&monomial == polynomial.data()) first = sum_;
      equations_.add(sum_, first);
      if (!sum_.empty()) equations_.require_zero(sum_);
    }
    return first;
  }

  Parity of_function(const terms::Node& node) {
    static constexpr std::array<std::string_view, 3> even{"abs", "cos", "cosh"};
    static constexpr std::array<std::string_view, 9> odd{"sin",  "tan",   "sinh", "tanh", "asin",
                                                         "atan", "asinh", "cbrt", "erf"};
    std::string_view name;
    if (node.kind == Kind::Primitive) name = graph_.primitives[node.index].name;
    if (node.kind == Kind::Reciprocal || std::ranges::find(odd, name) != odd.end())
      return parities_[node.arguments[0]];
    if (std::ranges::find(even, name) == even.end()) {
      for (const NodeId argument : node.arguments) require_kept(argument);
    }
    return {};
  }

  const terms::Graph& graph_;
  Equations equations_;
  std::vector<Parity> parities_;
  Parity sum_;
};

}  // namespace

std::vector<std::vector<Signed>> find_sign_symmetries(const terms::Graph& graph,
                                                      const std::vector<NodeId>& coordinates) {
  std::vector<Signed> unknowns;
  for (const terms::Part& part : graph.inputs.parts) {
    // A subspace is the same whatever the signs of its basis.
    if (!is_frame(part.constraint) || part.constraint == Constraint::Grassmann) continue;
    for (int c = 0; c < part.cols; ++c) unknowns.push_back({part.first + c * part.rows, part.rows});
  }
  for (const NodeId coordinate : coordinates) unknowns.push_back({coordinate, 1});

  std::vector<std::vector<Signed>> symmetries;
  for (const auto& [free, members] : SignAnalysis(graph, unknowns).run().basis()) {
    std::vector<Signed>& symmetry = symmetries.emplace_back();
    for (const int member : members) symmetry.push_back(unknowns[member]);
  }
  return symmetries;
}

}  // namespace gssm::runtime
