#pragma once

#include <algorithm>
#include <concepts>
#include <limits>
#include <string>

#include "gssm/slice.hpp"
#include "runtime/model/cancellation.hpp"
#include "runtime/moves/block.hpp"
#include "runtime/moves/improper_size.hpp"
#include "runtime/moves/residual.hpp"
#include "runtime/moves/width.hpp"

namespace gssm::runtime {

/// A curve through the current point, which lies at angle zero. It comes from a one-parameter group acting on
/// the state, so moving along it and back returns to that point.
///
/// If it does not preserve the measure that the model's density is against, it also has `log_weight()`, the
/// log Jacobian at the angle last sought. If it can evaluate the residual without `place`, it has
/// `residual()`.
template <class C>
concept Curve = requires(C curve, double angle) {
  /// Turns to an angle, and gives the change in the block's form.
  { curve.seek(angle) } -> std::same_as<double>;
  /// Writes that angle's inputs to the point.
  curve.place();
  /// Makes that angle the current point.
  curve.accept();
};

/// Makes one block's moves: the slice procedure, with its widths, its counts and its checks.
class Mover {
 public:
  explicit Mover(const BlockSetup& setup) : name_(setup.name), settings_(setup.slice), rng_(setup.rng) {}

  Rng& rng() { return rng_; }
  [[nodiscard]] MoveCounts counts() const { return counts_; }
  void archive(Archive& archive) { archive(rng_, counts_.moves, counts_.evaluations); }

  /// One visit in eight widens its brackets, by a factor with a heavy tail. That crosses the heavy tails and
  /// separate modes that an adapted width cannot, and it is valid because the state has no say in it.
  void begin(Visit& visit) {
    visit_ = &visit;
    const double u = 8 * rng_.uniform();
    const bool is_learning = visit.tuning != nullptr && visit.tuning->position < 4;
    reach_ = u < 1 && !is_learning && !settings_.stays_near ? 1 / (u * u * u) : 1;
  }

  /// Returns the angle moved.
  template <Curve C>
  double move(C& curve, Width& width, Residual& residual) {
    const double before = visit_->verifies ? visit_->whole_log_density() : 0;
    const bool explores = visit_->tuning != nullptr && visit_->tuning->is_first();
    const double near = explores ? 0 : width.value();
    double rest = 0;
    const auto log_density = [&](double angle) {
      const double form = curve.seek(angle);
      rest = residual_of(curve, residual);
      double weight = 0;
      if constexpr (requires { curve.log_weight(); }) weight = curve.log_weight();
      // Only a long step or a steep rise leads from a sound density to noise, and those seldom lie in the
      // slice.
      const double rise = form + rest + weight - residual.current();
      const bool is_suspect = rise > deepest_slice || (rise > -deepest_slice && std::abs(angle) > near);
      if (is_suspect && is_lost_to_rounding(form + rest, residual.magnitude()))
        return -std::numeric_limits<double>::infinity();
      if (visit_->verifies) {
        curve.place();
        verify(form + rest - residual.current(), before, weight);
      }
      return form + rest + weight;
    };
    const bool adapts = visit_->tuning != nullptr && !settings_.width;
    SliceStep step = explores ? explore(width, log_density, residual.current()) : SliceStep{};
    if (step.angle == 0) step = slice(width, log_density, residual.current());
    if (step.angle == 0) curve.seek(0);
    step.angle != 0 ? residual.accept(rest) : residual.reject();
    if (!residual.is_empty() || visit_->verifies) curve.place();
    curve.accept();

    if (adapts && reach_ == 1) width.record(step.angle);
    ++counts_.moves;
    counts_.evaluations += step.evaluations;
    return step.angle;
  }

  /// Draws the angle exactly, on a curve that has no residual and along which the form is a parabola that
  /// opens downwards. The user's choice of a width asks for slices, so then it does not.
  template <Curve C>
  std::optional<double> draw_normal(C& curve, double slope, double curvature, Width& width) {
    if (!(curvature < 0) || settings_.width) return std::nullopt;
    const double sd = 1 / std::sqrt(-curvature);
    const double angle = sd * (sd * slope + rng_.normal());
    if (!std::isfinite(angle)) return std::nullopt;
    take(curve, curve.seek(angle));
    if (visit_->tuning != nullptr) width.set(Width::sds * sd);
    return angle;
  }

  /// Whether this visit may draw from a form by other means than a slice. The widest visits may not, nor the
  /// first of a window, since those means can be slow to leave a far tail.
  [[nodiscard]] bool may_draw() const {
    constexpr double widest = 64;
    return !settings_.width && reach_ < widest && (visit_->tuning == nullptr || !visit_->tuning->is_first());
  }

  /// Accepts an angle that has been drawn for a curve with no residual. `change` is what it does to the form.
  template <Curve C>
  void take(C& curve, double change) {
    const double before = visit_->verifies ? visit_->whole_log_density() : 0;
    if (visit_->verifies) curve.place();
    curve.accept();
    if (visit_->verifies) verify(change, before);
    ++counts_.moves;
  }

  /// Lets `alter` change the point, and returns the change in the log density.
  template <class Alter>
  double probe(const Alter& alter, Residual& residual, double form_change = 0) {
    const double before = visit_->verifies ? visit_->whole_log_density() : 0;
    alter();
    probed_ = residual.evaluate();
    const double change = form_change + probed_ - residual.current();
    if (visit_->verifies) verify(change, before);
    ++counts_.moves;
    ++counts_.evaluations;
    return change;
  }

  /// A Metropolis move, proposed half the time, by a map that is its own inverse and preserves the measure.
  /// `toggle` applies it to the point, and `form_change` is what that does to the form. Returns whether it
  /// moved.
  template <class Toggle>
  bool jump(double form_change, const Toggle& toggle, Residual& residual) {
    if (rng_.coin()) return false;
    const double change = probe(toggle, residual, form_change);
    const bool accepts = change >= -rng_.exponential();
    accepts ? residual.accept(probed_) : residual.reject();
    if (!accepts) toggle();
    return accepts;
  }

  /// The residual at the angle last sought.
  template <Curve C>
  static double residual_of(C& curve, Residual& residual) {
    if (residual.is_empty()) return 0;
    if constexpr (requires { curve.residual(); }) {
      return curve.residual();
    } else {
      curve.place();
      return residual.evaluate();
    }
  }

 private:
  /// No slice reaches this far below the current point.
  static constexpr double deepest_slice = 30;

  [[nodiscard]] double bracket(const Width& width) const {
    constexpr double reach_of_full_circle = 4;
    if (width.is_on_circle() && reach_ > reach_of_full_circle) return width.limit();
    // Ten standard deviations out, a differential equation may be stiff enough to take a million steps.
    constexpr double near = 0.6;
    if (settings_.stays_near && !width.is_on_circle()) return near * width.value();
    return std::min(width.value() * reach_, width.limit());
  }

  template <class LogDensity>
  SliceStep slice(const Width& width, const LogDensity& log_density, double current) {
    const double length = settings_.width ? std::min(*settings_.width, width.limit()) : bracket(width);
    const bool is_full = width.is_on_circle() && length == width.limit();
    return slice_step(log_density, current, length, settings_.max_steps,
                      is_full ? Shrinkage::Circular : Shrinkage::Immediate, rng_);
  }

  /// Widens by factors until the density has fallen on both sides, which finds any scale in one move. If that
  /// shows the current point to be far out in a tail, it moves to the best point seen: a slice from so far
  /// down would reach as far out on the other side.
  template <class LogDensity>
  static SliceStep explore(Width& width, const LogDensity& log_density, double current) {
    constexpr double fall = 2;
    constexpr double far_down = 50;
    SliceStep best{0, current, 0};
    const auto is_high = [&](double angle) {
      const double value = log_density(angle);
      if (value > best.log_density && std::isfinite(value)) best = {angle, value, best.evaluations};
      ++best.evaluations;
      return value > best.log_density - fall || value == best.log_density;
    };
    width.restart();
    while (width.value() < std::min(width.limit(), 2 * improper_size) &&
           (is_high(width.value() / 2) || is_high(-width.value() / 2))) {
      width.set(4 * width.value());
    }
    if (best.log_density - current < far_down) return {};
    log_density(best.angle);
    return best;
  }

  /// Holds a change in the log density against that of the whole density at the point, from `before`.
  void verify(double change, double before, double log_weight = 0);

  const std::string& name_;
  SliceSettings settings_;
  Rng rng_;
  MoveCounts counts_;
  Visit* visit_ = nullptr;
  double reach_ = 1;
  double probed_ = 0;  // The residual at the last probe.
};

}  // namespace gssm::runtime
