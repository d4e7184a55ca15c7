#include "runtime/run/draws_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <charconv>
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
  std::uint64_t data_seed = 0;

  /// A line such as "#   thin = 1 (Default)". A spreadsheet pads it with commas.
  void read(std::string_view line) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) return;
    const std::string_view key = trimmed(line.substr(0, equals), "# \t");
    const std::string_view word = split(trimmed(line.substr(equals + 1), " \t,"), ' ').front();
    const double value = word == "true" ? 1 : parse_number(word).value_or(0);
    if (key == "gssm_draws_format") format = value;
    if (key == "save_warmup") save_warmup = value;
    // RStan writes the second.
    if (key == "num_warmup" || key == "warmup") num_warmup = value;
    if (key == "thin") thin = value;
    // Where there are both, the second overrules the first.
    if (key == "seed" || key == "data_seed")
      std::from_chars(word.data(), word.data() + word.size(), data_seed);
  }

  [[nodiscard]] std::size_t warmup_rows() const {
    const double rows = save_warmup == 0 ? 0 : std::ceil(num_warmup / thin);
    return rows > 0 && rows <= std::numeric_limits<int>::max() ? static_cast<std::size_t>(rows) : 0;
  }
};

/// A spreadsheet's "#NUM!" in the first field does not make a row a comment.
bool is_comment(std::string_view line, std::size_t fields) {
  if (!line.starts_with('#')) return false;
  return line.size() == 1 || line[1] == ' ' || line[1] == ',' || split(line, ',').size() != fields;
}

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
  std::optional<std::string_view> line = next_line();
  for (; line && line->starts_with('#'); line = next_line()) {
    comments.read(*line);
    if (comments.format > draws_format_version) fail("this format needs a newer gssc");
  }
  if (!line || stream_.eof()) return;
  data_seed_ = comments.data_seed;
  warmup_rows_ = comments.warmup_rows();
  read_names(*line);
}

void DrawsFile::read_names(std::string_view header) {
  for (const std::string_view field : split(header, ',')) {
    const std::string_view name = trimmed(field, " \t\"");
    if (!is_column_name(name)) {
      fail(
          fmt::format("expected names such as lp__ or X.2.1, between commas, but found {}", in_quotes(name)));
    }
    names_.push_back(bracketed_name(name));
  }
}

std::optional<std::string_view> DrawsFile::next_line() {
  while (std::getline(stream_, text_)) {
    if (++line_ == 1 && text_.starts_with(utf8_mark)) text_.erase(0, utf8_mark.size());
    const std::string_view line = trimmed(text_);
    if (line_ == 1 && line.find_first_of(std::string_view("\r\0", 2)) != std::string_view::npos) {
      fail("draws must be saved as UTF-8, with lines that end in LF or CRLF");
    }
    if (line.find_first_not_of(',') != std::string_view::npos) return line;
  }
  if (!stream_.eof()) throw unreadable(path_, std::generic_category().message(errno));
  return std::nullopt;
}

std::optional<std::string_view> DrawsFile::next_row() {
  while (const std::optional<std::string_view> line = next_line()) {
    if (is_comment(*line, names_.size())) continue;
    if (stream_.eof()) {
      warn(fmt::format("{}:{}: warning: the last row has no line end and may be cut off, so it is left out",
                       path_.string(), line_));
      break;
    }
    if (warmup_rows_ == 0) return line;
    --warmup_rows_;
  }
  return std::nullopt;
}

std::size_t DrawsFile::skip(std::size_t most) {
  std::size_t skipped = 0;
  for (; skipped < most; ++skipped) {
    const std::optional<std::string_view> row = next_row();
    if (!row) break;
    const std::size_t fields = 1 + std::count(row->begin(), row->end(), ',');
    if (fields == names_.size()) continue;
    if (fields > names_.size() || stream_.peek() != std::ifstream::traits_type::eof())
      fail(fmt::format("expected {} fields, as in the header, but found {}", names_.size(), fields));
    warn(fmt::format("{}:{}: warning: the last row is cut off, so it is left out", path_.string(), line_));
    break;
  }
  return skipped;
}

void DrawsFile::read_draw(std::span<double> draw) {
  const std::vector<std::string_view> fields = split(next_row().value_or(""), ',');
  if (fields.size() != draw.size()) fail("this file changed while it was read");
  for (std::size_t i = 0; i < draw.size(); ++i) draw[i] = parse_field(fields[i]);
}

double DrawsFile::parse_field(std::string_view field) const {
  std::optional<double> value = parse_number(field);
  if (!value) value = parse_number(trimmed(field, " \t\""));
  if (!value && field == "NA") value = std::numeric_limits<double>::quiet_NaN();
  if (!value) fail(fmt::format("expected a number, but found {}", in_quotes(field)));
  return *value;
}

void DrawsFile::fail(std::string_view text) const {
  throw RunError(fmt::format("{}:{}: error: {}", path_.string(), std::max<std::size_t>(line_, 1), text));
}

}  // namespace gssm::runtime
