#include "runtime/sampler/start.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "runtime/model/cancellation.hpp"
#include "runtime/run_error.hpp"
#include "runtime/sampler/part_manifold.hpp"

namespace gssm::runtime {
namespace {

constexpr int ordinary_attempts = 100;
constexpr int attempts_per_radius = 160;
/// Wider and narrower in turn, so that the start is no more extreme than it has to be.
constexpr std::array radii{2.0, 5.0,  0.5, 10.0, 0.1,  30.0, 0.01, 100.0,
                           1e3, 1e-4, 1e4, 1e5,  1e-8, 1e6,  1e9,  1e12};
/// So many equal states in a row show that the start values leave nothing to vary.
constexpr int max_repeats = 50;

/// How one attempt draws a state.
struct Range {
  double low = -2;
  double high = 2;
  bool has_mixed_scales = false;  ///< Each coordinate is shrunk by a factor of its own.
  bool confines_frames = false;  ///< Frames are projected from entries in the range, and so lean to its side.
  double spd_scale = 1;
};

Range range_for(int attempt, Rng& rng) {
  if (attempt < ordinary_attempts) return {};
  const double radius = radii.at((attempt - ordinary_attempts) / attempts_per_radius);
  const double inner = radius * rng.uniform();
  const double spd_scale = std::pow(radius, 2 * rng.uniform());
  switch (attempt % 4) {
    case 0: return {-radius, radius, false, false, spd_scale};
    case 1: return {inner, radius, false, rng.coin(), spd_scale};
    case 2: return {-radius, -inner, false, rng.coin(), spd_scale};
    default: return {-radius, radius, true, false, 1 / spd_scale};
  }
}

double draw_coordinate(const Range& range, Rng& rng) {
  const double value = range.low + (range.high - range.low) * rng.uniform();
  return range.has_mixed_scales ? value * std::pow(10 * std::max(range.high, 1.0), -rng.uniform()) : value;
}

/// Anywhere between two bounds, unless the range has a side. Otherwise near the allowed value that is nearest
/// to zero.
double draw_integer(const IntegerCoordinate& integer, const Range& range, Rng& rng) {
  const double lower = integer.lower;
  const double upper = integer.upper;
  const bool has_side = range.low >= 0 || range.high <= 0;
  if (integer.is_bounded() && !has_side)
    return std::min(lower + std::floor((upper - lower + 1) * rng.uniform()), upper);
  return std::clamp(std::clamp(0.0, lower, upper) + std::round(draw_coordinate(range, rng)), lower, upper);
}

void draw_state(const Model& model, const Range& range, Rng& rng, std::span<double> state) {
  for (const std::size_t position : model.euclidean_coordinates())
    state[position] = draw_coordinate(range, rng);
  for (const IntegerCoordinate& integer : model.integer_coordinates())
    state[integer.position] = draw_integer(integer, range, rng);
  for (const ManifoldPart& part : model.manifold_parts()) {
    const MatrixView point = point_in(state, part);
    if (point.size() == 0) continue;
    if (is_frame(part.constraint) && range.confines_frames) {
      for (double& entry : point.entries()) entry = draw_coordinate(range, rng);
      visit_manifold(part, [&](auto manifold) { manifold.project(point); });
    } else {
      visit_manifold(part, [&](auto manifold) { manifold.random_point(rng, point); });
    }
    if (part.constraint == Constraint::Spd) dense::scale(point.entries(), range.spd_scale);
  }
}

/// Returns the complaint, if the values do not fit. They may fit another time, as their bounds can be random.
std::optional<std::string> impose(const DataSet* start_values, Evaluator& evaluator,
                                  std::span<double> state) {
  try {
    if (start_values != nullptr) evaluator.initialise(*start_values, state);
    return std::nullopt;
  } catch (const RunError& error) {
    return error.what();
  }
}

std::string advice(bool has_start_values, bool could_vary) {
  if (!could_vary) {
    return has_start_values ? "The density is not finite at the start values. Change them, or leave them out."
                            : "The density is not finite, and there is no parameter that could change that.";
  }
  return fmt::format(
      "No start with a finite density was found, at any scale from {:g} to {:g}; the statement above failed "
      "first. Check it and the data, declare the bounds that it needs, or give {}start values with --init.",
      std::ranges::min(radii), std::ranges::max(radii), has_start_values ? "other " : "");
}

}  // namespace

std::vector<double> find_start(const Model& model, Evaluator& evaluator, const DataSet* start_values,
                               Rng& rng) {
  constexpr int max_attempts = ordinary_attempts + attempts_per_radius * static_cast<int>(radii.size());
  std::vector<double> state(model.state_size());
  std::optional<std::vector<double>> first_failure;
  std::string first_complaint;
  int repeats = 0;
  for (int attempt = 0; attempt < max_attempts && repeats < max_repeats; ++attempt) {
    draw_state(model, range_for(attempt, rng), rng, state);
    if (const std::optional<std::string> complaint = impose(start_values, evaluator, state)) {
      if (first_complaint.empty()) first_complaint = *complaint;
      continue;
    }
    const double log_density = evaluator.log_density(state);
    if (std::isfinite(log_density) && !is_lost_to_rounding(log_density, evaluator.magnitude(state)))
      return state;
    if (!first_failure) first_failure = state;
    repeats = state == *first_failure ? repeats + 1 : 0;
  }
  if (!first_failure) throw RunError(first_complaint);
  throw RunError(evaluator.why_not_finite(*first_failure) +
                 advice(start_values != nullptr, repeats < max_repeats));
}

}  // namespace gssm::runtime
