#pragma once

#include <string>
#include <vector>

#include "gssm/rng.hpp"

namespace gssm::runtime {

/// How far a chain has come.
struct ChainProgress {
  int warmup_sweeps = 0;
  int planned_warmup = 0;
  bool is_warm = false;
  int sweeps_per_draw = 0;  ///< Zero until the chain has chosen.
  int draws = 0;
  int sweeps_since_draw = 0;
  int rejections = 0;  ///< Of generated quantities.
  std::string first_rejection;
  Rng rng{0};  ///< For generated quantities.
};

/// A chain between two sweeps.
struct ChainSnapshot {
  ChainProgress progress;
  std::vector<double> state;
  /// The kernel's tuning, random streams and working values. Only a kernel with the same blocks can take them
  /// up. Any other goes on from `state`, after a warm-up of its own.
  std::string memory;
};

}  // namespace gssm::runtime
