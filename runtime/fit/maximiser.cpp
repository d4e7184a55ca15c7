#include "runtime/fit/maximiser.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gssm/dense.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t max_pairs = 40;
constexpr double first_spacing = 1e-4;
/// A rise that no step can realise is put down to rounding or a kink if it is less than this.
constexpr double negligible_rise = 1e-3;

/// The second difference to aim for: a spacing of a thousandth of a standard error, unless rounding needs
/// more.
double wanted_bend(double value) { return 1e-6 + 1e-11 * std::abs(value); }

struct Sides {
  double below;
  double above;

  [[nodiscard]] bool are_finite() const { return std::isfinite(below) && std::isfinite(above); }
  [[nodiscard]] double bend() const { return std::abs(below + above); }
};

/// The changes from `value`.
Sides probe(const Maximiser::Function& f, std::span<double> x, std::size_t i, double spacing, double value) {
  const double centre = x[i];
  const auto change = [&](double offset) {
    x[i] = centre + offset;
    return f(x) - value;
  };
  const Sides sides{change(-spacing), change(spacing)};
  x[i] = centre;
  return sides;
}

/// Scales `step` to a length that rises enough, and returns the value there. `slope` is that of the full
/// step.
std::optional<double> search_line(const Maximiser::Function& f, std::span<const double> x,
                                  std::vector<double>& step, double value, double slope) {
  std::vector<double> trial(x.size());
  const auto rise_at = [&](double length) {
    for (std::size_t i = 0; i < x.size(); ++i) trial[i] = x[i] + length * step[i];
    return f(trial) - value;
  };
  constexpr int max_trials = 60;
  double length = 1;
  double rise = rise_at(length);
  for (int i = 0; !(std::isfinite(rise) && rise > 1e-4 * length * slope); ++i) {
    if (i == max_trials || length * slope < 1e-16 * std::abs(value)) return std::nullopt;
    const double parabola = 0.5 * length * slope / (length * slope - rise);
    rise = rise_at(length *= std::isfinite(parabola) ? std::clamp(parabola, 0.1, 0.5) : 0.1);
  }
  for (int i = 0; i < max_trials && length >= 1 && rise > 0.75 * length * slope; ++i) {
    const double further = rise_at(2 * length);
    if (!(std::isfinite(further) && further > rise)) break;
    length *= 2;
    rise = further;
  }
  dense::scale(step, length);
  return value + rise;
}

}  // namespace

Maximiser::Maximiser(std::size_t size, std::vector<Direction> directions)
    : directions_(std::move(directions)),
      spacings_(size, first_spacing),
      widest_spacings_(size, 1e100),
      gradient_(size),
      curvatures_(size) {
  for (const Direction& direction : directions_)
    std::fill_n(&widest_spacings_[direction.first], direction.count, first_spacing);
}

void Maximiser::differentiate_along(std::size_t i, const Function& f, std::span<double> x, double value) {
  constexpr int max_rescalings = 12;
  constexpr int max_retreats = 3;
  const double wanted = wanted_bend(value);
  const auto representable = [&](double spacing) {
    return (x[i] +
            std::clamp(spacing, 1e-15 * std::abs(x[i]), std::max(widest_spacings_[i], std::abs(x[i])))) -
           x[i];
  };
  double spacing = representable(spacings_[i]);
  Sides sides = probe(f, x, i, spacing, value);
  for (int attempt = 0, retreats = 0; attempt < max_rescalings; ++attempt) {
    double factor = std::clamp(std::sqrt(wanted / sides.bend()), 1e-3, 10.0);
    if (!sides.are_finite()) {
      if (retreats++ == max_retreats) break;
      factor = 1e-2;
    } else if (factor > 0.1 && (factor < 10 || retreats > 0 || std::abs(sides.above) > std::sqrt(wanted) ||
                                10 * spacing > widest_spacings_[i])) {
      break;
    }
    spacing = representable(spacing * factor);
    sides = probe(f, x, i, spacing, value);
  }
  if (sides.are_finite()) {
    spacings_[i] = spacing;
    gradient_[i] = (sides.above - sides.below) / (2 * spacing);
    curvatures_[i] = std::max(sides.bend(), 1e-4 * wanted) / (spacing * spacing);
    return;
  }
  // On an edge, only a slope that leads away from it counts.
  gradient_[i] = sides.above > 0 ? sides.above / spacing : sides.below > 0 ? -sides.below / spacing : 0;
  if (!std::isfinite(gradient_[i])) gradient_[i] = 0;
  curvatures_[i] = wanted / (spacings_[i] * spacings_[i]);
  if (gradient_[i] == 0) at_edge_ = i;
}

void Maximiser::differentiate(const Function& f, std::span<double> x, double value) {
  at_edge_.reset();
  for (std::size_t i = 0; i < x.size(); ++i) differentiate_along(i, f, x, value);
  for (const Direction& direction : directions_) {
    const std::span<double> entries = std::span(curvatures_).subspan(direction.first, direction.count);
    std::ranges::fill(entries, dense::sum(entries) / static_cast<double>(entries.size()));
  }
}

void Maximiser::remember(std::vector<double> step, std::vector<double> old_gradient) {
  dense::add_scaled(old_gradient, -1, gradient_);
  const double product = dense::dot(step, old_gradient);
  if (!(product > 0 && std::isfinite(product))) return;
  if (pairs_.size() == max_pairs) pairs_.pop_back();
  pairs_.push_front({std::move(step), std::move(old_gradient), product});
}

// The two-loop recursion (Nocedal, 1980), around the measured diagonal.
std::vector<double> Maximiser::newton_step() const {
  std::vector<double> step = gradient_;
  std::vector<double> weights;
  for (const Pair& pair : pairs_) {
    weights.push_back(dense::dot(pair.step, step) / pair.product);
    dense::add_scaled(step, -weights.back(), pair.fall);
  }
  for (std::size_t i = 0; i < step.size(); ++i) step[i] /= curvatures_[i];
  for (std::size_t j = pairs_.size(); j-- > 0;) {
    const Pair& pair = pairs_[j];
    dense::add_scaled(step, weights[j] - dense::dot(pair.fall, step) / pair.product, pair.step);
  }
  return step;
}

Maximiser::Ending Maximiser::climb(const Function& f, std::span<double> x, int max_steps, double share) {
  double value = f(x);
  if (!std::isfinite(value)) return Ending::Stalled;
  differentiate(f, x, value);
  double enough = 0;
  for (int count = 0; count < max_steps; ++count) {
    if (at_edge_) forget();
    std::vector<double> step = newton_step();
    const double slope = dense::dot(step, gradient_);
    if (count == 0) enough = share * slope;
    if (slope <= enough + 1e-11 + 1e-14 * std::abs(value)) return Ending::Converged;
    const std::optional<double> reached = search_line(f, x, step, value, slope);
    if (!reached) {
      if (pairs_.empty()) return slope < negligible_rise ? Ending::Converged : Ending::Stalled;
      forget();
      continue;
    }
    value = *reached;
    dense::add_scaled(x, 1, step);
    std::vector<double> old_gradient = gradient_;
    differentiate(f, x, value);
    remember(std::move(step), std::move(old_gradient));
  }
  return Ending::OutOfSteps;
}

std::optional<std::size_t> Maximiser::undetermined(const Function& f, std::span<double> x) const {
  const double value = f(x);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (widest_spacings_[i] == first_spacing) continue;
    const Sides sides = probe(f, x, i, 3 / std::sqrt(curvatures_[i]), value);
    if (sides.below > -negligible_rise || sides.above > -negligible_rise) return i;
  }
  return std::nullopt;
}

}  // namespace gssm::runtime
