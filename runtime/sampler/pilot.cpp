#include "runtime/sampler/pilot.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/dense.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t watched_per_variable = 24;

/// At most `count` of 0, ..., size - 1, evenly spread and with both ends.
std::vector<std::size_t> spread(std::size_t size, std::size_t count) {
  count = std::min(size, count);
  std::vector<std::size_t> chosen(count);
  for (std::size_t i = 1; i < count; ++i) chosen[i] = i * (size - 1) / (count - 1);
  return chosen;
}

/// By Geyer's initial monotone sequence.
double autocorrelation_time(std::vector<double> series) {
  const std::size_t n = series.size();
  const double mean = dense::sum(series) / static_cast<double>(n);
  for (double& x : series) x -= mean;
  const auto covariance = [&](std::size_t lag) {
    return dense::dot(std::span(series).first(n - lag), std::span(series).last(n - lag));
  };
  const double variance = covariance(0);
  // What varies only by rounding is constant.
  constexpr double rounding = 1e-13;
  if (!(std::sqrt(variance / static_cast<double>(n)) > rounding * std::max(std::abs(mean), 1e-100))) return 1;

  double time = -1;
  double pair = 2;
  for (std::size_t lag = 0; lag + 1 < n / 3; lag += 2) {
    pair = std::min(pair, (covariance(lag) + covariance(lag + 1)) / variance);
    if (!(pair > 0)) break;
    time += 2 * pair;
  }
  return time;
}

}  // namespace

Pilot::Pilot(const Model& model) {
  auto parts = model.manifold_parts().begin();
  for (const SizedVariable& variable : model.outputs()) {
    if (!is_sampled(variable.role)) continue;
    if (!is_manifold(variable.constraint)) {
      for (const std::size_t i : spread(variable.state_size, watched_per_variable)) {
        watched_.push_back({variable.state_offset + i});
      }
      continue;
    }
    const auto end = std::find_if(parts, model.manifold_parts().end(), [&](const ManifoldPart& part) {
      return part.offset >= variable.state_offset + variable.state_size;
    });
    const std::vector<std::size_t> chosen = spread(end - parts, watched_per_variable);
    for (const std::size_t i : chosen)
      watch_part(parts[static_cast<long>(i)], watched_per_variable / chosen.size());
    parts = end;
  }
  series_.resize(watched_.size() + 1);
}

void Pilot::watch_part(const ManifoldPart& part, std::size_t count) {
  const auto rows = static_cast<std::size_t>(part.rows);
  if (part.constraint == Constraint::Spd) {
    for (const std::size_t i : spread(rows, count)) watched_.push_back({part.offset + i * (rows + 1)});
  } else if (part.constraint == Constraint::Grassmann) {
    for (const std::size_t i : spread(rows, count))
      watched_.push_back({part.offset + i, part.cols, part.rows});
  } else {
    for (const std::size_t i : spread(rows * part.cols, count)) watched_.push_back({part.offset + i, 1});
  }
}

void Pilot::observe(std::span<const double> state, double log_density) {
  for (std::size_t i = 0; i < watched_.size(); ++i) {
    const Watched& watched = watched_[i];
    double value = watched.squares == 0 ? state[watched.first] : 0;
    for (int j = 0; j < watched.squares; ++j) {
      const double entry = state[watched.first + static_cast<std::size_t>(j) * watched.stride];
      value += entry * entry;
    }
    series_[i].push_back(value);
  }
  series_.back().push_back(log_density);
}

void Pilot::clear() {
  for (std::vector<double>& series : series_) series.clear();
}

double Pilot::slowest_time() const {
  double slowest = 1;
  for (const std::vector<double>& series : series_) {
    if (!series.empty()) slowest = std::max(slowest, autocorrelation_time(series));
  }
  return slowest;
}

}  // namespace gssm::runtime
