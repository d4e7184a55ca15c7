#include "compiler/source/wording.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <numeric>

namespace gssm::compiler {
namespace {

constexpr std::size_t longest_name = 64;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// The fewest insertions, deletions, replacements and swaps of neighbours, whatever the letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replacement = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + replacement});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string quote(std::string_view name) {
  return std::string("'")
      .append(name.substr(0, longest_name))
      .append(name.size() > longest_name ? "...'" : "'");
}

std::string count_of(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string real_numeral(double value) {
  std::array<char, 32> buffer = {};
  const std::string text(buffer.data(),
                         std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string suggest(std::string_view name, const std::vector<std::string_view>& candidates) {
  if (name.size() > longest_name) return "";
  std::string_view nearest;
  std::size_t least = std::min<std::size_t>(name.size() / 3, 3);
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > name.size() + least) continue;
    const std::size_t distance = edit_distance(name, candidate);
    // Ties go to the first in the alphabet, so that the hint does not depend on the order of a hash table.
    if (distance < least || (distance == least && (nearest.empty() || candidate < nearest))) {
      nearest = candidate;
      least = distance;
    }
  }
  return nearest.empty() ? "" : "did you mean " + quote(nearest) + "?";
}

}  // namespace gssm::compiler
