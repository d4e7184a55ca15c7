#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "runtime/run_error.hpp"

namespace gssm::runtime {

inline constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Far above real use, and what stops the reading of an endless device.
inline constexpr std::size_t largest_file = std::size_t{1} << 31;

RunError unreadable(const std::filesystem::path& path, std::string_view reason);

/// A whole file or pipe as it is. Throws `RunError`.
std::string read_bytes(const std::filesystem::path& path, std::size_t largest = largest_file);

/// The one way in for files that users write. The result is UTF-8 without a byte-order mark, with lines that
/// end in '\n'. `encoding` is for a file that is not Unicode; see `to_utf8`. Throws `RunError`.
std::string read_text(const std::filesystem::path& path, const std::string& encoding = {},
                      std::size_t largest = largest_file);

/// "LINE:COLUMN" of a byte, both from 1, with the column counted in characters.
std::string line_and_column(std::string_view text, std::size_t offset);

/// Text from a file, made fit for a message: in quotes, cut short if long, with no control characters.
std::string in_quotes(std::string_view text);

}  // namespace gssm::runtime
