#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

using Definitions = std::unordered_map<terms::NodeId, terms::Polynomial>;

/// Replaces each defined factor by its definition, multiplies out and adds like terms. Gives up if the result
/// would have over `max_size` monomials, or too high a degree. The result is not normalised.
///
/// Products of definitions with the same monomials add up in dense tables, so the squared residuals of N
/// observations and D predictors cost N D² multiplications and only D² look-ups.
std::optional<terms::Polynomial> expand(const terms::Polynomial& polynomial, const Definitions& definitions,
                                        std::size_t max_size);

}  // namespace gssm::runtime
