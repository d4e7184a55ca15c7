#include "runtime/run/draws_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <limits>
#include <system_error>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/split.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/draws_writer.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

[[noreturn]] void fail(const std::filesystem::path& path, std::size_t line, std::string_view text) {
  throw RunError(fmt::format("{}:{}: error: {}", path.string(), line, text));
}

std::string_view trimmed(std::string_view text, std::string_view padding = " \t\r") {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// What the comments above the header say about the rows below it.
struct Comments {
  double format = 1;
  double save_warmup = 0;
  double num_warmup = 0;
  double thin = 1;

  /// A line such as "#   thin = 1 (Default)".
  void read(std::string_view line) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) return;
    const std::string_view key = trimmed(line.substr(0, equals), "# \t");
    const std::string_view word = split(trimmed(line.substr(equals + 1)), ' ').front();
    const double value = word == "true" ? 1 : parse_number(word).value_or(0);
    if (key == "gssm_draws_format") format = value;
    if (key == "save_warmup") save_warmup = value;
    if (key == "num_warmup") num_warmup = value;
    if (key == "thin") thin = value;
  }

  [[nodiscard]] std::size_t warmup_rows() const {
    const double rows = save_warmup == 0 ? 0 : std::ceil(num_warmup / thin);
    return rows > 0 && rows <= std::numeric_limits<int>::max() ? static_cast<std::size_t>(rows) : 0;
  }
};

/// Names go on into other files and onto terminals, so they are held to what Stan can write.
bool is_column_name(std::string_view name) {
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.' || c == ':';
  };
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name.front())) != 0 &&
         std::all_of(name.begin(), name.end(), is_allowed);
}

}  // namespace

DrawsFile::DrawsFile(std::filesystem::path path) : path_(std::move(path)), stream_(path_, std::ios::binary) {
  Comments comments;
  std::optional<Row> row = next_line();
  for (; row && row->text.starts_with('#'); row = next_line()) comments.read(row->text);
  if (!row)
    fail(path_, std::max<std::size_t>(line_, 1), "expected a header of column names, but the file ends");
  if (comments.format > draws_format_version) {
    fail(path_, 1, fmt::format("these draws have format {}, which needs a newer gssc", comments.format));
  }
  warmup_rows_ = comments.warmup_rows();
  read_names(*row);
}

void DrawsFile::read_names(const Row& header) {
  for (const std::string_view field : split(header.text, ',')) {
    const std::string_view name = trimmed(field, " \t\"");
    if (!is_column_name(name)) {
      fail(
          path_, header.line,
          fmt::format("expected names such as lp__ or X.2.1, between commas, but found {}", in_quotes(name)));
    }
    names_.push_back(bracketed_name(name));
  }
}

std::optional<DrawsFile::Row> DrawsFile::next_line() {
  while (std::getline(stream_, text_)) {
    const std::size_t start = std::exchange(offset_, offset_ + text_.size() + 1);
    std::string_view text = text_;
    if (++line_ == 1 && text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
    text = trimmed(text);
    if (!text.empty()) return Row{text, line_, start + static_cast<std::size_t>(text.data() - text_.data())};
  }
  if (!stream_.eof()) {
    const std::string reason = std::generic_category().message(errno);
    throw RunError(fmt::format("{}: error: cannot read this file: {}", path_.string(), reason));
  }
  return std::nullopt;
}

std::optional<DrawsFile::Row> DrawsFile::next_draw() {
  while (const std::optional<Row> row = next_line()) {
    if (row->text.starts_with('#')) continue;
    if (stream_.eof()) {
      warn(fmt::format("{}:{}: warning: the last row has no line end and may be cut off, so it is left out",
                       path_.string(), row->line));
      break;
    }
    const std::size_t fields = 1 + std::count(row->text.begin(), row->text.end(), ',');
    if (fields != names_.size()) {
      fail(path_, row->line,
           fmt::format("this row has {} fields, but the header has {}", fields, names_.size()));
    }
    if (warmup_rows_ == 0) return row;
    --warmup_rows_;
  }
  return std::nullopt;
}

double parse_field(std::string_view field, const std::filesystem::path& path, std::size_t line) {
  std::optional<double> value = parse_number(field);
  if (!value) value = parse_number(trimmed(field, " \t\""));
  if (!value) fail(path, line, fmt::format("expected a number, but found {}", in_quotes(field)));
  return *value;
}

}  // namespace gssm::runtime
