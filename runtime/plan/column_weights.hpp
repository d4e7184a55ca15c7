#pragma once

#include <vector>

#include "runtime/plan/readers.hpp"

namespace gssm::runtime {

/// For each column of a frame, the one Euclidean coordinate that multiplies that whole column and no other,
/// as d does in X diag(d) Xᵀ. Empty unless every column has exactly one. `dependents` are the frame's.
std::vector<terms::NodeId> find_column_weights(const terms::Graph& graph, const terms::Part& part,
                                               const Dependents& dependents);

}  // namespace gssm::runtime
