#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <vector>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// Estimates the time spent in each block, for the record alone. Reading the clock costs as much as a cheap
/// move, so only a sample of the sweeps is timed.
class BlockTimes {
 public:
  explicit BlockTimes(std::size_t blocks) : sampled_seconds_(blocks) {}

  void start_sweep() { is_timed_ = ++sweeps_ % period == 0; }

  /// Several threads may call this at once, for different blocks.
  void run(std::size_t block, const auto& work) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = is_timed_ ? Clock::now() : Clock::time_point();
    work();
    if (is_timed_) sampled_seconds_[block] += std::chrono::duration<double>(Clock::now() - start).count();
  }

  [[nodiscard]] double seconds(std::size_t block) const {
    const long timed = sweeps_ / period;
    return timed == 0 ? 0
                      : sampled_seconds_[block] * static_cast<double>(sweeps_) / static_cast<double>(timed);
  }

  void archive(Archive& archive) {
    archive(sweeps_, std::span(sampled_seconds_));
    Archive::require(sweeps_ >= 0);
  }

 private:
  /// A prime, so that it keeps in step with no block that is visited only now and then.
  static constexpr long period = 31;

  std::vector<double> sampled_seconds_;
  long sweeps_ = 0;
  bool is_timed_ = false;
};

}  // namespace gssm::runtime
