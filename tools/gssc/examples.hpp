#pragma once

#include <string>
#include <vector>

namespace gssm::tools {

/// Of the folders in models/, which the program carries.
std::vector<std::string> example_names();

}  // namespace gssm::tools
