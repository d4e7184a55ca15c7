#pragma once

#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// Inputs whose signs can change only together: a frame's column, or one Euclidean coordinate.
struct Signed {
  terms::NodeId first;
  int count;
};

/// Generators of the sign changes that leave every term and condition as it is.
///
/// Under a change of signs each node keeps its value or is negated, by a linear rule over GF(2). The
/// monomials of a polynomial must agree, and most functions need their arguments kept. What solves all that
/// is a symmetry. `coordinates` are the Euclidean inputs.
std::vector<std::vector<Signed>> find_sign_symmetries(const terms::Graph& graph,
                                                      const std::vector<terms::NodeId>& coordinates);

}  // namespace gssm::runtime
