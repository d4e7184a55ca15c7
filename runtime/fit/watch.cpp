#include "runtime/fit/watch.hpp"

#include <cmath>

#include "gssm/diagnostics.hpp"

namespace gssm::runtime {
namespace {

/// A trace has settled once it spans this many autocorrelation times. A drift spans about two.
constexpr double settled_times = 6;
/// Movement of less than these shares of a coordinate's scale, or else of its value, does not count. Where
/// the sampled variables have a say in an estimate, they shake it by about its scale.
constexpr double still_share_of_scale = 0.1;
constexpr double still_share_of_value = 1e-4;

}  // namespace

void Watch::add(std::span<const double> state, std::span<const double> draw) {
  ++length_;
  for (const SizedVariable* variable : estimands_.variables) {
    for (std::size_t i = variable->state_offset; i < variable->state_offset + variable->state_size; ++i)
      coordinates_[i].push_back(state[i]);
    for (std::size_t i = variable->offset; i < variable->offset + variable->size; ++i)
      entries_[i].push_back(draw[i]);
  }
}

std::string Watch::drifting(std::span<const double> scales) const {
  Diagnostics diagnostics(1, length_);
  std::string names;
  const SizedVariable* named = nullptr;
  for (const auto& [position, trace] : coordinates_) {
    const SizedVariable& variable = model_.variable_at(position);
    if (&variable == named) continue;
    const Statistics found = diagnostics(trace);
    const double still = scales[position] > 0 ? still_share_of_scale * scales[position]
                                              : still_share_of_value * std::abs(found.mean);
    // Not the bulk ESS, whose ranks would magnify the creep of a trace that seldom jumps.
    const bool is_slow = found.sd < std::sqrt(settled_times) * found.mcse;
    if (!(found.sd > still && is_slow)) continue;
    names += (names.empty() ? "" : ", ") + variable.name;
    named = &variable;
  }
  return names;
}

std::vector<double> Watch::errors(int kept_draws) const {
  Diagnostics diagnostics(1, length_);
  std::vector<double> result(model_.draw_size());
  for (const auto& [position, trace] : entries_) {
    const Statistics found = diagnostics(trace);
    // A trace that rounding alone moves has no effective sample size.
    const double of_mean = std::isnan(found.mcse) ? found.sd : found.mcse;
    result[position] =
        std::sqrt(of_mean * of_mean / 2 + (kept_draws > 0 ? found.sd * found.sd / kept_draws : 0));
  }
  return result;
}

}  // namespace gssm::runtime
