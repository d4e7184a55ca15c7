#pragma once

#include "compiler/ir/ir.hpp"

namespace gssm::compiler::ir {

/// Leaves out the droppable terms that no parameter affects, by value or through a branch, a bound or an
/// index.
Function drop_constant_terms(Function function);

/// Removes whatever has no effect on the outputs and cannot fail. The target is an output if `keep_target`.
Function remove_dead_code(Function function, bool keep_target);

/// The first on the log density, and then the second on every entry point.
Module simplify(Module module);

}  // namespace gssm::compiler::ir
