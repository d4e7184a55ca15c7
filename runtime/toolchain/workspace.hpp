#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>

#include "runtime/run_error.hpp"

namespace gssm::runtime {

/// A new private folder to compile in. On failure errno says why.
inline std::optional<std::filesystem::path> make_workspace(const std::filesystem::path& parent) {
  std::string path = (parent / "gssm-build-XXXXXX").string();
  if (mkdtemp(path.data()) == nullptr) return std::nullopt;
  return path;
}

/// One in $TMPDIR. Throws `RunError`.
inline std::filesystem::path temporary_workspace() {
  std::error_code error;
  const std::filesystem::path temporary = std::filesystem::temp_directory_path(error);
  if (const auto workspace = error ? std::nullopt : make_workspace(temporary)) return *workspace;
  throw RunError("error: there is no folder to compile in; point XDG_CACHE_HOME or TMPDIR at one");
}

}  // namespace gssm::runtime
