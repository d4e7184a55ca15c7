#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "runtime/run/draws_writer.hpp"
#include "runtime/sampler/snapshot.hpp"

namespace gssm::runtime {

inline constexpr int checkpoint_format_version = 1;

/// All that one chain needs to go on.
struct Checkpoint {
  int chain = 0;
  std::uint64_t seed = 0;
  double warmup_seconds = 0;
  double sampling_seconds = 0;
  DrawsMark rows;
  ChainSnapshot snapshot;
};

/// A line that gives the format, the members as an `Archive`, and the digest of both.
std::string encode(Checkpoint checkpoint);
/// Messages call the bytes `file`. Throws `RunError` if they are damaged, or of a later format.
Checkpoint decode_checkpoint(std::string_view bytes, const std::filesystem::path& file);

}  // namespace gssm::runtime
