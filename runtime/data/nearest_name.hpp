#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

/// The candidate that `name` is most likely a slip for, if any is close.
std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates);

/// "; did you mean 'sigma'?" for the end of a message, or nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace gssm::runtime
