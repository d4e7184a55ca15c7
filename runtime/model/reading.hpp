#pragma once

#include <span>

#include "runtime/data/data_set.hpp"
#include "runtime/model/layout.hpp"

namespace gssm::runtime {

/// Copies a variable out of the data or the start values, into its stored layout. Throws `RunError` unless it
/// fits the declaration, bounds apart. `description` tells which other names have a use, for the sake of
/// hints.
void read_variable(const DataSet& source, const SizedVariable& variable, const ModelDescription& description,
                   std::span<double> values);

}  // namespace gssm::runtime
