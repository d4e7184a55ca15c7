#include "tests/fuzz/mutation.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <random>
#include <vector>

namespace gssm::fuzz {
namespace {

using Pieces = std::vector<std::string_view>;

constexpr std::array extreme_numbers{"0",     "1",          "-1",         "33",    "0.0",    "1e308",
                                     "65536", "2147483647", "2147483648", "1e999", "1e-320", "-2147483647"};

bool is_in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.'; }

Pieces words(std::string_view text) {
  Pieces found;
  for (auto end = text.begin(); end != text.end();) {
    const auto begin = std::find_if(end, text.end(), is_in_word);
    end = std::find_if_not(begin, text.end(), is_in_word);
    found.emplace_back(begin, end);
  }
  return found;
}

/// What stands between brackets, commas and the like: an argument, an index, a cell or a right-hand side.
Pieces items(std::string_view text) {
  Pieces found;
  std::vector<std::size_t> starts{0};
  const auto is_among = [](char c, std::string_view marks) { return marks.find(c) != marks.npos; };
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_among(text[i], "([{")) starts.push_back(i + 1);
    if (!is_among(text[i], ")]},|;=~\n")) continue;
    if (i > starts.back()) found.push_back(text.substr(starts.back(), i - starts.back()));
    starts.back() = i + 1;
    if (is_among(text[i], ")]}") && starts.size() > 1) starts.pop_back();
  }
  return found;
}

Pieces lines(std::string_view text) {
  Pieces found;
  for (; !text.empty(); text.remove_prefix(found.back().size()))
    found.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
  return found;
}

}  // namespace

std::string mutate(std::string_view text, std::string_view donor, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto split = std::array{words, words, items, items, lines}[random() % 5];
  const auto pick = [&](std::string_view from) {
    const Pieces pieces = split(from);
    return pieces.empty() ? from : pieces[random() % pieces.size()];
  };
  const std::string_view old = pick(text);
  std::string fresh(pick(random() % 2 == 0 ? text : donor));
  switch (random() % 8) {
    case 0: fresh.clear(); break;
    case 1: fresh = split == lines ? std::string(old).append(old) : "(" + std::string(old) + ")"; break;
    case 2:
      fresh = split == lines ? fresh.append(old) : std::string(old) + "+*,[:"[random() % 5] + fresh;
      break;
    case 3: fresh = extreme_numbers[random() % extreme_numbers.size()]; break;
    default: break;
  }
  return std::string(text).replace(old.data() - text.data(), old.size(), fresh);
}

}  // namespace gssm::fuzz
