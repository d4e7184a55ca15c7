#pragma once

#include <string>

#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler {

/// The program as text in the language, with every operation in parentheses.
std::string print(const syntax::Program& program);

std::string print(const syntax::Expr& expression);
std::string print(const syntax::Prototype& prototype);

}  // namespace gssm::compiler
