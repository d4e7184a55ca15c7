#pragma once

#include <string>

#include "compiler/check/typed_tree.hpp"

namespace gssm::compiler {

/// The user's functions and blocks, for reading. A call shows how it maps and its type: `add.each(x,
/// 1):vector`.
std::string print(const typed::Program& program);

std::string print(const typed::Expr& expression);

}  // namespace gssm::compiler
