#pragma once

#include <string>
#include <string_view>

#include "gssm/model/abi.hpp"
#include "gssm/model/description.hpp"

namespace gssm::runtime {

/// "POSITION: error: text", then the excerpt.
std::string error_at(const Place& place, std::string_view text);

/// "FILE: error: text", then the declaration that the file's value falls short of.
std::string error_in_file(std::string_view file, std::string_view text, const Variable& variable);

/// A site's message with its values in place. Containers appear as in JSON.
std::string site_text(const Site& site, const abi::Shown* values);

}  // namespace gssm::runtime
