#include "runtime/sampler/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/plan/planner.hpp"
#include "runtime/sampler/auto_kernel.hpp"
#include "runtime/sampler/chain.hpp"
#include "runtime/sampler/geodesic_kernel.hpp"
#include "runtime/sampler/invariance.hpp"
#include "runtime/sampler/signs.hpp"
#include "runtime/sampler/start.hpp"

namespace gssm::runtime {
namespace {

const DataSet* start_of(const SamplerSettings& settings, int chain) {
  const std::span<const DataSet> starts = settings.start_values;
  return starts.empty() ? nullptr : &starts[(chain - 1) % starts.size()];
}

}  // namespace

Sampler::Sampler(const Model& model, ModelTerms terms, const SamplerSettings& settings)
    : model_(model), settings_(settings) {
  Evaluator evaluator(model);
  Rng rng = Rng(settings.seed).split();
  warnings_ = check_subspaces(model, evaluator, start_of(settings, 1), rng);

  // The analysis of signs sees through polynomials and scalar functions, but not through matrix routines.
  const bool is_opaque = !terms.graph || !terms.graph->routines.empty();
  if (settings.kernel == KernelKind::Auto) {
    planner_ = std::make_shared<const Planner>(model, std::move(terms));
    plan_ = std::make_shared<const Plan>(planner_->plan());
  } else {
    for (std::string& warning : geodesic_kernel_warnings(model, settings.kernel))
      warnings_.push_back(std::move(warning));
  }
  symmetries_ = symmetries_to_align(model, plan_ ? plan_->symmetries : decltype(plan_->symmetries){},
                                    is_opaque || !plan_, start_of(settings, 1), rng);
}

std::unique_ptr<Warmup> Sampler::warmup_from(std::vector<double> start, Rng rng) const {
  if (settings_.kernel == KernelKind::Auto) {
    const SweepSettings sweeps{
        {settings_.width, settings_.max_steps.value_or(1)}, settings_.threads_per_chain, settings_.verify};
    return auto_warmup(model_, *planner_, plan_, start, rng, settings_.warmup, sweeps);
  }
  return geodesic_warmup(model_, std::move(start), rng, settings_.warmup.value_or(shortest_warmup),
                         settings_.width, settings_.max_steps, settings_.kernel);
}

ChainReport Sampler::run_chain(int index, int draws, ChainObserver& observer,
                               const ChainSnapshot* from) const {
  if (from != nullptr) return resume_chain(index, draws, observer, *from);
  Rng rng(settings_.seed, index);
  Evaluator evaluator(model_);
  std::vector<double> start = find_start(model_, evaluator, start_of(settings_, index), rng);
  std::unique_ptr<Warmup> warmup = warmup_from(std::move(start), rng.split());
  return Chain(std::move(warmup), model_, settings_, {.rng = rng.split()}).run(draws, observer);
}

ChainReport Sampler::resume_chain(int index, int draws, ChainObserver& observer,
                                  const ChainSnapshot& from) const {
  ChainProgress progress = from.progress;
  Rng rng = progress.rng.split();
  Evaluator evaluator(model_);
  const bool has_state =
      from.state.size() == model_.state_size() && std::isfinite(evaluator.log_density(from.state));
  const std::vector<double> start =
      has_state ? from.state : find_start(model_, evaluator, start_of(settings_, index), rng);
  if (Chain chain(warmup_from(start, rng), model_, settings_, progress); chain.restore(from))
    return chain.run(draws, observer);

  ChainReport report = Chain(warmup_from(start, rng), model_, settings_, progress).run(draws, observer);
  report.warnings.emplace_back(
      "This gssc samples the model in another way than the one that began the run, so the chains were tuned "
      "afresh from where they had stopped. The draws are as valid, but not those that the earlier program "
      "would have made.");
  return report;
}

}  // namespace gssm::runtime
