#pragma once

#include <cstdint>

#include "compiler/emit/code.hpp"
#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// How a function deals with its checks.
enum class Manner : std::uint8_t {
  /// Reports each failure to the host, and returns false.
  Reporting,
  /// For the log density: a rejection only returns, so that loops stay free of calls and can be vectorised.
  /// A fault starts over in the function called `diagnose`.
  Fast,
  /// For that function: reports failures and the first term that is not finite, and prints nothing.
  Diagnosing,
};

/// Writes the statements between a function's braces.
void emit_body(const ir::Module& module, const ir::Function& function, Manner manner, Code& code);

}  // namespace gssm::compiler
