#pragma once

#include <filesystem>
#include <optional>

namespace gssm::runtime {

/// Throws `RunError` if this program has no plotting library, or if the folder has a report.html that gssc
/// did not write. A folder that is yet to be chosen has none.
void require_reportable(const std::optional<std::filesystem::path>& folder);

/// Reads the run in a folder, replaces its report.html, and returns that file's path. The page does not
/// depend on `threads`. Throws `RunError`.
std::filesystem::path write_report(const std::filesystem::path& folder, int threads);

}  // namespace gssm::runtime
