#pragma once

#include <memory>

#include "runtime/sampler/pilot.hpp"
#include "runtime/sampler/sampler.hpp"

namespace gssm::runtime {

/// Warm-up lasts this many sweeps unless the user chooses, and doubles while that is short for the chain.
inline constexpr int shortest_warmup = 192;
inline constexpr int longest_warmup = 32 * shortest_warmup;

/// One chain: it warms up, chooses its thinning and takes its draws.
class Chain final : public Pausable {
 public:
  /// Warm-up starts from its beginning, but the draws and the thinning are those of `progress`.
  Chain(std::unique_ptr<Warmup> warmup, const Model& model, const SamplerSettings& settings,
        ChainProgress progress);

  /// Puts the chain exactly where the snapshot was taken. If the memory is another kernel's, it returns false
  /// and leaves the chain unfit for use.
  bool restore(const ChainSnapshot& snapshot);
  /// Goes on until there are `draws` in all.
  ChainReport run(int draws, ChainObserver& observer);

  [[nodiscard]] ChainSnapshot snapshot() override;

 private:
  void warm_up(ChainObserver& observer);
  void take_draws(int draws, ChainObserver& observer);
  void archive_memory(Archive& archive);

  const Model& model_;
  const SamplerSettings& settings_;
  ChainProgress progress_;
  Pilot pilot_;
  std::unique_ptr<Warmup> warmup_;  // The chain has one of these two.
  std::unique_ptr<Kernel> kernel_;
};

}  // namespace gssm::runtime
