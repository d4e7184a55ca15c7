#pragma once

#include <vector>

#include "gssm/rng.hpp"
#include "runtime/plan/symmetry.hpp"
#include "runtime/sampler/sampler.hpp"

namespace gssm::runtime {

/// The symmetries for the summary to align. These are the `proven` ones that involve a frame, as far as they
/// do not overlap. If `tries_columns`, it adds each other column whose flip leaves the density alone at a few
/// starts.
std::vector<SignSymmetry> symmetries_to_align(const Model& model,
                                              const std::vector<std::vector<Signed>>& proven,
                                              bool tries_columns, const DataSet* start_values, Rng& rng);

}  // namespace gssm::runtime
