#include "runtime/summary/convergence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string_view>
#include <unordered_set>

namespace gssm::runtime {
namespace {

constexpr double bad_r_hat = 1.05;
constexpr double ess_per_chain = 100;

constexpr double false_alarm_rate = 0.01;
constexpr double rounding = 4e-12;

double least_ess(const Statistics& statistics) { return std::fmin(statistics.ess_bulk, statistics.ess_tail); }

bool is_finite(const Statistics& statistics) {
  return std::isfinite(statistics.min) && std::isfinite(statistics.max);
}

/// A bound that χ²/degrees exceeds with less than this probability, by the cube root rule of Wilson and
/// Hilferty.
double mean_square_bound(double degrees, double probability) {
  const double variance = 2 / (9 * degrees);
  return std::pow(1 - variance + std::sqrt(-2 * std::log(probability) * variance), 3);
}

/// "a, b and c", of the first few variables.
std::string list_variables(std::span<const Monitored* const> quantities) {
  constexpr std::size_t max_listed = 5;
  std::vector<std::string> variables;
  std::unordered_set<std::string_view> seen;
  for (const Monitored* quantity : quantities) {
    if (seen.insert(quantity->variable).second) variables.push_back(quantity->variable);
  }
  if (variables.size() > max_listed + 1) {
    variables.resize(max_listed);
    variables.push_back(fmt::format("{} other variables", seen.size() - max_listed));
  }
  std::string list = variables.front();
  for (std::size_t i = 1; i < variables.size(); ++i)
    list += (i + 1 < variables.size() ? ", " : " and ") + variables[i];
  return list;
}

std::string not_finite_warning(std::span<const Monitored* const> culprits) {
  return fmt::format(
      "Some draws of {} are NaN or infinite, so their summary is incomplete. Check how {} is computed: it "
      "may be left "
      "unassigned, overflow, or follow a rejection.",
      list_variables(culprits), culprits.front()->name);
}

template <class Measure, class Worse>
Worst worst_of(std::span<const Monitored> quantities, const Measure& measure, const Worse& is_worse) {
  Worst worst;
  for (const Monitored& quantity : quantities) {
    const double value = std::invoke(measure, quantity.statistics);
    if (is_constant(quantity.statistics) || std::isnan(value)) continue;
    if (worst.name.empty() || is_worse(value, worst.value)) worst = {quantity.name, value};
  }
  return worst;
}

}  // namespace

Worst least_ess_of(std::span<const Monitored> quantities) {
  return worst_of(quantities, least_ess, std::less());
}

Worst greatest_r_hat_of(std::span<const Monitored> quantities) {
  return worst_of(quantities, &Statistics::r_hat, std::greater());
}

bool is_constant(const Statistics& statistics) {
  if (!is_finite(statistics)) return statistics.min == statistics.max;
  const double size = std::max(-statistics.min, statistics.max);
  return size <= rounding || statistics.max - statistics.min <= rounding * size;
}

double sufficient_ess(std::size_t chains) {
  return std::min(ess_per_chain * static_cast<double>(chains), usual_ess);
}

// For m half chains that agree, R-hat² - 1 is about m/ESS times a χ² of m - 1 degrees over its mean.
ConvergenceCheck::ConvergenceCheck(std::size_t chains, std::size_t draws_per_chain, std::size_t quantities)
    : chains_(chains), draws_per_chain_(draws_per_chain), wanted_ess_(sufficient_ess(chains)) {
  const double halves = 2 * static_cast<double>(chains);
  chance_excess_ =
      halves * mean_square_bound(halves - 1, false_alarm_rate / static_cast<double>(quantities + 1));
}

bool ConvergenceCheck::disagrees(const Statistics& statistics) const {
  const double ess = std::fmax(least_ess(statistics), wanted_ess_);
  return statistics.r_hat > std::clamp(std::sqrt(1 + chance_excess_ / ess), good_r_hat, bad_r_hat);
}

bool ConvergenceCheck::is_scarce(const Statistics& statistics) const {
  return least_ess(statistics) < wanted_ess_;
}

bool ConvergenceCheck::passes(const Statistics& statistics) const {
  return is_constant(statistics) || !(disagrees(statistics) || is_scarce(statistics));
}

Trouble ConvergenceCheck::trouble(const Statistics& statistics) const {
  if (draws_per_chain_ < min_draws_per_chain || is_constant(statistics)) return Trouble::None;
  if (disagrees(statistics)) return Trouble::Disagreement;
  if (is_scarce(statistics)) return Trouble::Scarcity;
  return is_finite(statistics) ? Trouble::None : Trouble::NotFinite;
}

std::vector<std::string> ConvergenceCheck::warnings(std::span<const Monitored> quantities) const {
  if (draws_per_chain_ < min_draws_per_chain) {
    return {
        fmt::format("With {} draw{} per chain, convergence cannot be checked. Run again with --draws 1000.",
                    draws_per_chain_, draws_per_chain_ == 1 ? "" : "s")};
  }
  std::vector<const Monitored*> not_finite;
  std::vector<const Monitored*> disagreeing;
  std::vector<const Monitored*> scarce;
  for (const Monitored& quantity : quantities) {
    if (is_constant(quantity.statistics)) continue;
    if (!is_finite(quantity.statistics)) not_finite.push_back(&quantity);
    const Trouble found = trouble(quantity.statistics);
    if (found == Trouble::Disagreement) disagreeing.push_back(&quantity);
    if (found == Trouble::Scarcity) scarce.push_back(&quantity);
  }
  std::vector<std::string> messages;
  if (!disagreeing.empty()) messages.push_back(disagreement_warning(std::move(disagreeing)));
  if (!scarce.empty()) messages.push_back(scarcity_warning(std::move(scarce)));
  if (!not_finite.empty()) messages.push_back(not_finite_warning(not_finite));
  return messages;
}

bool ConvergenceCheck::wants_more_draws(std::span<const Monitored> quantities) const {
  return draws_per_chain_ < min_draws_per_chain ||
         !std::ranges::all_of(quantities, [&](const Monitored& one) { return passes(one.statistics); });
}

std::string ConvergenceCheck::disagreement_warning(std::vector<const Monitored*> culprits) const {
  std::ranges::stable_sort(culprits, {},
                           [](const Monitored* quantity) { return -quantity->statistics.r_hat; });
  const Monitored& worst = *culprits.front();
  return fmt::format(
      "{} about {}: R-hat is {} for {}, and should be under {}. Do not rely on these draws yet. Run again "
      "with a larger "
      "--warmup and --thin. If that does not help, the posterior may have separate modes, or a parameter "
      "that neither "
      "the data nor a prior pins down.",
      chains_ > 1 ? "The chains disagree" : "The two halves of the chain disagree", list_variables(culprits),
      worst.statistics.r_hat < 100 ? fmt::format("{:.3f}", worst.statistics.r_hat) : "over 100", worst.name,
      good_r_hat);
}

std::string ConvergenceCheck::scarcity_warning(std::vector<const Monitored*> culprits) const {
  std::ranges::stable_sort(culprits, {},
                           [](const Monitored* quantity) { return least_ess(quantity->statistics); });
  const Monitored& worst = *culprits.front();
  const double ess = least_ess(worst.statistics);
  // Twice the bare need, since a small ESS is itself a rough estimate.
  const double thousands = std::ceil(2 * wanted_ess_ / ess * static_cast<double>(draws_per_chain_) / 1000);
  return fmt::format(
      "There are too few effective draws of {}: the {} ESS is {:.0f} for {}, and should be at least {:.0f}. "
      "Means and "
      "intervals may be off. Run again with --draws {:.0f}, or with a larger --thin.",
      list_variables(culprits), ess == worst.statistics.ess_bulk ? "bulk" : "tail", std::floor(ess),
      worst.name, wanted_ess_, 1000 * thousands);
}

}  // namespace gssm::runtime
