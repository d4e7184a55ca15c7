#pragma once

#include <filesystem>

#include "runtime/model/model.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/output_folder.hpp"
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

}  // namespace gssm::runtime
