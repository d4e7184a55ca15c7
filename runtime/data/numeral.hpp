#pragma once

// Numbers as they stand in the cells of a table.

#include <optional>
#include <string_view>

namespace gssm::runtime {

struct Numeral {
  double value = 0;
  /// '.' or ',' if the cell shows which of them is the decimal mark, as "2,5" and "1.000.000" do. Else zero.
  char decimal_mark = 0;
  /// The mark in "1,234" or "1.234", which may be either kind. `value` takes it for a decimal mark.
  char doubtful_mark = 0;
};

/// A decimal numeral with either mark and perhaps groups of thousands, an infinity, or TRUE or FALSE.
std::optional<Numeral> read_numeral(std::string_view cell);

/// Whether the cell is empty, NA, NaN or the like.
bool is_missing_mark(std::string_view cell);

/// Whether it starts as a number does, perhaps after a currency sign or a bracket: "12 kg", "$5", "(3)".
bool resembles_number(std::string_view cell);

}  // namespace gssm::runtime
