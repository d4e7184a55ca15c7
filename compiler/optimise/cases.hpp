#pragma once

#include <optional>
#include <vector>

#include "compiler/optimise/tape.hpp"

namespace gssm::compiler {

/// One value that a traced number can take, and the condition under which it does.
struct Case {
  double value;
  Traced condition;
};

/// The values of a number that a few bounded integer parameters decide, found by trying them all. Nothing for
/// any other number. That turns an index such as `mu[z[n]]` into a choice, which reads one label and no
/// other.
std::optional<std::vector<double>> possible_values(const Tape& tape, Traced number);

/// A constant is its own single case. Throws `Untraceable` if `number` has no `possible_values`.
std::vector<Case> cases_of(Tape& tape, Traced number, const char* what);

}  // namespace gssm::compiler
