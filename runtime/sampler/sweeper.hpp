#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/moves/block.hpp"
#include "runtime/sampler/block_times.hpp"
#include "runtime/sampler/crew.hpp"
#include "runtime/sampler/kernel.hpp"

namespace gssm::runtime {

struct SweepSettings {
  SliceSettings slice;
  int threads = 1;  ///< For this chain. The draws do not depend on it.
  bool verify = false;
};

/// One chain's point and blocks, under one plan.
class Sweeper {
 public:
  Sweeper(const Model& model, std::shared_ptr<const Plan> plan, std::span<const double> start,
          const SweepSettings& settings, Rng& rng);
  ~Sweeper();

  /// Visits every block. It adapts only if it is given a tuning.
  void sweep(const Tuning* tuning = nullptr);

  /// Sets the inputs of `Plan::is_held`, and from now on passes over the blocks that move them.
  void hold(std::span<const double> inputs);
  [[nodiscard]] bool is_holding() const { return is_holding_; }

  /// As many as the plan has work for.
  [[nodiscard]] int threads() const { return crew_ ? crew_->size() : 1; }
  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] std::span<const double> state() const { return inputs().first(plan_->inputs.state_size); }
  [[nodiscard]] std::span<const double> inputs() const {
    return std::span(point_).first(plan_->inputs.count);
  }
  /// By the plan. It also recomputes the cached nodes, which clears the rounding of their running sums.
  double log_density();
  /// Holds the plan's log density against the compiled one, at the current point.
  void compare_with_whole(double tolerance);

  /// What has been noticed since the last time these were asked.
  std::optional<std::string> take_discrepancy();
  std::optional<std::size_t> take_unbounded();

  [[nodiscard]] std::vector<BlockCost> costs() const;

  /// Whether the cached nodes are just what the inputs give, so that an archive can do without them.
  [[nodiscard]] bool is_settled() const { return log_density_ || !plan_->refresh; }
  void archive(Archive& archive);

 private:
  /// Consecutive blocks that one thread visits, or that the crew shares out.
  struct Stage {
    std::size_t first;
    std::size_t last;
    bool is_shared;
  };

  void arrange_stages(int threads);
  void visit_blocks();
  bool enter_centred();
  void sweep_centred(const Tuning* tuning);

  std::shared_ptr<const Plan> plan_;
  std::vector<double> point_;
  std::vector<std::unique_ptr<Block>> blocks_;
  BlockTimes times_;
  std::vector<Stage> stages_;
  std::vector<Visit> visits_;  // One for each of the crew.
  std::optional<Crew> crew_;
  std::optional<double> log_density_;
  int sweeps_since_refresh_ = 0;
  bool is_holding_ = false;

  /// Runs the plan's centred blocks.
  struct Centred;
  std::unique_ptr<Centred> centred_;
};

}  // namespace gssm::runtime
