#pragma once

#include <string>
#include <string_view>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// A translation unit that exports the module's `abi::EntryPoints`. It holds none of the model's strings.
std::string emit(const ir::Module& module);

/// The text of "gssm_model.hpp", the one header that it includes.
std::string_view model_header();

}  // namespace gssm::compiler
