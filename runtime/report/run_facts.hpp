#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace gssm::runtime {

/// What the report takes from one run.json. A member that the record lacks stays empty.
struct RunFacts {
  struct Source {
    std::string file;
    std::string text;
  };
  struct Block {
    std::string name;
    double moves = 0;
    double evaluations = 0;
    std::optional<double> seconds;
  };
  struct Chain {
    double id = 0;
    double warmup_sweeps = 0;
    double sweeps_per_draw = 0;
    double warmup_seconds = 0;
    double sampling_seconds = 0;
    std::vector<Block> blocks;
  };

  std::string program_version;
  bool is_finished = false;
  std::vector<std::string> command;
  std::string model_file;
  std::vector<std::string> data_files;
  std::optional<std::string> generated_from;
  std::optional<std::uint64_t> seed;
  std::optional<std::uint64_t> draws;
  std::optional<double> until_ess;
  std::vector<Source> sources;
  std::vector<Chain> chains;
  std::vector<std::string> warnings;  ///< Of the sampler and of every chain.
};

/// Throws `RunError` if the file cannot be read.
RunFacts read_run_facts(const std::filesystem::path& record);

/// The blocks of all chains, summed by name, the costliest first. They have seconds only if all do.
std::vector<RunFacts::Block> total_costs(const std::vector<RunFacts>& parts);

/// A line for a POSIX shell that makes the same draws in a new folder.
std::string reproducing_command(const RunFacts& run);

}  // namespace gssm::runtime
