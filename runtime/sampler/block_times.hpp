#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <ctime>
#include <span>
#include <vector>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// Estimates the time spent in each block, for the record alone. Reading the clock costs as much as a cheap
/// move, so only a sample of the sweeps is timed.
class BlockTimes {
 public:
  explicit BlockTimes(std::size_t blocks) : sampled_seconds_(blocks), latest_seconds_(blocks) {}

  /// `visit_blocks` calls `run` for each block that it visits.
  void sweep(const auto& visit_blocks) {
    is_timed_ = ++sweeps_ % period == 0;
    if (!is_timed_) return visit_blocks();
    std::ranges::fill(latest_seconds_, 0);
    const Clock::time_point start = Clock::now();
    const double busy_before = busy_seconds();
    visit_blocks();
    // On a shared core, one pause in a timed sweep could otherwise outweigh the whole run.
    const double busy = busy_seconds() - busy_before;
    const double elapsed = seconds_since(start);
    const double share = busy < elapsed ? busy / elapsed : 1;
    for (std::size_t i = 0; i < latest_seconds_.size(); ++i)
      sampled_seconds_[i] += share * latest_seconds_[i];
  }

  /// Several threads may call this at once, for different blocks.
  void run(std::size_t block, const auto& work) {
    const Clock::time_point start = is_timed_ ? Clock::now() : Clock::time_point();
    work();
    if (is_timed_) latest_seconds_[block] += seconds_since(start);
  }

  [[nodiscard]] double seconds(std::size_t block) const {
    const long timed = sweeps_ / period;
    if (timed == 0) return 0;
    return sampled_seconds_[block] * static_cast<double>(sweeps_) / static_cast<double>(timed);
  }

  void archive(Archive& archive) {
    archive(sweeps_, std::span(sampled_seconds_));
    Archive::require(sweeps_ >= 0);
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// A prime, so that it keeps in step with no block that is visited only now and then.
  static constexpr long period = 31;

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  /// Of this thread. It takes a system call, which is too slow to make for each block.
  static double busy_seconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  std::vector<double> sampled_seconds_;
  std::vector<double> latest_seconds_;
  long sweeps_ = 0;
  bool is_timed_ = false;
};

}  // namespace gssm::runtime
