#pragma once

// `missing` entries that no term reads. Nothing gives them a distribution, so they are not sampled.

#include <map>
#include <string>
#include <vector>

#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// By variable, given for each position in a state whether any term reads it.
std::map<std::string, UnreadUnits> find_unread(const Model& model, const std::vector<bool>& is_read);

/// One for each variable that has unread units.
std::vector<std::string> unread_warnings(const Model& model);

}  // namespace gssm::runtime
