#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gssm::compiler {

/// A model file or a piece of the library. It must outlive every tree that was made from it.
struct Source {
  std::string name;
  std::string text;
};

/// Some editors start a UTF-8 file with this. It is no part of the first line.
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The bytes [begin, end) of a source.
struct Span {
  const Source* source = nullptr;
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// From the start of one span to the end of a later one, unless an `#include` has put them in different
/// files.
constexpr Span cover(Span first, Span last) {
  return first.source == last.source ? Span{first.source, first.begin, last.end} : first;
}

}  // namespace gssm::compiler
