#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

struct Cell {
  std::string_view text;  ///< Without the spaces and quotes around it. Quotes within it are still doubled.
  bool is_quoted = false;

  [[nodiscard]] std::string unescaped() const;
};

/// One line of a table, or several if a quoted cell spans them.
struct Record {
  std::size_t line = 0;
  std::vector<Cell> cells;  ///< At least one.

  /// The number of cells up to the last that holds anything.
  [[nodiscard]] std::size_t filled_width() const;
  /// "# ..." or a lone cell that starts with '#'. So "#N/A" and "#1" stay data.
  [[nodiscard]] bool is_comment(std::size_t table_width) const;
};

/// Splits text as RFC 4180 does, at any separator. A space stands for a run of spaces and tabs. A quote that
/// is not closed at the end of a cell is an ordinary character. A copy of a reader is a bookmark.
class RecordReader {
 public:
  RecordReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end. It reuses the record's memory.
  bool next(Record& record);

  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  [[nodiscard]] bool ends_cell(char c) const;
  void skip_padding();
  bool take_quoted(Cell& cell);
  Cell take_cell();

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
};

}  // namespace gssm::runtime
