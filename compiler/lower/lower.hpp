#pragma once

#include <map>
#include <set>
#include <string>

#include "compiler/check/typed_tree.hpp"
#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// The values of scalar int data, by name.
using KnownSizes = std::map<std::string, int>;

/// The parameters that are to be maximised over. The log density then has no Jacobians for them, and if
/// nothing else is sampled, none from `jacobian +=` either.
using Estimated = std::set<std::string>;

/// Lowers a program to its entry points, and instantiates into it the library's transforms that it needs.
/// Small sizes among `known` become constants, so the result is valid only for data with those values.
ir::Module lower(typed::Program& program, const KnownSizes& known, const Estimated& estimated = {});

}  // namespace gssm::compiler
