#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "runtime/fit/estimands.hpp"

namespace gssm::runtime {

/// Judges the estimates over a stretch of stochastic EM, in which they form a Markov chain.
class Watch {
 public:
  Watch(const Model& model, const Estimands& estimands) : model_(model), estimands_(estimands) {}

  void add(std::span<const double> state, std::span<const double> draw);

  /// The names of the estimands that have not settled, between commas. `scales` are `Expectation::scales`.
  [[nodiscard]] std::string drifting(std::span<const double> scales) const;
  /// By position in a draw, the Monte Carlo errors of an average over twice as many iterations as were
  /// watched. `kept_draws` is zero unless that average has to leave some of its draws out.
  [[nodiscard]] std::vector<double> errors(int kept_draws) const;

 private:
  /// By position.
  using Traces = std::map<std::size_t, std::vector<double>>;

  const Model& model_;
  const Estimands& estimands_;
  Traces coordinates_;
  Traces entries_;
  std::size_t length_ = 0;
};

}  // namespace gssm::runtime
