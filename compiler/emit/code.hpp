#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>

namespace gssm::compiler {

/// Indented C++ text.
class Code {
 public:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    write(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  /// Writes `head {`, then what `body` writes, then `}`.
  template <class Body>
  void braces(const std::string& head, const Body& body, const std::string& tail = "") {
    write(head.empty() ? "{" : head + " {");
    indent_ += 2;
    body();
    indent_ -= 2;
    write("}" + tail);
  }

  std::string finish() && { return std::move(text_); }

 private:
  void write(const std::string& text) {
    text_.append(text.empty() ? 0 : indent_, ' ').append(text).append(1, '\n');
  }

  std::string text_;
  std::size_t indent_ = 0;
};

}  // namespace gssm::compiler
