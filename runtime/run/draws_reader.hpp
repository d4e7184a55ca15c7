#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <vector>

#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// Draws that take more bytes than this are not held in memory.
inline constexpr std::size_t draws_memory_limit = std::size_t{256} << 20;

/// Files in CmdStan's format, one for each chain, without any saved warm-up. A last row that was cut off, and
/// chains of different lengths, get a warning. Throws `RunError`, as reading from the result may.
std::unique_ptr<DrawSource> read_draws(const std::vector<std::filesystem::path>& paths,
                                       std::size_t memory_limit = draws_memory_limit);

}  // namespace gssm::runtime
