#pragma once

#include <optional>

#include "runtime/run/settings.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// For `--until-ess`: the draws that each chain should have next, given the summary of those so far. Nothing
/// if the run is over, and if that is for want of draws, the summary gains a warning.
std::optional<int> next_length(const RunSettings& settings, Summary& summary);

}  // namespace gssm::runtime
