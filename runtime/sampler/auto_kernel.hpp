#pragma once

#include <memory>
#include <optional>
#include <span>

#include "runtime/plan/planner.hpp"
#include "runtime/sampler/kernel.hpp"
#include "runtime/sampler/sweeper.hpp"

namespace gssm::runtime {

/// The default kernel, which sweeps over the blocks of a plan.
///
/// It keeps comparing the plan's log density with the compiled one. If they part in warm-up, as when
/// multiplying out cancels digits, it plans again around the current point, and then at lower levels.
/// `sweeps` is the length of warm-up, if that is known. The model and the planner must outlive the result.
std::unique_ptr<Warmup> auto_warmup(const Model& model, const Planner& planner,
                                    std::shared_ptr<const Plan> plan, std::span<const double> start, Rng rng,
                                    std::optional<int> sweeps, const SweepSettings& settings);

}  // namespace gssm::runtime
