#include "runtime/sampler/chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gssm::runtime {
namespace {

/// An autocorrelation time is believed once the pilot has run for this many of them.
constexpr double times_per_pilot = 10;
/// The slowest quantity then gets about one effective draw in three, which is what R-hat needs of 4,000.
constexpr double draws_per_time = 2.5;
constexpr int max_thin = 100;

/// What it costs to write and summarise even a short draw.
constexpr double draw_cost = 2000;

/// Sweeps that cost less than the draw itself are not spared.
int choose_thin(double time, std::optional<double> sweep_cost) {
  const double affordable = sweep_cost ? std::min(time, draw_cost / std::max(*sweep_cost, 1.0)) : 0;
  return static_cast<int>(
      std::clamp<double>(std::round(std::max(time / draws_per_time, affordable)), 1, max_thin));
}

/// Returns the slowest autocorrelation time over the last half of warm-up.
double warm_up(Warmup& warmup, Pilot& pilot, const SamplerSettings& settings, int& sweeps,
               ChainObserver& observer) {
  for (int planned = settings.warmup.value_or(shortest_warmup);; planned *= 2) {
    const int watched = std::min(planned, longest_warmup) / 2;
    pilot.clear();
    while (sweeps < planned) {
      warmup.sweep();
      if (++sweeps > planned - watched) pilot.observe(warmup.state(), warmup.log_density());
      observer.warmup_progress(sweeps, planned);
    }
    const double time = pilot.slowest_time();
    if (settings.warmup || planned >= longest_warmup || times_per_pilot * time <= watched) return time;
  }
}

}  // namespace

ChainReport run_chain(std::unique_ptr<Warmup> warmup, Pilot pilot, const Model& model,
                      const SamplerSettings& settings, Rng rng, ChainObserver& observer) {
  int sweeps = 0;
  const double time = warm_up(*warmup, pilot, settings, sweeps, observer);
  const int thin = settings.thin.value_or(choose_thin(time, warmup->sweep_cost()));
  const std::unique_ptr<Kernel> kernel = std::move(*warmup).finish();
  observer.warmup_done(sweeps, thin);

  Evaluator evaluator(model);
  std::vector<double> values(model.draw_size());
  std::string first_rejection;
  int rejections = 0;
  for (int draw = 0; draw < settings.draws; ++draw) {
    for (int sweep = 0; sweep < thin; ++sweep) kernel->sweep();
    const double log_density = kernel->log_density();
    std::string rejection = evaluator.write(kernel->state(), rng, values);
    if (!rejection.empty() && rejections++ == 0) first_rejection = std::move(rejection);
    observer.draw(log_density, values);
  }

  ChainReport report{kernel->costs(), kernel->warnings()};
  if (rejections > 0) {
    report.warnings.push_back(fmt::format(
        "The generated quantities of {} of a chain's {} draws were rejected, and are written as NaN. "
        "The first time:\n{}",
        rejections, settings.draws, first_rejection));
  }
  return report;
}

}  // namespace gssm::runtime
