#include "runtime/data/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <span>
#include <tuple>
#include <utility>

#include "runtime/data/numeral.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

/// Where several fit as well, the first wins, since it is the least likely to stand within a cell.
constexpr std::string_view separators = "\t;,| ";
constexpr std::size_t most_sampled_lines = 200;
constexpr std::size_t least_sampled_lines = 12;
constexpr std::size_t enough_sampled_bytes = 1 << 18;

/// A record that is not empty, with bookmarks on either side.
struct Line : Record {
  RecordReader before;
  RecordReader after;
};
using Lines = std::span<const Line>;

std::vector<Line> sample(std::string_view text, char separator) {
  std::vector<Line> lines;
  RecordReader reader(text, separator);
  RecordReader before = reader;
  for (Record record; lines.size() < most_sampled_lines && reader.next(record); before = reader) {
    if (record.filled_width() > 0) lines.push_back({record, before, reader});
    const std::size_t bytes = text.size() - reader.rest().size();
    if (lines.size() >= least_sampled_lines && bytes > enough_sampled_bytes) break;
  }
  return lines;
}

template <class Items, class Test>
std::size_t count(const Items& items, Test test) {
  return std::count_if(items.begin(), items.end(), test);
}

bool is_number(const Cell& cell) { return read_numeral(cell.text).has_value(); }

bool is_text(const Cell& cell) { return !is_missing_mark(cell.text) && !is_number(cell); }

std::size_t title_end(Lines above) {
  std::size_t line = 0;
  for (const Line& title : above) {
    if (!title.cells.front().text.starts_with('#')) line = title.line;
  }
  return line;
}

/// R's write.table gives the row names no cell in the header. A comma or a space within a number widens a row
/// just as well, so with those separators it takes quotes to be sure.
bool has_unheaded_row_names(const Line& header, Lines rows) {
  const bool needs_quotes = header.after.separator() == ',' || header.after.separator() == ' ';
  std::set<std::string_view> names;
  for (const Line& row : rows) {
    const Cell& name = row.cells.front();
    if (row.cells.size() != header.cells.size() + 1 || (needs_quotes && !name.is_quoted)) return false;
    if (!names.insert(name.text).second) return false;
  }
  return count(rows, [](const Line& row) { return row.filled_width() == row.cells.size(); }) > 0;
}

TableLayout layout_below(Lines lines, std::size_t header_index) {
  const Line& header = lines[header_index];
  const std::size_t shift = has_unheaded_row_names(header, lines.subspan(header_index + 1)) ? 1 : 0;
  std::vector<std::string> names(shift);
  for (const Cell& cell : header.cells) names.push_back(cell.unescaped());
  const bool has_row_names = names[0].empty() || names[0] == "Unnamed: 0" || names[0] == "...1";
  return {header.after,
          std::move(names),
          has_row_names ? 1U : 0U,
          header.filled_width() + shift,
          header.cells.size() + shift,
          title_end(lines.first(header_index))};
}

bool fits_most(const TableLayout& layout, Lines rows) {
  const auto fits = [&](const Line& row) {
    return row.cells.size() >= layout.width && row.filled_width() <= layout.widest;
  };
  return 2 * count(rows, fits) > rows.size();
}

/// One way to read a file by its header.
struct HeaderReading {
  TableLayout layout;
  bool fits = false;
  std::size_t matches = 0;
  std::size_t named_width = 0;

  [[nodiscard]] auto merit() const { return std::tuple(fits, matches, named_width, layout.width); }
};

std::optional<HeaderReading> best_header_reading(std::vector<Line> lines,
                                                 const std::set<std::string>& wanted) {
  const auto is_wanted = [&](const Cell& cell) { return wanted.contains(loose_name(cell.text)); };
  std::optional<HeaderReading> best;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // Among the rows of data, a cell that spells a variable's name is only a label.
    if (best && best->fits && count(lines[i].cells, is_number) > 0) break;
    // NumPy writes its header as a comment.
    if (auto& cells = lines[i].cells;
        cells.size() > 1 && cells[0].text == "#" && lines[i].after.separator() == ' ')
      cells.erase(cells.begin());
    const std::size_t matches = count(lines[i].cells, is_wanted);
    if (matches == 0) continue;
    HeaderReading reading{layout_below(lines, i), false, matches, lines[i].filled_width()};
    reading.fits = fits_most(reading.layout, Lines(lines).subspan(i + 1));
    if (!best || reading.merit() > best->merit()) best = std::move(reading);
  }
  return best;
}

/// Mostly numbers, and no "key, value" line above a wider table.
bool is_data(const Line& line, std::size_t table_width) {
  const std::size_t texts = count(line.cells, is_text);
  if (line.is_comment(table_width) || (is_text(line.cells.front()) && line.cells.size() < table_width))
    return false;
  return texts <= count(line.cells, is_number) || (texts == 1 && !is_text(line.cells.front()));
}

/// pandas numbers its columns from 0, and people head theirs with years.
bool counts_columns(Lines rows) {
  const std::vector<Cell>& cells = rows.front().cells;
  const std::size_t skipped = cells.front().text.empty() ? 1 : 0;
  const double first = read_numeral(cells[skipped].text).value_or(Numeral{-1}).value;
  if (first != 0 && (first < 1000 || first > 3000)) return false;
  for (std::size_t i = skipped; i < cells.size(); ++i) {
    if (cells[i].text != std::to_string(static_cast<std::size_t>(first) + i - skipped)) return false;
  }
  const auto has_point = [](const Cell& cell) { return cell.text.find('.') != std::string_view::npos; };
  return rows.size() > 1 && (cells.size() >= 3 || count(rows[1].cells, has_point) == cells.size());
}

/// One way to read a file as a matrix.
struct MatrixReading {
  std::vector<Line> lines;
  std::size_t start = 0;  ///< The first line of data, or zero if all are text.
  std::size_t width = 0;
  double share_of_numbers = 0;
  bool has_header = false;  ///< Of words, just above `start`.

  explicit MatrixReading(std::vector<Line> sampled) : lines(std::move(sampled)) {
    if (lines.empty()) return;
    const std::size_t usual_width = lines[(3 * lines.size()) / 4].cells.size();
    while (start < lines.size() && !is_data(lines[start], usual_width)) ++start;
    if (start == lines.size()) start = 0;
    for (const Line& row : rows()) {
      if (!row.is_comment(usual_width)) width = std::max(width, std::min(row.filled_width(), usual_width));
      share_of_numbers += static_cast<double>(count(row.cells, is_number)) /
                          static_cast<double>(row.filled_width() * rows().size());
    }
    if (start == 0 || lines[start - 1].is_comment(width)) return;
    const TableLayout headed = layout_below(lines, start - 1);
    has_header = headed.width >= width && fits_most(headed, rows());
  }

  [[nodiscard]] Lines rows() const { return Lines(lines).subspan(start); }
};

MatrixReading best_matrix_reading(std::string_view text, bool is_vector) {
  // "1,5" is two numbers, unless they are to be a vector's and stand under a heading of one cell.
  const auto merit = [&](const MatrixReading& reading) {
    const bool has_numbers = reading.share_of_numbers > 0;
    const bool is_headed_vector =
        is_vector && reading.has_header &&
        reading.lines[reading.start - 1].cells[0].text.find(',') == std::string::npos;
    return std::tuple(has_numbers && (reading.width > 1 || is_headed_vector),
                      std::lround(1000 * reading.share_of_numbers), is_headed_vector,
                      has_numbers || !is_vector ? reading.width : 0);
  };
  MatrixReading best(sample(text, separators.front()));
  for (const char separator : separators.substr(1)) {
    MatrixReading reading(sample(text, separator));
    if (merit(reading) > merit(best)) best = std::move(reading);
  }
  return best;
}

[[noreturn]] void ask_for_header(const Line& first, const std::string& file,
                                 const DataDeclaration& variable) {
  const std::string_view line = first.before.rest();
  throw RunError(
      fmt::format("{}:{}: error: {} could be a header or the first row of '{}'; say whether there "
                  "is a header with --header yes or --header no",
                  file, first.line, in_quotes(line.substr(0, line.find('\n'))), variable.name));
}

/// Whether a line of words could be a row of damaged numbers: it looks like one, or stands right below
/// another line that could be the header.
bool may_be_data(Lines lines, std::size_t index) {
  const Line& line = lines[index];
  const auto is_damaged = [](const Cell& cell) {
    return resembles_number(cell.text) || cell.text.ends_with('!');
  };
  if (count(line.cells, is_damaged) == line.filled_width()) return true;
  if (index == 0) return false;
  const Line& above = lines[index - 1];
  return above.line + 1 == line.line && !above.is_comment(line.cells.size()) &&
         above.filled_width() == line.filled_width();
}

bool is_header(Lines lines, std::size_t index, bool is_words, const std::string& file,
               const DataDeclaration& variable) {
  const Line& first = lines[index];
  const Cell& corner = first.cells.front();
  if (first.cells.size() == 1 && loose_name(corner.text) == loose_name(variable.name)) return true;
  if (is_words && !may_be_data(lines, index)) return true;
  const bool is_counting = counts_columns(lines.subspan(index));
  if (corner.text.empty() && (is_counting || count(first.cells, is_text) + 1 == first.cells.size()))
    return true;
  if (is_words || is_counting || corner.text.empty() || is_text(corner))
    ask_for_header(first, file, variable);
  return false;
}

}  // namespace

std::string loose_name(std::string_view name) {
  std::string loose;
  for (const char c : name.substr(name.starts_with("# ") ? 2 : 0)) {
    if (std::string_view(" _.-\n").find(c) == std::string_view::npos)
      loose += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return loose;
}

TableLayout find_header(std::string_view text, const std::string& file, const std::set<std::string>& wanted) {
  std::optional<HeaderReading> best;
  for (const char separator : separators) {
    std::optional<HeaderReading> reading = best_header_reading(sample(text, separator), wanted);
    if (reading && (!best || reading->merit() > best->merit())) best = std::move(reading);
  }
  if (best) return std::move(best->layout);
  throw RunError(
      fmt::format("{0}: error: no column is named after the model's data, in a table that starts "
                  "{1}; to bind the whole file to one variable, write --data NAME={0}",
                  file, in_quotes(text.substr(0, text.find('\n')))));
}

TableLayout find_matrix(std::string_view text, const std::string& file, const DataDeclaration& variable,
                        std::optional<bool> has_header) {
  const MatrixReading reading = best_matrix_reading(text, variable.extents.size() == 1);
  const Lines lines = reading.lines;
  if (lines.empty()) throw RunError(fmt::format("{}: error: this table has no rows", file));
  const std::size_t first = reading.has_header ? reading.start - 1 : reading.start;
  if (!has_header) has_header = is_header(lines, first, reading.has_header, file, variable);
  const std::size_t start = *has_header ? first + 1 : first;

  TableLayout layout = *has_header
                           ? layout_below(lines, first)
                           : TableLayout{lines[start].before,          {}, 0, reading.width, reading.width,
                                         title_end(lines.first(start))};
  layout.widest = layout.width;
  const Lines rows = lines.subspan(start);
  const auto is_named = [](const Line& row) {
    return is_text(row.cells[0]) && count(row.cells, is_text) == 1;
  };
  if (layout.width > 1 && count(rows, is_named) == rows.size()) layout.first_column = 1;
  if (layout.width == 1) layout.first_column = 0;
  return layout;
}

}  // namespace gssm::runtime
