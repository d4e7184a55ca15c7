#include "runtime/sampler/auto_kernel.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "gssm/loops.hpp"
#include "runtime/run_error.hpp"
#include "runtime/sampler/improper.hpp"

namespace gssm::runtime {
namespace {

constexpr unsigned first_window = 8;
constexpr int max_recentrings = 8;
/// In the log density. Sampling allows more than warm-up, so that what passed there raises no alarm by
/// chance.
constexpr double warmup_tolerance = 1e-5;
constexpr double sampling_tolerance = 1e-3;

/// Says when to compare with the whole density: often at first, and then so seldom that it costs nothing.
class Audits {
 public:
  /// After each of the first `dense` sweeps, and then at gaps that grow by a quarter.
  explicit Audits(long dense) : dense_(dense) {}

  bool is_due() {
    if (++sweeps_ < next_) return false;
    next_ = sweeps_ + 1 + (sweeps_ < dense_ ? 0 : sweeps_ / 4);
    return true;
  }

  void archive(Archive& archive) { archive(sweeps_, next_); }

 private:
  long dense_;
  long sweeps_ = 0;
  long next_ = 0;
};

[[noreturn]] void fail_verification(const std::string& discrepancy) {
  throw RunError(
      "error: --verify found that " + discrepancy +
      ". That is a fault in the optimiser, or a density that rounding ruins. --no-optimise avoids it.");
}

/// Makes one chain's sweepers: under the plan that all chains share, and under a safer one after each
/// failure.
class Fallback {
 public:
  Fallback(const Model& model, const Planner& planner, std::shared_ptr<const Plan> shared,
           const SweepSettings& settings)
      : model_(model), planner_(planner), shared_(std::move(shared)), settings_(settings) {}

  [[nodiscard]] bool verifies() const { return settings_.verify; }
  [[nodiscard]] bool is_collapsed() const { return failures_ <= max_recentrings; }

  /// The plan was last right at these inputs.
  void record_failure(std::vector<double> trusted) {
    ++failures_;
    centre_ = std::move(trusted);
  }

  [[nodiscard]] std::unique_ptr<Sweeper> sweeper(std::span<const double> start, Rng& rng) const {
    const Level level = is_collapsed()                     ? Level::Collapsed
                        : failures_ == max_recentrings + 1 ? Level::Changing
                                                           : Level::Whole;
    auto plan = failures_ == 0 ? shared_ : std::make_shared<const Plan>(planner_.plan(level, centre_));
    return std::make_unique<Sweeper>(model_, std::move(plan), start, settings_, rng);
  }

  /// A plan is not stored, but made again.
  void archive(Archive& archive, std::unique_ptr<Sweeper>& current) {
    const bool had_failed = failures_ != 0;
    archive(failures_, centre_);
    if (archive.is_loading() && (had_failed || failures_ != 0)) {
      Archive::require(std::ssize(centre_) == (failures_ == 0 ? 0 : shared_->inputs.count));
      Rng unused(0);
      current = sweeper(current->state(), unused);
    }
    archive(*current);
  }

 private:
  const Model& model_;
  const Planner& planner_;
  std::shared_ptr<const Plan> shared_;
  SweepSettings settings_;
  int failures_ = 0;
  std::vector<double> centre_;
};

class AutoKernel final : public Kernel {
 public:
  AutoKernel(Fallback fallback, std::unique_ptr<Sweeper> sweeper, Rng rng)
      : fallback_(std::move(fallback)), sweeper_(std::move(sweeper)), rng_(rng) {}

  void sweep() override {
    sweeper_->sweep();
    if (audits_.is_due()) sweeper_->compare_with_whole(sampling_tolerance);
    if (std::optional<std::string> found = sweeper_->take_discrepancy()) {
      if (fallback_.verifies()) fail_verification(*found);
      if (!discrepancy_) discrepancy_ = std::move(found);
    }
    flip_symmetries();
  }

  [[nodiscard]] std::span<const double> state() const override {
    return flipped_.empty() ? sweeper_->state() : flipped_;
  }
  double log_density() override { return sweeper_->log_density(); }
  void hold(std::span<const double> inputs) override { sweeper_->hold(inputs); }
  [[nodiscard]] std::vector<BlockCost> costs() const override { return sweeper_->costs(); }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    if (!discrepancy_) return {};
    return {"The optimised density lost accuracy while sampling: at one point " + *discrepancy_ +
            ". Do not rely on these draws. Run again with --no-optimise."};
  }

  [[nodiscard]] bool is_settled() const override { return sweeper_->is_settled(); }
  void archive(Archive& archive) override {
    fallback_.archive(archive, sweeper_);
    archive(rng_, audits_, discrepancy_);
  }

 private:
  // The density is the same at every image of the state, so the chain need not go there: it shows a random
  // one.
  void flip_symmetries() {
    const auto& symmetries = sweeper_->plan().symmetries;
    if (symmetries.empty()) return;
    flipped_.assign(sweeper_->state().begin(), sweeper_->state().end());
    for (const std::vector<Signed>& symmetry : symmetries) {
      if (rng_.coin()) continue;
      for (const Signed& inputs : symmetry) loops::scale(&flipped_[inputs.first], -1, inputs.count);
    }
  }

  Fallback fallback_;
  std::unique_ptr<Sweeper> sweeper_;
  Rng rng_;
  Audits audits_{0};
  std::vector<double> flipped_;
  std::optional<std::string> discrepancy_;
};

class AutoWarmup final : public Warmup {
 public:
  AutoWarmup(const Model& model, Fallback fallback, std::span<const double> start, Rng rng,
             std::optional<int> sweeps)
      : fallback_(std::move(fallback)), rng_(rng), remaining_(sweeps), watch_(model) {
    restart(start);
    sweeper_->compare_with_whole(warmup_tolerance);
    recover();
  }

  void sweep() override {
    const Tuning tuning = next_tuning();
    sweeper_->sweep(&tuning);
    const bool is_audited = audits_.is_due() || remaining_ == 0;
    if (is_audited) sweeper_->compare_with_whole(warmup_tolerance);
    if (recover()) return;
    // On the way in from a poor start, a conditional may be as wide as an improper one.
    const std::optional<std::size_t> unbounded = sweeper_->take_unbounded();
    if (sweeps_ > 2 * first_window || remaining_ == 0)
      watch_.check(sweeper_->state(), unbounded, tuning.is_first() || remaining_ == 0);
    if (is_audited) trusted_.assign(sweeper_->inputs().begin(), sweeper_->inputs().end());
  }

  [[nodiscard]] std::span<const double> state() const override { return sweeper_->state(); }
  double log_density() override { return sweeper_->log_density(); }
  void hold(std::span<const double> inputs) override { sweeper_->hold(inputs); }

  [[nodiscard]] std::optional<double> sweep_cost() const override {
    if (!sweeper_->plan().refresh) return std::nullopt;
    return sweeper_->plan().sweep_cost();
  }

  void archive(Archive& archive) override {
    fallback_.archive(archive, sweeper_);
    archive(rng_, remaining_, std::span(trusted_), sweeps_, audits_);
  }

  std::unique_ptr<Kernel> finish() && override {
    return std::make_unique<AutoKernel>(std::move(fallback_), std::move(sweeper_), rng_.split());
  }

 private:
  /// Windows end after 8, 16, 32, ... sweeps.
  Tuning next_tuning() {
    const unsigned length = std::max(first_window, std::bit_floor(sweeps_));
    Tuning tuning{static_cast<int>(sweeps_++ % length), static_cast<int>(length), true};
    if (!remaining_) return tuning;
    const int left_after_window = (*remaining_)-- - (tuning.length - tuning.position);
    tuning.may_turn = 4 * left_after_window >= tuning.length;
    // A window too short to learn from carries on from the one before.
    if (tuning.is_first() && sweeps_ > 1 && 4 * *remaining_ < tuning.length / 2) tuning.position = 1;
    return tuning;
  }

  void restart(std::span<const double> start) {
    const bool was_holding = sweeper_ && sweeper_->is_holding();
    sweeper_ = fallback_.sweeper(start, rng_);
    if (was_holding) sweeper_->hold(sweeper_->inputs());
    trusted_.assign(sweeper_->inputs().begin(), sweeper_->inputs().end());
    sweeps_ = 0;
    audits_ = Audits(dense_audits);
  }

  /// If the plan has gone wrong, goes back to the last point at which it was right, under a safer plan.
  bool recover() {
    const std::optional<std::string> discrepancy = sweeper_->take_discrepancy();
    if (!discrepancy) return false;
    fallback_.record_failure(trusted_);
    if (!fallback_.is_collapsed() && fallback_.verifies()) fail_verification(*discrepancy);
    restart(std::span(trusted_).first(sweeper_->state().size()));
    return true;
  }

  static constexpr long dense_audits = 48;

  Fallback fallback_;
  Rng rng_;
  std::optional<int> remaining_;
  ImproperWatch watch_;
  std::unique_ptr<Sweeper> sweeper_;
  std::vector<double> trusted_;
  unsigned sweeps_ = 0;  // Under this plan.
  Audits audits_{dense_audits};
};

}  // namespace

std::unique_ptr<Warmup> auto_warmup(const Model& model, const Planner& planner,
                                    std::shared_ptr<const Plan> plan, std::span<const double> start, Rng rng,
                                    std::optional<int> sweeps, const SweepSettings& settings) {
  return std::make_unique<AutoWarmup>(model, Fallback(model, planner, std::move(plan), settings), start, rng,
                                      sweeps);
}

}  // namespace gssm::runtime
