#pragma once

#include <filesystem>
#include <string_view>

namespace gssm::runtime {

/// A path at which this process finds the bytes for as long as it lives. Code loads from there though no disk
/// may be writable. Throws `RunError`.
std::filesystem::path memory_file(std::string_view bytes);

}  // namespace gssm::runtime
