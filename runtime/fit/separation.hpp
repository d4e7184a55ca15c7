#pragma once

#include <optional>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/restriction.hpp"

namespace gssm::runtime {

/// Estimated inputs that share no term with any others, and the log density as a function of them.
struct SeparatedTerms {
  std::vector<terms::NodeId> inputs;
  /// Linear in its coefficients, so the mean of those over draws gives its own mean: they are sufficient
  /// statistics.
  Restriction averaged;
  /// The terms that have no such form, and so need each draw.
  std::optional<Restriction> entangled;
};

struct Separation {
  /// Computes the nodes that the restrictions are prepared from. The draws whose coefficients are averaged
  /// must all be given the same estimated inputs here, the reference.
  Restriction nodes;
  std::size_t node_count = 0;
  std::vector<SeparatedTerms> parts;
};

/// Multiplies out the log density into products of a function of the estimated inputs and a function of the
/// rest, as far as that goes. Sums are multiplied out in their distance from the reference, which cancels no
/// digits while that is near.
Separation separate(terms::Graph graph, const std::vector<bool>& is_estimated);

}  // namespace gssm::runtime
