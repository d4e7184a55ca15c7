#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gssm/diagnostics.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// A quantity whose convergence is checked.
struct Monitored {
  std::string variable;
  std::string name;  ///< "beta[2]", "the subspace of W"
  Statistics statistics;
};

/// Whether draws differ by no more than the rounding error of an orthonormal frame.
bool is_constant(const Statistics& statistics);

/// The advice of Vehtari et al. (2021), whose ESS is 100 for each of four chains.
inline constexpr double good_r_hat = 1.01;
inline constexpr double usual_ess = 400;

/// With fewer, a half is too short to sum any correlations.
inline constexpr std::size_t min_draws_per_chain = 12;

/// Constant quantities are passed over.
Worst least_ess_of(std::span<const Monitored> quantities);
Worst greatest_r_hat_of(std::span<const Monitored> quantities);

/// The least ESS that raises no warning.
double sufficient_ess(std::size_t chains);

/// Decides which statistics call for a warning.
class ConvergenceCheck {
 public:
  /// The more `quantities` are checked, the larger the R-hat that one of them reaches by chance.
  ConvergenceCheck(std::size_t chains, std::size_t draws_per_chain, std::size_t quantities);

  [[nodiscard]] bool passes(const Statistics& statistics) const;
  [[nodiscard]] Trouble trouble(const Statistics& statistics) const;
  /// At most one for each kind of trouble.
  [[nodiscard]] std::vector<std::string> warnings(std::span<const Monitored> quantities) const;
  [[nodiscard]] bool wants_more_draws(std::span<const Monitored> quantities) const;

 private:
  [[nodiscard]] bool disagrees(const Statistics& statistics) const;
  [[nodiscard]] bool is_scarce(const Statistics& statistics) const;
  [[nodiscard]] std::string disagreement_warning(std::vector<const Monitored*> culprits) const;
  [[nodiscard]] std::string scarcity_warning(std::vector<const Monitored*> culprits) const;

  std::size_t chains_;
  std::size_t draws_per_chain_;
  double wanted_ess_;
  double chance_excess_;  ///< The most that (R-hat² - 1) times the ESS reaches by chance.
};

}  // namespace gssm::runtime
