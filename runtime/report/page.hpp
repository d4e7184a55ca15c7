#pragma once

#include <filesystem>

#include "runtime/report/page_data.hpp"

namespace gssm::runtime {

/// Throws `RunError` if this program was built without the plotting library.
void require_plotting_library();

/// Replaces the file by a page that holds its style, its scripts and the data. Throws `RunError`.
void write_page(const std::filesystem::path& path, const PageData& data);

}  // namespace gssm::runtime
