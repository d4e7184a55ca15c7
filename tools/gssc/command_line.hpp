#pragma once

#include <string>
#include <vector>

#include "tools/gssc/commands.hpp"

namespace gssm::tools {

/// `words` starts with the program's name. Throws `UsageError`.
Command parse_command_line(const std::vector<std::string>& words, const Program& program);

}  // namespace gssm::tools
