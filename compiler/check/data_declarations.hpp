#pragma once

#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "gssm/model/data_declaration.hpp"

namespace gssm::compiler {

std::vector<DataDeclaration> data_declarations(const typed::Program& program);

}  // namespace gssm::compiler
