#pragma once

// Readers of the text that follows a flag.

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/data/load_data.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/split.hpp"

namespace gssm::tools {

/// Thrown by the readers of values below, with what they need. CLI11's own would take "010" as 8 and "-1" as
/// a seed.
struct Needed {
  std::string what;
};

template <class Integer>
Integer whole_number(const std::string& text, Integer least, Integer most) {
  Integer value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc() && stop == end && least <= value && value <= most) return value;
  throw Needed{fmt::format("a whole number from {} to {}", least, most)};
}

/// The ends of "5-8", or of "5".
inline std::pair<int, int> whole_range(const std::string& text, int least, int most) try {
  const std::size_t dash = text.find('-');
  const int first = whole_number(text.substr(0, dash), least, most);
  return {first, dash == std::string::npos ? first : whole_number(text.substr(dash + 1), first, most)};
} catch (const Needed&) {
  throw Needed{fmt::format("a whole number from {} to {}, or a range such as 5-8", least, most)};
}

inline double positive_number(const std::string& text) {
  const double value = runtime::parse_number(text).value_or(0);
  if (value > 0 && std::isfinite(value)) return value;
  throw Needed{"a positive number"};
}

inline const std::string& path(const std::string& text) {
  if (text.empty()) throw Needed{"a path"};
  return text;
}

template <class Value, std::size_t size>
using Choices = std::array<std::pair<Value, std::string_view>, size>;

template <class Value, std::size_t size>
Value one_of(const std::string& text, const Choices<Value, size>& choices) {
  std::string names;
  for (const auto& [value, name] : choices) {
    if (name == text) return value;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  throw Needed{"one of " + names};
}

inline void append_names(const std::string& text, std::vector<std::string>& names) {
  for (const std::string_view piece : runtime::split(text, ',')) {
    const std::size_t first = piece.find_first_not_of(' ');
    if (first == std::string_view::npos) throw Needed{"names between commas"};
    names.emplace_back(piece.substr(first, piece.find_last_not_of(' ') + 1 - first));
  }
}

/// A file whose own name looks like NAME=FILE is that file.
inline runtime::Assignment data_file(const std::string& text) {
  std::error_code is_absent;
  if (std::filesystem::exists(text, is_absent)) return {"", text};
  runtime::Assignment file = runtime::Assignment::parse(text);
  path(file.value);
  return file;
}

inline runtime::Assignment setting(const std::string& text) {
  runtime::Assignment assignment = runtime::Assignment::parse(text);
  if (assignment.name.empty() || assignment.value.empty()) throw Needed{"a name and a value, as in K=3"};
  return assignment;
}

}  // namespace gssm::tools
