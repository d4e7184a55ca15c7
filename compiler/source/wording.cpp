#include "compiler/source/wording.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "gssm/model/edit_distance.hpp"

namespace gssm::compiler {
namespace {

constexpr std::size_t longest_name = 64;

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
