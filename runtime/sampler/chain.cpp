#include "runtime/sampler/chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gssm::runtime {
namespace {

/// Raise this whenever anything that a kernel or a block archives changes its meaning. Earlier checkpoints
/// then still open, and their chains are tuned afresh.
constexpr int memory_layout = 2;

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

}  // namespace

Chain::Chain(std::unique_ptr<Warmup> warmup, const Model& model, const SamplerSettings& settings,
             ChainProgress progress)
    : model_(model),
      settings_(settings),
      progress_(std::move(progress)),
      pilot_(model),
      warmup_(std::move(warmup)) {
  progress_.warmup_sweeps = 0;
  progress_.planned_warmup = settings.warmup.value_or(shortest_warmup);
  progress_.is_warm = false;
}

void Chain::archive_memory(Archive& archive) {
  archive.expect(memory_layout);
  kernel_ ? archive(*kernel_) : archive(*warmup_, pilot_);
}

ChainSnapshot Chain::snapshot() {
  Archive archive = Archive::saving();
  archive_memory(archive);
  const std::span<const double> state = kernel_ ? kernel_->state() : warmup_->state();
  return {progress_, {state.begin(), state.end()}, std::move(archive).finish()};
}

bool Chain::restore(const ChainSnapshot& snapshot) {
  progress_ = snapshot.progress;
  if (progress_.is_warm) kernel_ = std::move(*std::exchange(warmup_, nullptr)).finish();
  try {
    Archive archive = Archive::loading(snapshot.memory);
    archive_memory(archive);
    std::move(archive).finish();
  } catch (const Archive::Misfit&) {
    return false;
  }
  return true;
}

/// The pilot watches the last half.
void Chain::warm_up(ChainObserver& observer) {
  int& sweeps = progress_.warmup_sweeps;
  double time = 0;
  for (int& planned = progress_.planned_warmup;; planned *= 2) {
    const int watched = std::min(planned, longest_warmup) / 2;
    while (sweeps < planned) {
      warmup_->sweep();
      if (++sweeps > planned - watched) pilot_.observe(warmup_->state(), warmup_->log_density());
      observer.warmup_progress(sweeps, planned);
      observer.pause(*this);
    }
    time = pilot_.slowest_time();
    pilot_.clear();
    if (settings_.warmup || planned >= longest_warmup || times_per_pilot * time <= watched) break;
  }
  if (progress_.sweeps_per_draw == 0)
    progress_.sweeps_per_draw = settings_.thin.value_or(choose_thin(time, warmup_->sweep_cost()));
  kernel_ = std::move(*std::exchange(warmup_, nullptr)).finish();
  progress_.is_warm = true;
}

void Chain::take_draws(int draws, ChainObserver& observer) {
  Evaluator evaluator(model_);
  std::vector<double> values(model_.draw_size());
  while (progress_.draws < draws) {
    kernel_->sweep();
    if (++progress_.sweeps_since_draw >= progress_.sweeps_per_draw) {
      const double log_density = kernel_->log_density();
      std::string rejection = evaluator.write(kernel_->state(), progress_.rng, values);
      if (!rejection.empty() && progress_.rejections++ == 0) progress_.first_rejection = std::move(rejection);
      progress_.sweeps_since_draw = 0;
      ++progress_.draws;
      observer.draw(log_density, values);
    }
    if (kernel_->is_settled() && progress_.draws < draws) observer.pause(*this);
  }
}

ChainReport Chain::run(int draws, ChainObserver& observer) {
  if (!progress_.is_warm) warm_up(observer);
  observer.warmup_done(progress_.warmup_sweeps, progress_.sweeps_per_draw);
  take_draws(draws, observer);
  observer.done(*this);

  ChainReport report{kernel_->costs(), kernel_->warnings()};
  if (progress_.rejections > 0) {
    report.warnings.push_back(fmt::format(
        "The generated quantities of {} of a chain's {} draws were rejected, and are written as NaN. "
        "The first time:\n{}",
        progress_.rejections, progress_.draws, progress_.first_rejection));
  }
  return report;
}

}  // namespace gssm::runtime
