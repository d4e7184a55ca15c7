#include "runtime/fit/starts.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "runtime/run_error.hpp"
#include "runtime/sampler/auto_kernel.hpp"
#include "runtime/sampler/invariance.hpp"
#include "runtime/sampler/start.hpp"

namespace gssm::runtime {
namespace {

constexpr int pilot_sweeps = 64;
constexpr int watched_sweeps = 16;

}  // namespace

Starts::Starts(const FitDensity& posterior, const Estimands& estimands, const FitSettings& settings)
    : model_(posterior.model),
      estimands_(estimands),
      settings_(settings),
      planner_(model_, posterior.terms(), estimands.is_estimated),
      plan_(std::make_shared<const Plan>(planner_.plan())) {
  Evaluator evaluator(model_);
  Rng rng(settings.seed);
  check_subspaces(model_, evaluator, values_of(0), rng);
}

const DataSet* Starts::values_of(int index) const {
  const std::span<const DataSet> all = settings_.start_values;
  return all.empty() ? nullptr : &all[index % all.size()];
}

bool Starts::is_given(const DataSet* values) const {
  return values != nullptr && std::ranges::all_of(estimands_.variables, [&](const SizedVariable* variable) {
           return values->find(variable->name) != nullptr;
         });
}

int Starts::count() const {
  if (!is_given(values_of(0))) return settings_.starts;
  return std::min(settings_.starts, static_cast<int>(settings_.start_values.size()));
}

Starts::Start Starts::make(int index) const {
  Rng rng(settings_.seed, index + 1);
  Evaluator evaluator(model_);
  const std::vector<double> state = find_start(model_, evaluator, values_of(index), rng);
  const auto new_chain = [&] {
    return auto_warmup(model_, planner_, plan_, state, rng.split(), std::nullopt,
                       {.threads = settings_.threads});
  };
  const auto pilot = [&](bool holds) {
    Start start{new_chain()};
    if (holds) start.chain->hold(inputs_at(estimands_.inputs, state));
    for (int left = pilot_sweeps; left > 0; --left) {
      start.chain->sweep();
      if (left <= watched_sweeps) start.mean_log_density += start.chain->log_density() / watched_sweeps;
    }
    return start;
  };
  if (is_given(values_of(index))) return pilot(true);
  try {
    return pilot(false);
  } catch (const RunError&) {
    // A maximum may exist where the posterior is improper. Any other fault will show itself again.
    return pilot(true);
  }
}

std::unique_ptr<Warmup> Starts::best() const {
  Start best = make(0);
  for (int index = 1; index < count(); ++index) {
    if (Start rival = make(index); rival.mean_log_density > best.mean_log_density) best = std::move(rival);
  }
  return std::move(best.chain);
}

}  // namespace gssm::runtime
