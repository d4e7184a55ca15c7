#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/io/output_file.hpp"
#include "runtime/run/record.hpp"

namespace gssm::runtime {

inline constexpr int draws_format_version = 1;

/// One chain's draws in CmdStan's CSV format. Only whole rows reach the file, so a killed run leaves it
/// readable.
class DrawsWriter {
 public:
  /// Creates the file and writes its header, with what `chain` knows after warm-up.
  DrawsWriter(const std::filesystem::path& path, const RunRecord& run, const ChainRecord& chain,
              const std::vector<std::string>& names);

  void write(std::span<const double> row);
  void flush();
  /// Writes the elapsed times and closes the file.
  void finish(const ChainRecord& chain);

 private:
  OutputFile file_;
  std::string buffer_;
  std::size_t used_ = 0;
  std::chrono::steady_clock::time_point last_flush_;
};

}  // namespace gssm::runtime
