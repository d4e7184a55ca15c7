#include "runtime/run/checkpoint.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "runtime/io/archive.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

constexpr std::string_view signature = "gssm checkpoint ";

/// This is the format: a change here needs a new version, and a reader for the old one.
void pass_members(Archive& archive, Checkpoint& checkpoint) {
  ChainProgress& progress = checkpoint.snapshot.progress;
  archive(checkpoint.chain, checkpoint.seed, checkpoint.warmup_seconds, checkpoint.sampling_seconds);
  archive(checkpoint.rows.bytes, checkpoint.rows.tail);
  archive(progress.warmup_sweeps, progress.planned_warmup, progress.is_warm, progress.sweeps_per_draw);
  archive(progress.draws, progress.sweeps_since_draw, progress.rejections, progress.first_rejection,
          progress.rng);
  archive(checkpoint.snapshot.state, checkpoint.snapshot.memory);
}

bool is_coherent(const Checkpoint& checkpoint) {
  const ChainProgress& progress = checkpoint.snapshot.progress;
  const auto in_order = [](int part, int whole) { return 0 <= part && part <= whole; };
  const auto is_time = [](double seconds) { return seconds >= 0 && std::isfinite(seconds); };
  const DrawsMark& rows = checkpoint.rows;
  return checkpoint.chain > 0 && is_time(checkpoint.warmup_seconds) && is_time(checkpoint.sampling_seconds) &&
         in_order(progress.warmup_sweeps, progress.planned_warmup) &&
         (progress.is_warm || progress.warmup_sweeps > 0) &&
         in_order(progress.sweeps_since_draw, progress.sweeps_per_draw) &&
         in_order(progress.rejections, progress.draws) &&
         (progress.sweeps_per_draw > 0 || (!progress.is_warm && progress.draws == 0)) &&
         (rows.bytes > 0) == (progress.draws > 0) && rows.tail.size() <= rows.bytes &&
         rows.bytes <= std::numeric_limits<std::int64_t>::max();
}

/// Zero if the bytes do not start as a checkpoint does. It takes the line off them.
int take_version(std::string_view& bytes) {
  if (!bytes.starts_with(signature)) return 0;
  int version = 0;
  const char* end = bytes.data() + bytes.size();
  const char* next = std::from_chars(bytes.data() + signature.size(), end, version).ptr;
  if (next == end || *next != '\n') return 0;
  bytes = {next + 1, end};
  return version;
}

}  // namespace

std::string encode(Checkpoint checkpoint) {
  Archive archive = Archive::saving();
  pass_members(archive, checkpoint);
  std::string bytes =
      fmt::format("{}{}\n", signature, checkpoint_format_version) + std::move(archive).finish();
  return bytes += digest(bytes);
}

Checkpoint decode_checkpoint(std::string_view bytes, const std::filesystem::path& file) {
  std::string_view members = bytes;
  const int version = take_version(members);
  if (version > checkpoint_format_version) {
    throw RunError(fmt::format("{}: error: this checkpoint has format {}, which needs a newer gssc",
                               file.string(), version));
  }
  try {
    Archive::require(version > 0 && members.size() >= digest_length);
    Archive::require(bytes.ends_with(digest(bytes.substr(0, bytes.size() - digest_length))));
    members.remove_suffix(digest_length);
    Archive archive = Archive::loading(members);
    Checkpoint checkpoint;
    pass_members(archive, checkpoint);
    std::move(archive).finish();
    Archive::require(is_coherent(checkpoint));
    return checkpoint;
  } catch (const Archive::Misfit&) {
    throw RunError(
        fmt::format("{}: error: this checkpoint is damaged; the draws are not, and a new run can start from "
                    "their last with --init",
                    file.string()));
  }
}

}  // namespace gssm::runtime
