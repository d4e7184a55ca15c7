#pragma once

#include <memory>

#include "gssm/rng.hpp"
#include "runtime/sampler/pilot.hpp"
#include "runtime/sampler/sampler.hpp"

namespace gssm::runtime {

/// Warm-up lasts this many sweeps unless the user chooses, and doubles while that is short for the chain.
inline constexpr int shortest_warmup = 192;
inline constexpr int longest_warmup = 32 * shortest_warmup;

/// Warms a chain up, chooses its thinning and takes its draws. `rng` is for generated quantities.
ChainReport run_chain(std::unique_ptr<Warmup> warmup, Pilot pilot, const Model& model,
                      const SamplerSettings& settings, Rng rng, ChainObserver& observer);

}  // namespace gssm::runtime
