#include "runtime/report/sketch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace gssm::runtime {
namespace {

/// Beyond this, the length of an axis could overflow.
constexpr double largest_plotted = 1e300;
constexpr double most_discrete_values = 100;

/// A value and its chain.
using Draw = std::pair<double, std::size_t>;

bool is_plotted(double value) { return std::abs(value) <= largest_plotted; }

std::size_t rank_bins(std::size_t draws_per_chain) {
  return std::clamp<std::size_t>(draws_per_chain / 10, 2, 20);
}

Levels levels_of(std::span<const double> values, double origin, double step) {
  Levels levels{origin, std::isnormal(step) ? step : 1};
  levels.bytes.reserve(values.size());
  for (const double value : values) {
    levels.bytes.push_back(is_plotted(value)
                               ? static_cast<std::uint8_t>(std::lround((value - origin) / levels.step))
                               : Levels::not_finite);
  }
  return levels;
}

Levels heights_of(std::span<const double> heights) {
  return levels_of(heights, 0, *std::ranges::max_element(heights) / Levels::top);
}

/// Equal draws share their ranks evenly, so that the counts of a discrete quantity are flat too if it mixes.
std::vector<double> rank_counts(std::span<const Draw> sorted, std::size_t chains, std::size_t bins) {
  std::vector<double> counts(chains * bins);
  const double bins_per_rank = static_cast<double>(bins) / static_cast<double>(sorted.size());
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    while (end < sorted.size() && sorted[end].first == sorted[first].first) ++end;
    const double from = static_cast<double>(first) * bins_per_rank;
    const double to = static_cast<double>(end) * bins_per_rank;
    for (auto bin = static_cast<std::size_t>(from); bin < bins && static_cast<double>(bin) < to; ++bin) {
      const auto edge = static_cast<double>(bin);
      const double share = (std::min(to, edge + 1) - std::max(from, edge)) / (to - from);
      for (std::size_t i = first; i < end; ++i) counts[sorted[i].second * bins + bin] += share;
    }
  }
  return counts;
}

Densities probabilities_of(const std::vector<std::vector<double>>& chains, double low, double high) {
  const auto points = static_cast<std::size_t>(high - low) + 1;
  std::vector<double> heights(chains.size() * points);
  for (std::size_t chain = 0; chain < chains.size(); ++chain) {
    for (const double value : chains[chain]) {
      heights[chain * points + static_cast<std::size_t>(value - low)] +=
          1 / static_cast<double>(chains[chain].size());
    }
  }
  return {.low = low, .high = high, .is_discrete = true, .heights = heights_of(heights)};
}

/// Silverman's rule. It would merge narrow modes, so the scale is also bounded by twice the length of the
/// shortest interval that holds a quarter of the draws, which for a normal distribution is 1.3 sd.
double bandwidth_of(std::span<const double> sorted) {
  double scale = (quantile_of_sorted(sorted, 0.75) - quantile_of_sorted(sorted, 0.25)) / 1.34;
  const std::size_t quarter = sorted.size() / 4 + 1;
  for (std::size_t i = quarter; i < sorted.size(); ++i)
    scale = std::min(scale, 2 * (sorted[i] - sorted[i - quarter]));
  return 1.06 * scale * std::pow(static_cast<double>(sorted.size()), -0.2);
}

/// Whether the draws at each end crowd together much as those in the middle do, and so do not thin out into a
/// tail.
std::array<bool, 2> bounded_ends(std::span<const double> sorted) {
  const auto at = [&](double probability) { return quantile_of_sorted(sorted, probability); };
  const double crowded = 2 * (at(0.75) - at(0.25)) / 10;
  return {at(0.05) - at(0) <= crowded, at(1) - at(0.95) <= crowded};
}

/// A Gaussian kernel estimate from linearly binned draws, in draws per step of the grid. The kernel is
/// reflected at a bounded end, so a density that peaks there keeps its height.
void estimate_density(std::span<const double> sorted, double low, double step, std::array<bool, 2> is_bounded,
                      std::span<double> density) {
  const auto last = static_cast<int>(density.size()) - 1;
  std::vector<double> counts(density.size());
  for (const double value : sorted) {
    const double position = (value - low) / step;
    if (position < 0 || position > last + 1e-6) continue;
    const int below = std::min(static_cast<int>(position), last - 1);
    counts[below] += std::max(below + 1 - position, 0.0);
    counts[below + 1] += position - below;
  }
  if (is_bounded[0]) counts.front() *= 2;
  if (is_bounded[1]) counts.back() *= 2;

  const double width = std::clamp(bandwidth_of(sorted) / step, 0.6, last / 4.0);
  const int reach = std::min(static_cast<int>(std::ceil(4 * width)), last);
  for (int offset = -reach; offset <= reach; ++offset) {
    const double weight =
        std::exp(-offset * offset / (2 * width * width)) / (width * std::sqrt(2 * std::numbers::pi));
    for (int i = 0; i <= last; ++i) {
      const int source = i + offset;
      if ((source < 0 && !is_bounded[0]) || (source > last && !is_bounded[1])) continue;
      density[i] += weight * counts[last - std::abs(last - std::abs(source))];
    }
  }
}

Densities densities_of(const std::vector<std::vector<double>>& chains, std::span<const double> sorted,
                       std::size_t points) {
  // A heavy tail would squeeze all other draws into one step of the grid.
  const double lower = quantile_of_sorted(sorted, 0.025);
  const double upper = quantile_of_sorted(sorted, 0.975);
  Densities densities{.low = sorted.front(), .high = sorted.back()};
  if (upper > lower) {
    densities.low = std::max(densities.low, lower - (upper - lower));
    densities.high = std::min(densities.high, upper + (upper - lower));
  }
  densities.is_clipped = densities.low > sorted.front() || densities.high < sorted.back();
  const double step = (densities.high - densities.low) / static_cast<double>(points - 1);
  std::vector<double> heights(chains.size() * points);
  for (std::size_t chain = 0; chain < chains.size(); ++chain) {
    if (chains[chain].empty()) continue;
    const std::span<double> density = std::span(heights).subspan(chain * points, points);
    estimate_density(chains[chain], densities.low, step, bounded_ends(sorted), density);
    for (double& height : density) height /= static_cast<double>(chains[chain].size()) * step;
  }
  densities.heights = heights_of(heights);
  return densities;
}

}  // namespace

std::size_t Detail::bytes(std::size_t chains, std::size_t draws_per_chain) const {
  constexpr std::size_t scales = 160;
  return scales +
         chains * (std::min(trace_points, draws_per_chain) + rank_bins(draws_per_chain) + density_points);
}

double quantile_of_sorted(std::span<const double> sorted, double probability) {
  const double position = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   position - static_cast<double>(below));
}

Sketch sketch_of(std::span<const double> draws, std::size_t chains, Detail detail) {
  const std::size_t length = draws.size() / chains;
  Sketch sketch{.stride = (length + detail.trace_points - 1) / detail.trace_points};
  std::vector<Draw> ranked;
  std::vector<double> traced;
  for (std::size_t chain = 0; chain < chains; ++chain) {
    const std::span<const double> own = draws.subspan(chain * length, length);
    for (const double value : own) {
      if (is_plotted(value)) ranked.emplace_back(value, chain);
    }
    for (std::size_t i = 0; i < length; i += sketch.stride) traced.push_back(own[i]);
  }
  sketch.left_out = draws.size() - ranked.size();
  if (ranked.empty()) return sketch;

  std::ranges::sort(ranked, {}, &Draw::first);
  std::vector<double> sorted;
  std::vector<std::vector<double>> sorted_chains(chains);
  for (const auto& [value, chain] : ranked) {
    sorted.push_back(value);
    sorted_chains[chain].push_back(value);
  }
  const double low = sorted.front();
  const double range = sorted.back() - low;
  const bool is_whole = std::ranges::all_of(sorted, [](double value) { return value == std::floor(value); });
  const bool is_single = range < 1 / largest_plotted;

  sketch.trace = levels_of(traced, low, is_whole && range <= Levels::top ? 1 : range / Levels::top);
  sketch.ranks = heights_of(rank_counts(ranked, chains, rank_bins(length)));
  sketch.densities = is_single || (is_whole && range < most_discrete_values)
                         ? probabilities_of(sorted_chains, low, sorted.back())
                         : densities_of(sorted_chains, sorted, detail.density_points);
  return sketch;
}

}  // namespace gssm::runtime
