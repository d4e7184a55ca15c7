#pragma once

#include <string>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler {

/// Resolves names and types. Throws `CompileError` at the first fault.
typed::Program check(const syntax::Program& program);

/// The library function that a call of `name` with these types would reach, instantiated into `program`.
/// Lowering finds the transforms and constraint checks this way. Throws `std::logic_error` if there is none.
const typed::Function& instantiate(typed::Program& program, const std::string& name,
                                   const std::vector<typed::Type>& arguments);

}  // namespace gssm::compiler
