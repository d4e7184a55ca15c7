#pragma once

#include <chrono>
#include <filesystem>
#include <functional>

#include "runtime/model/model.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/settings.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

struct RunResult {
  std::filesystem::path folder;
  Summary summary;
};

/// Samples the model and writes the draws, the record and the summary. Progress and the sampler's warnings go
/// to standard error. Throws `RunError`.
RunResult run(const Model& model, ModelTerms terms, const Columns& columns, const RunSettings& settings,
              const Provenance& provenance, const OutputFolder& output);

/// Hands the draws of one chain, counted from 1, to the observer. Several threads may call it at once.
using ChainRunner = std::function<ChainReport(int id, ChainObserver& observer)>;

/// The part of `run` that does not mind where draws come from. The record's time counts from `start`.
RunResult record_chains(const ChainRunner& run_chain, const Columns& columns, RunRecord record,
                        const OutputFolder& output, std::chrono::steady_clock::time_point start);

}  // namespace gssm::runtime
