#pragma once

#include <cstddef>
#include <string>

namespace gssm::compiler {

/// A model file or a piece of the library. It must outlive every tree that was made from it.
struct Source {
  std::string name;
  std::string text;
};

/// The bytes [begin, end) of a source.
struct Span {
  const Source* source = nullptr;
  std::size_t begin = 0;
  std::size_t end = 0;
};

}  // namespace gssm::compiler
