#pragma once

#include <optional>
#include <string>

#include "gssm/model/description.hpp"

namespace gssm::runtime {

/// The relative error that passes for rounding. Numbers typed to four decimals stay well within it.
inline constexpr double rounding_tolerance = 1e-3;

/// Moves a vector or matrix, stored by columns, to the nearest point that meets its constraint, provided that
/// only rounding keeps it from there. Otherwise returns a complaint, which reads on from the value's name.
std::optional<std::string> enforce(Constraint constraint, double* values, int rows, int cols);

}  // namespace gssm::runtime
