#pragma once

#include <stdexcept>
#include <string>

#include "compiler/source/source.hpp"
#include "gssm/model/description.hpp"

namespace gssm::compiler {

struct Diagnostic {
  Span span;
  std::string message;
  std::string hint;  ///< Shown after the caret. May be empty, or have several lines.
};

/// "file:LINE:COLUMN: SEVERITY: message", then the line with its caret and hint. Ends in a newline.
std::string render(const Diagnostic& diagnostic, const std::string& severity);

Place place_of(Span span);

/// A fault in the model's text. `what()` is the rendered diagnostic.
class CompileError : public std::runtime_error {
 public:
  explicit CompileError(const Diagnostic& diagnostic) : std::runtime_error(render(diagnostic, "error")) {}
};

}  // namespace gssm::compiler
