#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gssm::runtime {

/// Runs the program at the path `command[0]`, with no shell and no input, and appends what it prints to two
/// files, which may be the same. Returns its exit status, or 128 plus the signal that ended it. Throws
/// `RunError` if it cannot be started.
int run_process(std::vector<std::string> command, const std::filesystem::path& output,
                const std::filesystem::path& errors);

}  // namespace gssm::runtime
