#include "runtime/data/records.hpp"

#include <algorithm>

namespace gssm::runtime {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

bool is_blank(char c) { return c == ' ' || c == '\t'; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space)))
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space)))
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
  return text;
}

}  // namespace

std::string Cell::unescaped() const {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); i += is_quoted && text[i] == '"' ? 2 : 1) plain += text[i];
  return plain;
}

std::size_t Record::filled_width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].text.empty()) --width;
  return width;
}

bool Record::is_comment(std::size_t table_width) const {
  const Cell& first = cells.front();
  if (first.is_quoted || !first.text.starts_with('#')) return false;
  return first.text == "#" || first.text.starts_with("# ") || (cells.size() == 1 && table_width > 1);
}

bool RecordReader::ends_cell(char c) const {
  return c == separator_ || c == '\n' || (separator_ == ' ' && c == '\t');
}

void RecordReader::skip_padding() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) rest_.remove_prefix(1);
}

bool RecordReader::take_quoted(Cell& cell) {
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close + 1).starts_with('"'))
    close = rest_.find('"', close + 2);
  if (close == std::string_view::npos) return false;
  std::size_t end = close + 1;
  while (end < rest_.size() && !ends_cell(rest_[end]) && is_blank(rest_[end])) ++end;
  if (end < rest_.size() && !ends_cell(rest_[end])) return false;

  const std::string_view inside = rest_.substr(1, close - 1);
  cell = {trimmed(inside), true};
  line_ += std::count(inside.begin(), inside.end(), '\n');
  rest_.remove_prefix(end);
  return true;
}

Cell RecordReader::take_cell() {
  skip_padding();
  Cell cell;
  if (rest_.starts_with('"') && take_quoted(cell)) return cell;
  std::size_t end = 0;
  while (end < rest_.size() && !ends_cell(rest_[end])) ++end;
  cell.text = trimmed(rest_.substr(0, end));
  rest_.remove_prefix(end);
  return cell;
}

bool RecordReader::next(Record& record) {
  if (rest_.empty()) return false;
  record.line = line_;
  record.cells.clear();
  for (bool has_more = true; has_more;) {
    record.cells.push_back(take_cell());
    if (separator_ == ' ') skip_padding();
    has_more = !rest_.empty() && rest_.front() != '\n';
    if (!rest_.empty() && !(has_more && separator_ == ' ')) rest_.remove_prefix(1);
  }
  ++line_;
  return true;
}

}  // namespace gssm::runtime
