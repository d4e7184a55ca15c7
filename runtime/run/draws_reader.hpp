#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <vector>

#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// Draws that take more bytes than this are not held in memory.
inline constexpr std::size_t draws_memory_limit = std::size_t{64} << 20;

struct StoredChain {
  std::filesystem::path path;
  std::size_t draws = 0;  ///< Without any saved warm-up.
};

/// Counts the draws of files in CmdStan's format, one for each chain. A last row that was cut off and a file
/// without a draw are left out, with a warning. Throws `RunError` if their columns differ, or none is left.
std::vector<StoredChain> stored_chains(const std::vector<std::filesystem::path>& paths);

/// The length of the shortest chain, with a warning if others are longer.
std::size_t common_length(const std::vector<StoredChain>& chains);

/// The `stored_chains`, cut to their `common_length`. Throws `RunError`, as reading from the result may.
std::unique_ptr<DrawSource> read_draws(const std::vector<std::filesystem::path>& paths,
                                       std::size_t memory_limit = draws_memory_limit);

}  // namespace gssm::runtime
