#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "runtime/run/settings.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

struct ChainRecord {
  int id = 0;
  int warmup_sweeps = 0;
  int sweeps_per_draw = 0;
  double warmup_seconds = 0;
  double sampling_seconds = 0;
  ChainReport report;

  void archive(Archive& archive) {
    archive(id, warmup_sweeps, sweeps_per_draw, warmup_seconds, sampling_seconds, report.costs,
            report.warnings);
  }
};

/// What run.json holds.
struct RunRecord {
  Provenance provenance;
  RunSettings settings;
  DrawStructure structure;
  std::vector<ChainRecord> chains;  ///< Empty unless the run has finished.
  std::optional<double> seconds;
  /// What the command's paths are relative to, itself relative to the record's folder.
  std::string working_directory;
};

std::string record_json(const RunRecord& record);

/// The part of a run.json that a summary needs. Throws `RunError`.
DrawStructure read_structure(const std::filesystem::path& path);

/// The part that going on with a run needs, beside what its command says.
struct StoredRecord {
  bool is_finished = false;
  std::vector<std::string> command;
  std::string working_directory;
  DataFile model;
  std::vector<DataFile> data;
  std::vector<DataFile> start_values;
  std::uint64_t seed = 0;
  // `gssc resume` may have changed these three.
  int draws = 0;
  std::optional<double> until_ess;
  std::optional<int> max_draws;
  std::optional<double> seconds;
  int chains = 0;
  int first_chain = 1;
};

/// Throws `RunError`.
StoredRecord read_record(const std::filesystem::path& path);

}  // namespace gssm::runtime
