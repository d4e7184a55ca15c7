#include "compiler/source/diagnostic.hpp"

#include "compiler/source/places.hpp"

namespace gssm::compiler {

Place place_of(Span span) { return Places().of(span); }

std::string render(const Diagnostic& diagnostic, const std::string& severity) {
  const Place place = place_of(diagnostic.span);
  std::string text = place.position.empty() ? "" : place.position + ": ";
  text += severity + ": " + diagnostic.message + "\n" + place.excerpt;
  if (diagnostic.hint.empty()) return text;
  text.back() = ' ';
  for (const char c : diagnostic.hint) {
    text += c;
    if (c == '\n') text += "      |   ";
  }
  return text + "\n";
}

}  // namespace gssm::compiler
