#pragma once

#include "compiler/source/diagnostic.hpp"
#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler {

/// Takes time linear in the text. Throws `CompileError` at the first fault.
syntax::Program parse(const Source& source, const syntax::Includer& includer = {});

/// One row of the library, where private names, type variables and `string` are allowed.
syntax::Function parse_library_function(Span row);

/// The part of a row before its body.
syntax::Prototype parse_library_prototype(Span prototype);

}  // namespace gssm::compiler
