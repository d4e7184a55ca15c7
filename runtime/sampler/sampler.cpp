#include "runtime/sampler/sampler.hpp"

#include <utility>

#include "runtime/sampler/chain.hpp"
#include "runtime/sampler/geodesic_kernel.hpp"
#include "runtime/sampler/invariance.hpp"
#include "runtime/sampler/start.hpp"

namespace gssm::runtime {

Sampler::Sampler(const Model& model, const SamplerSettings& settings) : model_(model), settings_(settings) {
  Evaluator evaluator(model);
  Rng rng = Rng(settings.seed).split();
  warnings_ = check_subspaces(model, evaluator, settings.start_values, rng);
  for (std::string& warning : geodesic_kernel_warnings(model)) warnings_.push_back(std::move(warning));
}

ChainReport Sampler::run_chain(int index, ChainObserver& observer) const {
  Rng rng(settings_.seed, index);
  Evaluator evaluator(model_);
  std::vector<double> start = find_start(model_, evaluator, settings_.start_values, rng);
  std::unique_ptr<Warmup> warmup =
      geodesic_warmup(model_, std::move(start), rng.split(), settings_.warmup.value_or(shortest_warmup),
                      settings_.width, settings_.max_steps);
  return runtime::run_chain(std::move(warmup), Pilot(model_, {}), model_, settings_, rng.split(), observer);
}

}  // namespace gssm::runtime
