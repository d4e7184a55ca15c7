#pragma once

#include <optional>
#include <string>

#include "runtime/cluster/team.hpp"
#include "runtime/model/model.hpp"
#include "runtime/run/chain_recorder.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/run_folder.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// Samples the model as the folder's record says, from the folder's checkpoints if it has any, and writes the
/// draws, the record and the summary. Progress and the sampler's warnings go to standard error. Throws
/// `RunError`.
///
/// Only the team's leader gets the summary.
/// After an `interruption` it returns early, with the summary so far if a person asked and there is one.
std::optional<Summary> run(const Model& model, ModelTerms terms, const Columns& columns, RunFolder& folder,
                           Team& team);

/// As a user would type it, with no flags.
std::string resume_command(RunFolder& folder);

/// As `run`, for draws that come from elsewhere, with no checkpoints.
Summary record_chains(const ChainRunner& run_chain, const Columns& columns, RunFolder& folder);

}  // namespace gssm::runtime
