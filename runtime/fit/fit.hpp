#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/data/data_set.hpp"
#include "runtime/fit/estimands.hpp"
#include "runtime/plan/model_terms.hpp"

namespace gssm::runtime {

struct FitSettings {
  std::uint64_t seed = 0;
  int threads = 1;  ///< The result does not depend on it.
  int starts = 4;
  std::optional<int> iterations;          ///< Of each of the two phases.
  int sweeps = 2;                         ///< In each iteration.
  std::span<const DataSet> start_values;  ///< The starts take them in turn.
};

/// One of the two forms in which a fit needs its model. They have the same states.
struct FitDensity {
  const Model& model;
  std::function<ModelTerms()> terms;
};

enum class FitMethod : std::uint8_t { Mode, Saem, MonteCarloEm };

/// A point on the way: the result of an iteration, or for a mode, of a start.
struct FitStep {
  int number = 0;
  double step = 1;  ///< The weight of its draw in the running mean.
  double log_density = 0;
  std::vector<double> draw;  ///< In the layout of `Model::outputs`.
};

struct FitResult {
  FitMethod method = FitMethod::Mode;
  FitStep estimate;
  std::vector<double> errors;  ///< The Monte Carlo standard errors of its draw. A mode has none.
  std::vector<std::string> warnings;
};

/// Maximises the density over the estimands, with all else integrated out, by MCMC-SAEM (Kuhn and Lavielle,
/// 2004). `posterior` is the density that `run` samples, and `declared` has no Jacobians for the estimands.
/// Throws `RunError`.
FitResult fit(const FitDensity& posterior, const FitDensity& declared, const Estimands& estimands,
              const FitSettings& settings, const std::function<void(const FitStep&)>& observe);

}  // namespace gssm::runtime
