#pragma once

#include <span>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// Multiplies out each family of sums whose products then add up to much less, with XᵀX = I applied.
/// Sufficient statistics come of this, and so do the forms of frames and SPD matrices.
///
/// Multiplying out can cancel digits. `reference` may give the value of every node at a point near the
/// posterior: the products are then of distances from that point, which are small.
terms::Graph collapse(terms::Graph graph, std::span<const double> reference = {});

}  // namespace gssm::runtime
