#pragma once

#include "compiler/optimise/tape.hpp"
#include "gssm/model/term_graph.hpp"

namespace gssm::compiler {

/// Gathers a tape's sums and products into polynomials, no larger than the tape itself.
///
/// A product is multiplied out over a sum that nothing else reads. Any other sum becomes a node, and so stays
/// a single factor. Equal nodes are merged.
terms::Graph factor(Tape tape);

}  // namespace gssm::compiler
