#include "runtime/data/numeral.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "runtime/io/number.hpp"

namespace gssm::runtime {
namespace {

using Words = std::initializer_list<std::string_view>;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_one_of(std::string_view text, Words words) {
  return std::find(words.begin(), words.end(), text) != words.end();
}

/// Removes the first of the prefixes that the text has.
bool take(std::string_view& text, Words prefixes) {
  const auto* found = std::find_if(prefixes.begin(), prefixes.end(),
                                   [&](std::string_view prefix) { return text.starts_with(prefix); });
  if (found != prefixes.end()) text.remove_prefix(found->size());
  return found != prefixes.end();
}

std::size_t leading_digits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
}

/// Whether the text opens with one to three digits, as the first group of thousands would.
bool opens_groups(std::string_view text) {
  const std::size_t digits = leading_digits(text);
  return digits >= 1 && digits <= 3 && text.front() != '0';
}

std::optional<Numeral> read_ungrouped(std::string_view text) {
  const std::size_t whole = leading_digits(text);
  const char mark = whole < text.size() && (text[whole] == '.' || text[whole] == ',') ? text[whole] : '\0';
  const std::optional<double> value =
      mark == ',' ? parse_number(std::string(text).replace(whole, 1, ".")) : parse_number(text);
  if (!value || std::isnan(*value)) return std::nullopt;
  const bool is_doubtful = mark != 0 && opens_groups(text) && text.size() == whole + 4 &&
                           leading_digits(text.substr(whole + 1)) == 3;
  return is_doubtful ? Numeral{*value, 0, mark} : Numeral{*value, mark};
}

std::optional<Numeral> read_grouped(std::string_view text, std::string_view separator) {
  std::string digits(text.substr(0, leading_digits(text)));
  text.remove_prefix(digits.size());
  while (take(text, {separator})) {
    if (leading_digits(text) != 3) return std::nullopt;
    digits += text.substr(0, 3);
    text.remove_prefix(3);
  }
  std::optional<Numeral> numeral = read_ungrouped(digits.append(text));
  if (numeral && separator == ",") numeral->decimal_mark = '.';
  if (numeral && separator == ".") numeral->decimal_mark = ',';
  return numeral;
}

std::optional<Numeral> read_unsigned(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) return std::nullopt;
  if (const std::optional<Numeral> numeral = read_ungrouped(text)) return numeral;
  if (!opens_groups(text)) return std::nullopt;
  for (const std::string_view separator : {",", ".", "'", "\u2019", "\u00A0", "\u202F", "\u2009"}) {
    if (text.substr(leading_digits(text)).starts_with(separator)) return read_grouped(text, separator);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Numeral> read_numeral(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front())) return read_unsigned(cell);
  if (is_one_of(cell, {"TRUE", "True", "true"})) return Numeral{1};
  if (is_one_of(cell, {"FALSE", "False", "false"})) return Numeral{0};
  const bool is_negative = take(cell, {"-", "\u2212"});
  if (!is_negative) take(cell, {"+"});
  std::optional<Numeral> numeral = read_unsigned(cell);
  if (numeral && is_negative) numeral->value = -numeral->value;
  return numeral;
}

bool is_missing_mark(std::string_view cell) {
  return is_one_of(cell, {"", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL"});
}

bool resembles_number(std::string_view cell) {
  while (take(cell, {"(", "-", "+", "\u2212", "\u2013", "<", ">", "~", ".", " ", "$", "€", "£", "¥"})) {
  }
  const bool is_full_width_digit = cell >= "\uFF10" && cell < "\uFF1A";
  return leading_digits(cell) > 0 || is_full_width_digit;
}

}  // namespace gssm::runtime
