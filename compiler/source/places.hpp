#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "compiler/source/source.hpp"
#include "gssm/model/description.hpp"

namespace gssm::compiler {

/// Gives what `place_of` does. It reads each source once, and then takes constant time for a span.
class Places {
 public:
  Place of(Span span);

  /// The start of a character, with its line counted from one and its column from zero.
  struct Position {
    std::size_t offset = 0;
    int line = 1;
    std::size_t column = 0;
  };

 private:
  /// A position far enough before `offset` for an excerpt of its line.
  Position landmark_before(const Source& source, std::size_t offset);

  std::map<const Source*, std::vector<Position>> landmarks_;
};

}  // namespace gssm::compiler
