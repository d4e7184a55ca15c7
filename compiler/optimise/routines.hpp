#pragma once

#include <span>
#include <vector>

#include "compiler/optimise/tape.hpp"

namespace gssm::compiler {

/// Records a call of a matrix routine, as a polynomial where it is one.
///
/// The inverse and log determinant of an SPD parameter are inputs. A solve is a product with the inverse if
/// that is such an input, is constant, or serves more columns than it has: which is how many observations
/// collapse.
std::vector<Traced> trace_routine(Tape& tape, const terms::RoutineCall& routine,
                                  std::span<const Traced> arguments);

/// The input at an offset in the state. An SPD matrix's upper triangle is its lower one.
Traced state_entry(const terms::Inputs& inputs, terms::NodeId offset);

}  // namespace gssm::compiler
