#pragma once

// Finds a table's separator, its header and its row names, from the first of its lines.

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gssm/model/data_declaration.hpp"
#include "runtime/data/records.hpp"

namespace gssm::runtime {

struct TableLayout {
  RecordReader rows;               ///< At the first row below any title and header.
  std::vector<std::string> names;  ///< By the position of their cells in a row. Empty without a header.
  std::size_t first_column = 0;    ///< One if the rows start with their names.
  std::size_t width = 0;           ///< Every row has so many cells,
  std::size_t widest = 0;          ///< and nothing but empty ones beyond so many.
  std::size_t title_end = 0;       ///< The last line of a title that is passed over, or zero.
};

/// A name without its letter case and the marks between words, so "Sepal.Length" matches `sepal_length`.
std::string loose_name(std::string_view name);

/// For a table whose header has some of these loose names. Throws `RunError` if no line has any.
TableLayout find_header(std::string_view text, const std::string& file, const std::set<std::string>& wanted);

/// For a table that is all one variable, and so needs no header. Throws `RunError` if its first row could be
/// either, and `has_header` does not say.
TableLayout find_matrix(std::string_view text, const std::string& file, const DataDeclaration& variable,
                        std::optional<bool> has_header);

}  // namespace gssm::runtime
