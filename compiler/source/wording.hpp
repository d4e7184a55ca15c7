#pragma once

// The phrases from which messages and printed trees are put together.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::compiler {

/// A name in single quotes, cut short if it is very long.
std::string quote(std::string_view name);

/// "1 size", "2 sizes".
std::string count_of(std::size_t count, std::string_view noun);

/// The shortest numeral that reads back as this real, and not as an int.
std::string real_numeral(double value);

/// "did you mean 'sigma'?" if a candidate is a likely slip away from `name`, and else nothing.
std::string suggest(std::string_view name, const std::vector<std::string_view>& candidates);

/// The items, each as `show` gives it, with a separator between them.
template <class Items, class Show>
std::string join(const Items& items, Show show, std::string_view separator = ", ") {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text.append(before).append(show(item));
    before = separator;
  }
  return text;
}

}  // namespace gssm::compiler
