#include "runtime/model/unread.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace gssm::runtime {
namespace {

/// An int has no NaN, so it takes the value nearest zero that its bounds allow.
double stand_in(const Model& model, std::size_t position) {
  const std::vector<IntegerCoordinate>& integers = model.integer_coordinates();
  const auto found = std::ranges::lower_bound(integers, position, {}, &IntegerCoordinate::position);
  if (found == integers.end() || found->position != position) return std::numeric_limits<double>::quiet_NaN();
  return std::clamp(0, found->lower, found->upper);
}

}  // namespace

std::map<std::string, UnreadUnits> find_unread(const Model& model, const std::vector<bool>& is_read) {
  std::map<std::string, UnreadUnits> unread;
  for (const SizedVariable& variable : model.outputs()) {
    const std::size_t each = variable.unit_coordinates();
    for (std::size_t unit = 0; unit < variable.missing.size() && each > 0; ++unit) {
      const std::size_t first = variable.state_offset + unit * each;
      const auto flags = is_read.begin() + static_cast<std::ptrdiff_t>(first);
      if (std::count(flags, flags + static_cast<std::ptrdiff_t>(each), true) == 0)
        unread[variable.name][variable.missing[unit]] = stand_in(model, first);
    }
  }
  return unread;
}

std::vector<std::string> unread_warnings(const Model& model) {
  std::vector<std::string> warnings;
  for (const SizedVariable& variable : model.outputs()) {
    if (variable.unread.empty()) continue;
    const auto [start, value] = *variable.unread.begin();
    const std::size_t more = variable.unread.size() - 1;
    const std::string name =
        variable.constraint == Constraint::None ? variable.entry_name(start) : variable.element_name(start);
    std::string text = more == 0
                           ? fmt::format("no term reads the missing {}, so it is not sampled and is", name)
                           : fmt::format(
                                 "no term reads the missing {} and {} more of '{}', so they are not "
                                 "sampled and are",
                                 name, more, variable.name);
    text += " written as NaN";
    if (variable.element == Element::Int)
      text += fmt::format("; generated quantities see {} as {}", name, value);
    warnings.push_back(
        fmt::format("{}: warning: {}\n{}", variable.place.position, text, variable.place.excerpt));
  }
  return warnings;
}

}  // namespace gssm::runtime
