#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "runtime/data/coding.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/run.hpp"
#include "runtime/run/run_parts.hpp"

namespace gssm::runtime {

/// What an earlier run left in its folder.
struct StoredRun {
  /// Throws `RunError`.
  explicit StoredRun(const std::filesystem::path& path);

  std::filesystem::path folder;
  RunParts parts;
  std::vector<StoredChain> chains;
  std::vector<Coding> codings;
  /// With this, `transformed data` draws the same random numbers as it did then.
  std::uint64_t data_seed;
};

/// Works out the transformed parameters and generated quantities of each stored draw, and writes all as `run`
/// does. Of the settings it uses the seed, the threads and `keep`. Throws `RunError`.
Summary generate(const Model& model, const StoredRun& stored, const Columns& columns, RunSettings settings,
                 Provenance provenance, const OutputFolder& output);

}  // namespace gssm::runtime
