#pragma once

// Summaries and convergence diagnostics of one quantity's draws, after Vehtari, Gelman, Simpson, Carpenter
// and Bürkner, "Rank-normalization, folding, and localization" (2021). They agree with the R package
// `posterior`.

#include <cstddef>
#include <limits>
#include <memory>
#include <span>

namespace gssm {

/// A statistic that the draws leave undefined is NaN: all of them if a draw is NaN, and the diagnostics if
/// the draws are constant or too few.
struct Statistics {
  static constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

  double mean = undefined;
  double mcse = undefined;  ///< The Monte Carlo standard error of the mean.
  double sd = undefined;
  double mad = undefined;  ///< The median absolute deviation, scaled to estimate a normal distribution's sd.
  double q5 = undefined;
  double median = undefined;
  double q95 = undefined;
  double ess_bulk = undefined;
  double ess_tail = undefined;
  double r_hat = undefined;
  double min = undefined;
  double max = undefined;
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
