#pragma once

#include <span>

#include "runtime/data/data_set.hpp"
#include "runtime/model/layout.hpp"

namespace gssm::runtime {

/// Copies a variable out of the data or the start values, into its stored layout. Throws `RunError` unless it
/// fits the declaration, bounds apart. `description` tells which other names have a use, for the sake of
/// hints. The missing units of `missing` data become zero.
void read_variable(const DataSet& source, const SizedVariable& variable, const ModelDescription& description,
                   std::span<double> values);

/// `SizedVariable::missing`. Throws `RunError` if a constrained vector or matrix is missing only in part.
std::vector<std::size_t> find_missing_units(const DataSet& source, const SizedVariable& variable);

}  // namespace gssm::runtime
