#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/data/data_set.hpp"

namespace gssm::runtime {

/// The members of a JSON object in Stan's format, in order. Throws `RunError` with the position of a syntax
/// error.
std::vector<std::pair<std::string, DataValue>> parse_json_data(std::string_view text,
                                                               const std::string& file);

/// One number or array on its own, as the value of `name`.
DataValue parse_json_value(std::string_view text, const std::string& file, const std::string& name);

}  // namespace gssm::runtime
