#include "runtime/io/number.hpp"

#include <fmt/compile.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

namespace gssm::runtime {

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (stop != end || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    // from_chars does not tell underflow, which is only rounding, from overflow.
    value = std::strtod(std::string(text).c_str(), nullptr);
    if (std::isinf(value)) return std::nullopt;
  }
  return value;
}

char* write_number(char* out, double value) {
  // Not every reader takes "-nan".
  return fmt::format_to(out, FMT_COMPILE("{}"), std::isnan(value) ? std::fabs(value) : value);
}

void append_number(std::string& text, double value) {
  std::array<char, longest_number> digits{};
  text.append(digits.data(), write_number(digits.data(), value));
}

}  // namespace gssm::runtime
