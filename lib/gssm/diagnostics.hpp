#pragma once

// Summaries and convergence diagnostics of one quantity's draws, after Vehtari, Gelman, Simpson, Carpenter
// and Bürkner, "Rank-normalization, folding, and localization" (2021). They agree with the R package
// `posterior`.

#include <cstddef>
#include <memory>
#include <span>

namespace gssm {

/// A statistic that the draws leave undefined is NaN: all of them if a draw is NaN, and the diagnostics if
/// the draws are constant or too few.
struct Statistics {
  double mean;
  double mcse;  ///< The Monte Carlo standard error of the mean.
  double sd;
  double mad;  ///< The median absolute deviation, scaled to estimate a normal distribution's sd.
  double q5;
  double median;
  double q95;
  double ess_bulk;
  double ess_tail;
  double r_hat;
  double min;
  double max;
};

/// Computes `Statistics` for any number of quantities with the same number of draws, reusing its tables and
/// memory. Each thread needs its own; a copy shares the tables.
class Diagnostics {
 public:
  Diagnostics(std::size_t chains, std::size_t draws_per_chain);
  Diagnostics(const Diagnostics& other);
  Diagnostics& operator=(const Diagnostics&) = delete;
  ~Diagnostics();

  /// `draws` holds the chains one after another.
  Statistics operator()(std::span<const double> draws);

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace gssm
