#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

#include "runtime/data/load_data.hpp"
#include "runtime/run_error.hpp"
#include "tests/fuzz/memory_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace gssm::fuzz {
namespace {

using runtime::DataSet;
using runtime::DataValue;

const std::vector<DataDeclaration>& declarations() {
  const SimpleInteger n{"N"};
  const SimpleInteger j{"J"};
  static const std::vector<DataDeclaration> all{
      {.name = "N", .is_integer = true},
      {.name = "J", .is_integer = true},
      {.name = "x", .extents = {n}},
      {.name = "y", .may_be_missing = true, .extents = {SimpleInteger{"N", -1}}},
      {.name = "g", .is_integer = true, .extents = {n}, .upper = j},
      {.name = "h", .is_integer = true, .may_be_missing = true, .extents = {n}, .upper = j},
      {.name = "b", .is_integer = true, .extents = {n}, .lower = {{"", 0}}, .upper = {{"", 1}}},
      {.name = "X", .may_be_missing = true, .extents = {n, j}},
      {.name = "G", .is_integer = true, .extents = {n, std::nullopt}}};
  return all;
}

struct Reading {
  std::string variable;  ///< Empty to bind by the header.
  runtime::TableOptions options;
};

std::optional<DataSet> read(std::string_view bytes, const Reading& reading) {
  const MemoryFile file(bytes);
  try {
    return runtime::load_data({.files = {{reading.variable, file.path()}}, .tables = reading.options},
                              declarations());
  } catch (const runtime::RunError&) {
    return std::nullopt;
  }
}

void require_well_formed(const DataValue& value) {
  if (!value.defect.empty()) return;
  require(std::accumulate(value.shape.begin(), value.shape.end(), std::size_t{1}, std::multiplies()) ==
              value.numbers.size(),
          "the numbers fill the shape");
  require(value.labels.empty(), "every label has become a code");
  for (const std::size_t gap : value.missing) require(std::isnan(value.numbers.at(gap)), "a gap is NaN");
}

void require_codes_read_back(const std::vector<runtime::Coding>& codings) {
  if (codings.empty()) return;
  const MemoryFile file(runtime::codes_csv(codings));
  const std::vector<runtime::Coding> stored = runtime::read_codes(file.path());
  require(stored.front().labels == codings.front().labels && stored.back().labels == codings.back().labels,
          "codes.csv reads back");
}

bool are_same(const DataValue& a, const DataValue& b) {
  const auto is_same = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  return a.shape == b.shape && a.missing == b.missing && std::ranges::equal(a.numbers, b.numbers, is_same);
}

/// UTF-16 with a byte-order mark and CRLF, for text that is plain ASCII with LF.
std::optional<std::string> as_windows_saves(std::string_view text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) {
    if (c == '\0' || c == '\r' || (c & 0x80) != 0) return std::nullopt;
    if (c == '\n') wide += {'\r', '\0'};
    wide += {c, '\0'};
  }
  return wide;
}

bool try_reading(std::string_view bytes, const Reading& reading) {
  const std::optional<DataSet> data = read(bytes, reading);
  if (!data) return false;
  for (const std::string& name : data->names()) require_well_formed(*data->find(name));
  require_codes_read_back(data->codings());
  if (const std::optional<std::string> wide = as_windows_saves(bytes)) {
    const std::optional<DataSet> again = read(*wide, reading);
    require(again && again->names() == data->names(), "the encoding changes no name");
    for (const std::string& name : data->names())
      require(are_same(*data->find(name), *again->find(name)), "the encoding changes no value");
  }
  return true;
}

}  // namespace

bool table(std::string_view bytes) {
  static const std::vector<Reading> readings{
      {""},
      {"", {.decimal_mark = ',', .empty_rows_are_missing = true, .coded = {"g"}}},
      {"X"},
      {"y", {.decimal_mark = '.', .has_header = true, .empty_rows_are_missing = false}},
      {"G", {.has_header = false}}};
  return std::ranges::count_if(readings, [&](const Reading& way) { return try_reading(bytes, way); }) > 0;
}

}  // namespace gssm::fuzz
