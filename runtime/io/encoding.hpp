#pragma once

#include <filesystem>
#include <string>

namespace gssm::runtime {

/// Whether iconv can decode an encoding of this name.
bool is_encoding(const std::string& name);

/// The bytes of a file as UTF-8. UTF-8, UTF-16 and UTF-32 are recognised. Anything else is in `fallback` or,
/// if that is empty, taken for Windows-1252 with a warning. Throws `RunError`.
std::string to_utf8(std::string bytes, const std::string& fallback, const std::filesystem::path& path);

}  // namespace gssm::runtime
