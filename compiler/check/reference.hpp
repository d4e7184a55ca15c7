#pragma once

#include <string>

namespace gssm::compiler {

/// The manual's page on the library's public functions, in Markdown.
std::string function_reference();

}  // namespace gssm::compiler
