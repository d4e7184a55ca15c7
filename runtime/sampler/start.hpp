#pragma once

#include <vector>

#include "gssm/rng.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// A random state with a finite density, which agrees with `start_values` if there are any.
///
/// The search begins as Stan's does, in (-2, 2). It goes on to wider, narrower and one-sided ranges, and to
/// other scales of SPD matrices. After a few thousand attempts it throws `RunError`, naming the statement
/// that fails.
std::vector<double> find_start(const Model& model, Evaluator& evaluator, const DataSet* start_values,
                               Rng& rng);

}  // namespace gssm::runtime
