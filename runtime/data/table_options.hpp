#pragma once

#include <optional>
#include <string>
#include <vector>

namespace gssm::runtime {

/// The user's answers to what a table can leave in doubt.
struct TableOptions {
  std::optional<char> decimal_mark;            ///< In "1,234" and "1.234".
  std::optional<bool> has_header;              ///< For a file that is bound as a whole.
  std::optional<bool> empty_rows_are_missing;  ///< Where all that is read from a table may be missing.
  std::vector<std::string> coded;              ///< Variables whose cells are labels, whatever they look like.
};

}  // namespace gssm::runtime
