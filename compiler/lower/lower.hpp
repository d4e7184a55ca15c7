#pragma once

#include <map>
#include <string>

#include "compiler/check/typed_tree.hpp"
#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// The values of scalar int data, by name.
using KnownSizes = std::map<std::string, int>;

/// Lowers a program to its entry points, and instantiates into it the library's transforms that it needs.
/// Small sizes among `known` become constants, so the result is valid only for data with those values.
ir::Module lower(typed::Program& program, const KnownSizes& known);

}  // namespace gssm::compiler
