#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "runtime/fit/estimands.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

struct Separation;

/// Why a maximum is not to be trusted.
struct Doubt {
  enum class Kind : std::uint8_t { NotReached, AtEdge, Undetermined };
  Kind kind;
  terms::NodeId input;
};

/// The mean of the log density over draws of the sampled inputs, as a function of the estimated ones, and the
/// means to maximise it. It keeps a running mean, which forgets, and an overall one.
///
/// Terms with sufficient statistics keep only the mean of those. The others keep draws.
class Expectation {
 public:
  /// The model's density has no Jacobians for the estimands. With no graph, its compiled code does the work.
  Expectation(const Model& model, std::optional<terms::Graph> graph, const Estimands& estimands, int threads);
  Expectation(const Expectation&) = delete;
  Expectation& operator=(const Expectation&) = delete;
  ~Expectation();

  /// Whether some terms have no sufficient statistics.
  [[nodiscard]] bool needs_draws() const { return max_draws_ > 0; }
  /// How many of them the overall mean can afford.
  [[nodiscard]] int max_draws() const { return max_draws_; }

  /// Moves the running mean `step` of the way to a draw. A step of 1 starts both means afresh.
  void observe(std::span<const double> inputs, double step);
  /// Adds the draw last observed to the overall mean: to its statistics, and if asked, to its draws.
  void tally(bool keeps_draw);

  /// Moves the estimated inputs most of the way to the maximum of the running mean. Where that needs draws,
  /// it waits until their steps add up to 1, and then drops them.
  void improve(std::span<double> inputs);
  /// By input, after `improve`: the change in an estimated real that costs about half a unit of log density.
  /// It is zero for all other inputs.
  [[nodiscard]] std::vector<double> scales() const;
  /// Moves the estimated inputs to the maximum of the overall mean.
  std::vector<Doubt> maximise(std::span<double> inputs);
  /// For each independent set of estimated inputs, takes the rival's if the overall mean is higher there.
  /// Returns the largest difference between the two.
  double keep_better(std::span<double> inputs, std::span<const double> rival);

 private:
  class Terms;
  class Problem;

  const Estimands& estimands_;
  int threads_;
  std::unique_ptr<const Separation> separation_;
  std::vector<Problem> problems_;
  std::vector<double> nodes_;  // At the last draw, with the estimated inputs at the reference.
  std::vector<double> scratch_;
  int max_draws_ = 0;
  int tallied_ = 0;
  double pending_steps_ = 0;
};

}  // namespace gssm::runtime
