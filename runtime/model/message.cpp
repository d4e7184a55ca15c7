#include "runtime/model/message.hpp"

#include <fmt/core.h>

#include <span>

#include "runtime/io/number.hpp"
#include "runtime/model/layout.hpp"

namespace gssm::runtime {
namespace {

void append_value(std::string& text, const double* values, std::span<const int> extents,
                  std::span<const std::size_t> steps) {
  if (extents.empty()) return append_number(text, *values);
  text += '[';
  for (int i = 0; i < extents.front(); ++i) {
    if (i > 0) text += ',';
    append_value(text, values + i * steps.front(), extents.subspan(1), steps.subspan(1));
  }
  text += ']';
}

std::string placed(const Place& place, std::string_view severity, std::string_view text) {
  return fmt::format("{}: {}: {}\n{}", place.position, severity, text, place.excerpt);
}

}  // namespace

std::string error_at(const Place& place, std::string_view text) { return placed(place, "error", text); }

std::string error_in_file(std::string_view file, std::string_view text, const Variable& variable) {
  return fmt::format("{}: error: {}\n{}", file, text, placed(variable.place, "note", "declared here"));
}

std::string site_text(const Site& site, const abi::Shown* values) {
  std::string text;
  for (std::size_t i = 0; i < site.pieces.size(); ++i) {
    text += site.pieces[i];
    if (i + 1 == site.pieces.size()) break;
    const std::span<const int> extents(values[i].extents, values[i].rank);
    append_value(text, values[i].values, extents, strides(extents, values[i].is_matrix));
  }
  return text;
}

}  // namespace gssm::runtime
