#pragma once

#include <string>
#include <vector>

#include "gssm/rng.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// Rotates and reflects the basis of each `grassmann` parameter, at a few valid starts. Throws `RunError` if
/// that changes the density, and returns a warning for each generated quantity that it changes.
std::vector<std::string> check_subspaces(const Model& model, Evaluator& evaluator,
                                         const DataSet* start_values, Rng& rng);

}  // namespace gssm::runtime
