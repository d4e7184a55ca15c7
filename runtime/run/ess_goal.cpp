#include "runtime/run/ess_goal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/io/console.hpp"
#include "runtime/summary/convergence.hpp"

namespace gssm::runtime {
namespace {

/// Each length costs a summary, and a small ESS is too rough an estimate to trust for more than the second.
constexpr double least_growth = 1.25;
constexpr double most_growth = 4;
constexpr double margin = 1.1;
/// With fewer, a diagnostic may be absent because it cannot be worked out, and not because all is constant.
constexpr int telling_draws = 100;

/// How many times longer the run must be, if the ESS grows with the draws and R-hat - 1 falls with them.
double shortfall(double wanted_ess, const Summary& summary) {
  if (summary.draws_per_chain < telling_draws) return most_growth;
  const double by_ess = summary.least_ess.name.empty() ? 0 : wanted_ess / summary.least_ess.value;
  return std::max(by_ess, (summary.greatest_r_hat.value - 1) / (good_r_hat - 1));
}

std::string standing(const Summary& summary) {
  if (summary.draws_per_chain < telling_draws) return "it is too early to tell";
  return fmt::format("the least ESS is {:.0f}, for {}, and the greatest R-hat {:.3f}, for {}",
                     std::floor(summary.least_ess.value), summary.least_ess.name,
                     summary.greatest_r_hat.value, summary.greatest_r_hat.name);
}

}  // namespace

std::optional<int> next_length(const RunSettings& settings, Summary& summary) {
  if (!settings.until_ess) return std::nullopt;
  const double growth = shortfall(*settings.until_ess, summary);
  if (growth < 1) return std::nullopt;
  const int draws = settings.sampler.draws;
  if (draws >= settings.max_draws) {
    summary.warnings.push_back(fmt::format(
        "The run reached its bound of {} draws per chain short of an ESS of {} and an R-hat under {}: {}. "
        "'gssc resume' with a larger --max-draws goes on.",
        draws, *settings.until_ess, good_r_hat, standing(summary)));
    return std::nullopt;
  }
  const double wanted = std::ceil(draws * std::clamp(margin * growth, least_growth, most_growth));
  const int next = static_cast<int>(std::min<double>(wanted, settings.max_draws));
  say(fmt::format("After {} draws per chain {}; going on to {}", draws, standing(summary), next));
  return next;
}

}  // namespace gssm::runtime
