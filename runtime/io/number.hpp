#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace gssm::runtime {

/// The nearest double, if the whole text is a decimal numeral within range or spells NaN or an infinity.
std::optional<double> parse_number(std::string_view text);

inline constexpr std::size_t longest_number = 24;

/// Writes the shortest text that reads back exactly, and returns its end. `out` has room for
/// `longest_number`.
char* write_number(char* out, double value);
void append_number(std::string& text, double value);

}  // namespace gssm::runtime
