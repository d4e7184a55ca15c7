#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/io/output_file.hpp"
#include "runtime/run/record.hpp"

namespace gssm::runtime {

inline constexpr int draws_format_version = 1;

/// How far the rows of a draws file reach.
struct DrawsMark {
  std::uint64_t bytes = 0;  ///< After the header.
  std::string tail;         ///< The last few of those, by which to know the file again.
};

/// One chain's draws in CmdStan's CSV format. Only whole rows reach the file, so a killed run leaves it
/// readable.
class DrawsWriter {
 public:
  /// Creates the file and writes its header, with what `chain` knows after warm-up.
  DrawsWriter(const std::filesystem::path& path, const RunRecord& run, const ChainRecord& chain,
              const std::vector<std::string>& names);
  /// Opens a file to go on from `mark`. It drops whatever lies beyond, and makes the header promise `draws`.
  DrawsWriter(const std::filesystem::path& path, const DrawsMark& mark, int draws, std::size_t columns);

  void write(std::span<const double> row);
  void flush();
  void sync() { file_.sync(); }
  /// As of the last flush.
  [[nodiscard]] const DrawsMark& mark() const { return mark_; }
  /// Writes the elapsed times and closes the file.
  void finish(const ChainRecord& chain);

 private:
  OutputFile file_;
  std::string buffer_;
  std::size_t used_ = 0;
  DrawsMark mark_;
  std::chrono::steady_clock::time_point last_flush_;
};

/// Throws `RunError` unless the file still has its rows up to `mark`.
void require_rows(const std::filesystem::path& path, const DrawsMark& mark);

}  // namespace gssm::runtime
