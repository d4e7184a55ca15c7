#pragma once

#include <span>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/restriction.hpp"

namespace gssm::runtime {

/// A change of variables that replaces some inputs by the values of nodes.
struct Substitution {
  struct Replacement {
    terms::NodeId input;
    terms::NodeId node;
  };

  /// The graph's root is the log Jacobian, and its conditions are the domain. Its nodes may be in any order.
  Substitution(terms::Graph graph, terms::NodeId root, const std::vector<Replacement>& replacements);

  Restriction computation;  ///< Its outputs name the inputs that they replace.
};

/// What a substitution makes of one point at a time.
class Image {
 public:
  explicit Image(const Substitution& substitution);

  /// Returns the log Jacobian, or negative infinity if the point has no image.
  double take(const double* inputs);
  [[nodiscard]] std::span<const double> inputs() const { return inputs_; }

 private:
  const Restriction* computation_;
  std::vector<double> inputs_;
  std::vector<double> scratch_;
};

}  // namespace gssm::runtime
