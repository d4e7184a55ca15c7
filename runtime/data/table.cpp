#include "runtime/data/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <unordered_map>
#include <utility>

#include "runtime/data/numeral.hpp"
#include "runtime/io/console.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

[[noreturn]] void fail(const std::string& file, std::size_t line, std::string_view text) {
  throw RunError(fmt::format("{}:{}: error: {}", file, line, text));
}

/// The first cell of some kind.
struct Witness {
  std::string_view text;
  std::size_t line = 0;

  explicit operator bool() const { return line > 0; }
  void note(std::string_view cell, std::size_t at) {
    if (line == 0) *this = {cell, at};
  }
};

/// Decides what the mark in "1,234" means. Only the user can make it a separator of thousands, and it is a
/// decimal mark where the table's other numbers say so.
class DecimalMarks {
 public:
  explicit DecimalMarks(std::optional<char> chosen) : chosen_(chosen) {}

  double value_of(const Numeral& numeral, std::string_view cell, std::size_t line) {
    if (numeral.decimal_mark != 0) certain_[index(numeral.decimal_mark)].note(cell, line);
    if (numeral.doubtful_mark == 0) return numeral.value;
    doubtful_[index(numeral.doubtful_mark)].note(cell, line);
    return chosen_ && *chosen_ != numeral.doubtful_mark ? std::round(1000 * numeral.value) : numeral.value;
  }

  void check(const std::string& file, char separator) const {
    if (certain_[point] && certain_[comma]) {
      fail(file, certain_[comma].line,
           fmt::format(
               "{} goes with a decimal comma, but {} on line {} goes with a decimal point; use one mark",
               in_quotes(certain_[comma].text), in_quotes(certain_[point].text), certain_[point].line));
    }
    if (!doubtful_[point] && !doubtful_[comma]) return;
    if (chosen_) return check_choice(file);
    // Semicolons are the sign of a country whose points separate thousands.
    const bool is_point = certain_[point] || (!certain_[comma] && separator != ';');
    if (doubtful_[comma] && !certain_[comma]) ask(file, doubtful_[comma]);
    if (doubtful_[point] && !is_point) ask(file, doubtful_[point]);
  }

 private:
  static constexpr std::size_t point = 0;
  static constexpr std::size_t comma = 1;

  static std::size_t index(char mark) { return mark == ',' ? comma : point; }

  void check_choice(const std::string& file) const {
    if (const Witness& other = certain_[1 - index(*chosen_)])
      fail(file, other.line,
           fmt::format("{} has another decimal mark than --decimal names", in_quotes(other.text)));
  }

  [[noreturn]] static void ask(const std::string& file, const Witness& cell) {
    fail(file, cell.line,
         fmt::format("the mark in {} could be decimal or separate thousands; name the decimal mark with "
                     "--decimal point or --decimal comma",
                     in_quotes(cell.text)));
  }

  std::optional<char> chosen_;
  std::array<Witness, 2> certain_;
  std::array<Witness, 2> doubtful_;
};

/// Gathers one variable from its cells, which are all numbers or, for an array of ints, all labels.
class ValueBuilder {
 public:
  ValueBuilder(const ColumnBinding& binding, const std::string& file, const TableOptions& options)
      : binding_(binding),
        variable_(*binding.variable),
        can_be_coded_(variable_.is_integer && !variable_.extents.empty()),
        is_coded_(std::count(options.coded.begin(), options.coded.end(), variable_.name) > 0),
        value_{.file = file} {}

  void add_row(const Record& row, DecimalMarks& marks) {
    for (std::size_t i = 0; i < binding_.count; ++i) add(row.cells[binding_.first + i], row.line, marks);
  }

  void add_missing_row() {
    for (std::size_t i = 0; i < binding_.count; ++i) add_missing();
  }

  DataValue finish() && {
    const std::vector<std::string>& labels = value_.labels;
    if (!is_coded_ && !labels.empty() && std::all_of(labels.begin(), labels.end(), resembles_number))
      refuse_label(first_label_, "is not a plain number");
    const std::size_t rows = value_.numbers.size() / binding_.count;
    const bool is_flat = variable_.extents.size() < 2 && (rows == 1 || binding_.count == 1);
    value_.shape = is_flat ? std::vector{value_.numbers.size()} : std::vector{rows, binding_.count};
    return std::move(value_);
  }

 private:
  void add(const Cell& cell, std::size_t line, DecimalMarks& marks) {
    if (const std::optional<Numeral> numeral = is_coded_ ? std::nullopt : read_numeral(cell.text)) {
      first_number_.note(cell.text, line);
      value_.numbers.push_back(marks.value_of(*numeral, cell.text, line));
    } else if (is_missing_mark(cell.text)) {
      add_missing();
    } else {
      add_label(cell, line);
    }
    if (first_number_ && first_label_)
      refuse_label(first_label_,
                   fmt::format("is text among numbers such as {}", in_quotes(first_number_.text)));
  }

  void add_missing() {
    value_.missing.push_back(value_.numbers.size());
    value_.numbers.push_back(std::numeric_limits<double>::quiet_NaN());
  }

  void add_label(const Cell& cell, std::size_t line) {
    const bool is_spreadsheet_error =
        cell.text.starts_with('#') && (cell.text.ends_with('!') || cell.text.ends_with('?'));
    if (!can_be_coded_ || (is_spreadsheet_error && !is_coded_)) {
      fail(value_.file, line,
           fmt::format("{} is {}, but a plain number is needed, or NA for a missing one", next_entry(),
                       in_quotes(cell.text)));
    }
    first_label_.note(cell.text, line);
    const auto [entry, is_new] = label_positions_.try_emplace(cell.unescaped(), value_.labels.size());
    if (is_new) value_.labels.push_back(entry->first);
    value_.numbers.push_back(static_cast<double>(entry->second));
  }

  [[nodiscard]] std::string next_entry() const {
    const std::size_t position = value_.numbers.size();
    if (binding_.count > 1)
      return indexed_name(variable_.name, {position / binding_.count, position % binding_.count});
    return variable_.extents.empty() ? variable_.name : indexed_name(variable_.name, {position});
  }

  [[noreturn]] void refuse_label(const Witness& label, std::string_view complaint) const {
    fail(value_.file, label.line,
         fmt::format("{0} in '{1}' {2}; correct it or, if the cells are labels, add --codes {1}",
                     in_quotes(label.text), variable_.name, complaint));
  }

  ColumnBinding binding_;
  const DataDeclaration& variable_;
  bool can_be_coded_;
  bool is_coded_;
  DataValue value_;
  std::unordered_map<std::string, std::size_t> label_positions_;
  Witness first_number_;
  Witness first_label_;
};

class TableReader {
 public:
  TableReader(const TableLayout& layout, const std::string& file, const std::vector<ColumnBinding>& bindings,
              const TableOptions& options)
      : layout_(layout), file_(file), options_(options), marks_(options.decimal_mark) {
    for (const ColumnBinding& binding : bindings) {
      builders_.emplace_back(binding, file, options);
      all_may_be_missing_ = all_may_be_missing_ && binding.variable->may_be_missing;
    }
  }

  std::vector<DataValue> read() && {
    RecordReader reader = layout_.rows;
    Record last;
    for (Record row; reader.next(row);) {
      if (row.is_comment(layout_.width) || holds_back(row)) continue;
      settle_empty_rows();
      require_width(row);
      for (ValueBuilder& builder : builders_) builder.add_row(row, marks_);
      std::swap(row, last);
    }
    if (last.cells.empty()) throw RunError(fmt::format("{}: error: this table has no rows", file_));
    if (options_.empty_rows_are_missing.value_or(false)) settle_empty_rows();
    refuse_totals(last);
    marks_.check(file_, reader.separator());
    std::vector<DataValue> values;
    values.reserve(builders_.size());
    for (ValueBuilder& builder : builders_) values.push_back(std::move(builder).finish());
    return values;
  }

 private:
  /// An empty row is a gap, unless it could as well be a row of missing values. pandas writes one of those as
  /// "" in a table of one column.
  bool holds_back(const Record& row) {
    if (row.filled_width() > 0 || (layout_.width == 1 && row.cells.front().is_quoted)) return false;
    if (all_may_be_missing_ && row.cells.size() >= layout_.width && empty_rows_++ == 0)
      empty_line_ = row.line;
    return true;
  }

  void settle_empty_rows() {
    if (empty_rows_ > 0 && !options_.empty_rows_are_missing) {
      fail(file_, empty_line_,
           "this empty row could be a gap or hold missing values; say which with --empty-rows skip or "
           "--empty-rows missing");
    }
    for (; empty_rows_ > 0; --empty_rows_) {
      if (!*options_.empty_rows_are_missing) continue;
      for (ValueBuilder& builder : builders_) builder.add_missing_row();
    }
  }

  void require_width(const Record& row) const {
    const bool is_wide = row.filled_width() > layout_.widest;
    if (!is_wide && row.cells.size() >= layout_.width) return;
    const bool blames_commas = is_wide && layout_.rows.separator() == ',';
    fail(file_, row.line,
         fmt::format("expected {} cells, but found {} in the row that starts with {}{}", layout_.width,
                     row.cells.size(), in_quotes(row.cells.front().text),
                     blames_commas ? "; a cell that holds a comma needs quotes" : ""));
  }

  void refuse_totals(const Record& last) const {
    static const std::set<std::string> words{"total",  "totals", "grandtotal", "sum",
                                             "gesamt", "summe",  "average",    "mean"};
    const std::string_view rows = layout_.rows.rest();
    for (const Cell& cell : last.cells) {
      if (!words.contains(loose_name(cell.text.substr(0, cell.text.find(':'))))) continue;
      const bool is_first_of_its_kind = rows.data() + rows.find(cell.text) == cell.text.data();
      if (!is_first_of_its_kind) continue;
      fail(file_, last.line,
           fmt::format("the last row is called {}, and seems to sum up the others; delete it or, if it is "
                       "data, rename it",
                       in_quotes(cell.text)));
    }
  }

  const TableLayout& layout_;
  const std::string& file_;
  const TableOptions& options_;
  DecimalMarks marks_;
  std::vector<ValueBuilder> builders_;
  bool all_may_be_missing_ = true;
  std::size_t empty_rows_ = 0;  ///< Since the last row of data, starting at `empty_line_`.
  std::size_t empty_line_ = 0;
};

}  // namespace

std::vector<DataValue> read_table(const TableLayout& layout, const std::string& file,
                                  const std::vector<ColumnBinding>& bindings, const TableOptions& options) {
  if (layout.title_end > 0)
    say(fmt::format("{}:{}: note: the lines up to here are taken for a title", file, layout.title_end));
  return TableReader(layout, file, bindings, options).read();
}

}  // namespace gssm::runtime
