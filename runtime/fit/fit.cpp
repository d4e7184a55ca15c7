#include "runtime/fit/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "gssm/dense.hpp"
#include "gssm/rng.hpp"
#include "runtime/fit/expectation.hpp"
#include "runtime/fit/starts.hpp"
#include "runtime/fit/watch.hpp"
#include "runtime/model/message.hpp"
#include "runtime/plan/collapse.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

constexpr int shortest_exploration = 128;
/// Where sweeps are cheap it lasts this long even if it has settled, for the sake of precision.
constexpr int usual_exploration = 256;
constexpr int longest_exploration = 4096;
/// Exploration does not double beyond this, in the units of `terms::cost`.
constexpr double affordable_exploration = 8e9;
/// The steps fall as this power of the iteration. Any in (1/2, 1) gives an efficient overall mean (Polyak and
/// Juditsky, 1992), and the low ones suit an EM that converges slowly.
constexpr double step_exponent = 0.6;

class Fitter {
 public:
  Fitter(const FitDensity& declared, const Estimands& estimands, const FitSettings& settings,
         const std::function<void(const FitStep&)>& observe)
      : declared_(declared),
        model_(declared.model),
        estimands_(estimands),
        settings_(settings),
        observe_(observe) {}

  FitResult find_mode(const Starts& starts) && {
    const std::optional<terms::Graph> graph = declared_.terms().graph;
    // Multiplied out, the terms are faster but may have lost digits, so those as written have the last word.
    Expectation exact(model_, graph, estimands_, settings_.threads);
    std::optional<Expectation> fast;
    if (graph) fast.emplace(model_, collapse(*graph), estimands_, settings_.threads);
    const auto climb = [](Expectation& density, std::span<double> inputs) {
      density.observe(inputs, 1);
      density.tally(true);
      return density.maximise(inputs);
    };

    std::vector<double> best;
    double spread = 0;
    for (int index = 0; index < starts.count(); ++index) {
      const std::vector<double> start = inputs_at(estimands_.inputs, starts.make(index).chain->state());
      inputs_ = start;
      if (fast) climb(*fast, inputs_);
      if (!(log_density(inputs_) >= log_density(start))) inputs_ = start;
      climb(exact, inputs_);
      observe_(describe(index + 1, 1));
      if (index == 0) best = inputs_;
      spread = std::max(spread, exact.keep_better(best, inputs_));
    }
    inputs_ = std::move(best);
    constexpr double distinct = 0.01;
    if (spread > distinct) {
      result_.warnings.push_back(fmt::format(
          "The starts ended at different local modes, up to {:.3g} apart in log density. This is the highest "
          "of them; more --starts may find a higher one.",
          spread));
    }
    return conclude(climb(exact, inputs_), starts.count());
  }

  FitResult run_saem(const Starts& starts) && {
    Expectation expectation(model_, declared_.terms().graph, estimands_, settings_.threads);
    result_.method = expectation.needs_draws() ? FitMethod::MonteCarloEm : FitMethod::Saem;
    std::unique_ptr<Warmup> warmup = starts.best();
    inputs_ = inputs_at(estimands_.inputs, warmup->state());
    const Watch watch = explore(*warmup, expectation);
    const std::string drifting = watch.drifting(expectation.scales());
    const int length = iterations_;

    const std::unique_ptr<Kernel> kernel = std::move(*warmup).finish();
    const int stride = expectation.needs_draws() ? (length - 1) / expectation.max_draws() + 1 : 1;
    for (int k = 1; k <= length; ++k) {
      const double step = std::pow(k, -step_exponent);
      draw(*kernel, expectation, step);
      expectation.tally((length - k) % stride == 0);
      expectation.improve(inputs_);
      observe_(describe(++iterations_, step));
    }
    result_.warnings = kernel->warnings();
    result_.errors = watch.errors(stride > 1 ? length / stride : 0);
    if (!drifting.empty()) {
      result_.warnings.push_back(
          "Some entries of " + drifting +
          " still drifted when averaging began, so their errors may be larger than shown. Look at the trace, "
          "and run again with more --iterations. An estimate that is not identified, or lies on a bound, "
          "never settles.");
    }
    return conclude(expectation.maximise(inputs_), iterations_);
  }

 private:
  double log_density(std::span<const double> inputs) {
    return evaluator_.log_density(inputs.first(model_.state_size()));
  }

  FitStep describe(int number, double step) {
    FitStep result{number, step, log_density(inputs_), std::vector<double>(model_.draw_size())};
    const std::span<const double> state = std::span(inputs_).first(model_.state_size());
    // A running mean need not suit the last draw, if the support depends on the estimands.
    if (step == 1 && !std::isfinite(result.log_density)) {
      throw RunError(evaluator_.why_not_finite(state) +
                     "The estimates went to where the density is not finite, so it may have no maximum. A "
                     "prior can give it one.");
    }
    Rng unused(0);
    evaluator_.write(state, unused, result.draw);
    return result;
  }

  template <class Chain>
  void draw(Chain& chain, Expectation& expectation, double step) {
    chain.hold(inputs_);
    for (int sweep = 0; sweep < settings_.sweeps; ++sweep) chain.sweep();
    inputs_ = inputs_at(estimands_.inputs, chain.state());
    expectation.observe(inputs_, step);
  }

  /// Stochastic EM, which forgets every draw but the last. Returns the watch over its last half.
  Watch explore(Warmup& chain, Expectation& expectation) {
    const double cost = chain.sweep_cost().value_or(0) * settings_.sweeps;
    for (int planned = settings_.iterations.value_or(shortest_exploration);; planned *= 2) {
      Watch watch(model_, estimands_);
      while (iterations_ < planned) {
        draw(chain, expectation, 1);
        expectation.improve(inputs_);
        const FitStep step = describe(++iterations_, 1);
        observe_(step);
        if (2 * iterations_ > planned) watch.add(inputs_, step.draw);
      }
      if (settings_.iterations || planned >= longest_exploration ||
          2 * planned * cost > affordable_exploration)
        return watch;
      if (planned >= usual_exploration && watch.drifting(expectation.scales()).empty()) return watch;
    }
  }

  [[nodiscard]] std::string explain(const Doubt& doubt) const {
    const std::string name = model_.entry_name(doubt.input);
    if (doubt.kind == Doubt::Kind::NotReached) {
      return "The search for a maximum in " + name +
             " and the parameters that share its terms stopped short. The density may have no maximum, or "
             "not be smooth.";
    }
    if (doubt.kind == Doubt::Kind::Undetermined) {
      return "The density does not fall on both sides of " + name +
             ": its estimate lies on a bound or at infinity, or the density does not depend on it.";
    }
    return "The estimate of " + name + ", or of one that shares its terms," +
           " lies on an edge of the density's support that no declaration states. " +
           (estimands_.is_everything ? "It may not be the maximum, or there may be none."
                                     : "If a sampled variable sets that edge, EM cannot cross it and the "
                                       "estimate is wrong; declare that variable with the bound instead.");
  }

  FitResult conclude(const std::vector<Doubt>& doubts, int count) {
    std::set<std::pair<Doubt::Kind, const SizedVariable*>> told;
    for (const Doubt& doubt : doubts) {
      if (told.emplace(doubt.kind, &model_.variable_at(doubt.input)).second)
        result_.warnings.push_back(explain(doubt));
    }
    result_.estimate = describe(count, 0);
    for (const SizedVariable* variable : estimands_.variables) {
      if (dense::all_finite(std::span(result_.estimate.draw).subspan(variable->offset, variable->size)))
        continue;
      throw RunError(
          error_at(variable->place, "the estimate of " + variable->name +
                                        " grew without bound. A prior can give the density a maximum"));
    }
    return std::move(result_);
  }

  const FitDensity& declared_;
  const Model& model_;
  const Estimands& estimands_;
  const FitSettings& settings_;
  const std::function<void(const FitStep&)>& observe_;
  Evaluator evaluator_{model_};
  std::vector<double> inputs_;  // The current estimates, and the last draw of the rest.
  int iterations_ = 0;
  FitResult result_;
};

}  // namespace

FitResult fit(const FitDensity& posterior, const FitDensity& declared, const Estimands& estimands,
              const FitSettings& settings, const std::function<void(const FitStep&)>& observe) {
  const Starts starts(posterior, estimands, settings);
  Fitter fitter(declared, estimands, settings, observe);
  return estimands.is_everything ? std::move(fitter).find_mode(starts) : std::move(fitter).run_saem(starts);
}

}  // namespace gssm::runtime
