#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "runtime/sampler/sampler.hpp"

namespace gssm::runtime {

/// Shows how far the chains are: as a bar on a terminal, else as ever rarer lines. Whichever chain reports
/// when an update is due writes it, so no thread waits, and a quick run shows nothing.
class Progress {
 public:
  Progress(int chains, const SamplerSettings& settings);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Chains are counted from 0, and each is reported by one thread.
  void resumed(int chain, const ChainProgress& from);
  void warming_up(int chain, int sweeps, int planned);
  void warmed_up(int chain, int sweeps, int sweeps_per_draw);
  void drew(int chain);

 private:
  using Clock = std::chrono::steady_clock;

  /// On a cache line of its own.
  struct alignas(64) Chain {
    std::atomic<int> warmup_sweeps = 0;
    std::atomic<int> planned_warmup = 0;
    std::atomic<int> sweeps_per_draw = 0;  ///< Zero until warm-up is over.
    std::atomic<int> draws = 0;
  };

  void update_if_due();
  [[nodiscard]] std::string describe(Clock::duration elapsed) const;
  /// Those done, and all.
  [[nodiscard]] std::pair<double, double> sweeps() const;
  [[nodiscard]] double fraction_done() const;

  std::vector<Chain> chains_;
  int draws_;
  int assumed_thin_;
  double earlier_sweeps_ = 0;  // Made before this process started.
  bool is_terminal_;
  Clock::time_point start_;
  std::atomic<Clock::time_point> next_update_;
};

/// "45 s", "3 min 20 s" or "2 h 5 min".
std::string describe_duration(double seconds);

}  // namespace gssm::runtime
