#pragma once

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
};

/// What run.json holds.
struct RunRecord {
  Provenance provenance;
  RunSettings settings;
  DrawStructure structure;
  /// These stay empty until the run has finished.
  std::vector<ChainRecord> chains;
  std::optional<double> seconds;
};

std::string record_json(const RunRecord& record);

/// The part of a run.json that a summary needs. Throws `RunError`.
DrawStructure read_structure(const std::filesystem::path& path);

}  // namespace gssm::runtime
