#pragma once

#include <cmath>
#include <vector>

#include "runtime/moves/aligned.hpp"
#include "runtime/moves/block.hpp"
#include "runtime/plan/plan.hpp"

namespace gssm::runtime {

/// The terms outside a block's form, over one visit. Between its start and `finish`, only the block's own
/// inputs may change.
class Residual {
 public:
  Residual(const ResidualPlan& plan, Visit& visit)
      : plan_(plan), restriction_(plan.is_restricted() ? &*plan.restriction : nullptr), visit_(visit) {
    if (plan.restriction) plan.restriction->prepare(visit.point, visit.scratch.data());
    current_ = evaluate();
    if (!std::isfinite(current_) && !plan.is_whole && !visit.discrepancy) {
      visit.discrepancy = "its terms are not finite at the current point";
    }
  }

  [[nodiscard]] bool is_empty() const { return !plan_.is_whole && restriction_ == nullptr; }
  /// What is evaluated, unless that is nothing or the compiled density.
  [[nodiscard]] const Restriction* restriction() const { return restriction_; }
  [[nodiscard]] double current() const { return current_; }

  /// With the inputs that the point now holds.
  double evaluate() {
    if (plan_.is_whole) return visit_.whole_log_density();
    return restriction_ != nullptr ? restriction_->evaluate(visit_.point, visit_.scratch.data()) : 0;
  }

  /// The sum of the absolute values of the last evaluation's terms.
  double magnitude() {
    if (plan_.is_whole) return visit_.whole_magnitude();
    return restriction_ != nullptr ? restriction_->magnitude(visit_.scratch.data()) : 0;
  }

  /// The last evaluation, which gave `value`, is the new current point.
  void accept(double value) {
    current_ = value;
    is_settled_ = true;
  }
  /// It is not.
  void reject() { is_settled_ = false; }

  /// Brings the cached nodes up to date.
  void finish() {
    if (!plan_.restriction || plan_.restriction->outputs.empty()) return;
    if (restriction_ == nullptr || !is_settled_)
      plan_.restriction->evaluate(visit_.point, visit_.scratch.data());
    plan_.restriction->publish(visit_.scratch.data(), visit_.point);
  }

 private:
  const ResidualPlan& plan_;
  const Restriction* restriction_;
  Visit& visit_;
  double current_ = 0;
  bool is_settled_ = true;
};

/// A form's coefficients at the current point.
class Coefficients {
 public:
  explicit Coefficients(const Form& form) : sums_(form.coefficients), values_(sums_.size()) {
    if (sums_.is_constant()) sums_.evaluate(nullptr, values_.data());
  }

  /// Returns whether they may have changed.
  bool update(const double* point) {
    if (!sums_.is_constant()) sums_.evaluate(point, values_.data());
    return !sums_.is_constant();
  }

  [[nodiscard]] bool is_empty() const { return values_.empty(); }
  [[nodiscard]] const double* data() const { return values_.data(); }

 private:
  const Sums& sums_;
  AlignedVector values_;
};

}  // namespace gssm::runtime
