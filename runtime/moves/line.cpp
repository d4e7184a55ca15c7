#include "runtime/moves/line.hpp"

#include <algorithm>

#include "gssm/loops.hpp"

namespace gssm::runtime {
namespace {

int linear_count_of(const LinePlan& plan) {
  const ResidualPlan& residual = plan.residual;
  const bool is_worthwhile = residual.is_restricted() && plan.coordinates.size() > 1;
  return is_worthwhile ? static_cast<int>(residual.restriction->slopes.size()) : 0;
}

}  // namespace

Lines::Lines(const LinePlan& plan)
    : plan_(plan),
      size_(static_cast<int>(plan.coordinates.size())),
      count_(static_cast<int>(plan.basis.size())),
      linear_count_(linear_count_of(plan)),
      directions_(size_, count_ + 1),
      form_(plan.form),
      bends_(form_.is_empty() ? 0 : size_, count_ + 1),
      slopes_(linear_count_, count_ + 1),
      has_bend_(count_ + 1),
      has_slopes_(count_ + 1),
      coordinates_(size_),
      gradient_(form_.is_empty() ? 0 : size_),
      linear_(linear_count_) {
  straighten();
}

void Lines::straighten() {
  std::ranges::fill(directions_.entries(), 0);
  for (int d = 0; d < count_; ++d) {
    for (const int member : plan_.basis[d]) directions_(member, d) = 1;
  }
  std::ranges::fill(has_bend_, 0);
  std::ranges::fill(has_slopes_, 0);
}

void Lines::turn(ConstMatrixView transform) {
  dense::multiply(dense::Matrix(directions()), transform, directions_.view().columns(0, count_));
  std::ranges::fill(has_bend_, 0);
  std::ranges::fill(has_slopes_, 0);
}

double* Lines::linear_values() const {
  return visit_->scratch.data() +
         std::get<Restriction::SumStage>(residual_->restriction()->stages.front()).first;
}

void Lines::begin(Visit& visit, Residual& residual) {
  visit_ = &visit;
  residual_ = &residual;
  for (int i = 0; i < size_; ++i) coordinates_[i] = visit.point[plan_.coordinates[i]];
  if (!form_.is_empty()) {
    if (form_.update(visit.point)) std::ranges::fill(has_bend_, 0);
    std::copy_n(form_.data(), size_, gradient_.begin());
    loops::add_product(gradient_.data(), form_.data() + size_, coordinates_.data(), size_, size_, size_);
  }
  if (linear_count_ > 0) {
    if (!residual.restriction()->has_constant_slopes) std::ranges::fill(has_slopes_, 0);
    std::copy_n(linear_values(), linear_count_, linear_.begin());
  }
}

void Lines::aim(int direction) {
  aimed_ = direction;
  const double* d = this->direction();
  if (!form_.is_empty()) {
    const std::span<double> bend = bends_.column(direction);
    if (std::exchange(has_bend_[direction], 1) == 0) {
      std::ranges::fill(bend, 0);
      loops::add_product(bend.data(), form_.data() + size_, d, size_, size_, size_);
    }
    slope_ = loops::dot(gradient_.data(), d, size_);
    curvature_ = loops::dot(bend.data(), d, size_);
  }
  if (linear_count_ > 0 && std::exchange(has_slopes_[direction], 1) == 0) {
    std::copy_n(d, size_, visit_->scratch.begin());
    residual_->restriction()->slopes.evaluate(visit_->scratch.data(), slopes_.column(direction).data());
  }
}

void Lines::aim_along(std::span<const double> weights) {
  const std::span<double> combination = directions_.column(count_);
  std::ranges::fill(combination, 0);
  loops::add_product(combination.data(), directions().data, weights.data(), size_, count_, size_);
  has_bend_[count_] = has_slopes_[count_] = 0;
  aim(count_);
}

void Lines::place() const {
  const double* d = direction();
  for (int i = 0; i < size_; ++i) visit_->point[plan_.coordinates[i]] = coordinates_[i] + angle_ * d[i];
}

double Lines::residual() {
  if (linear_count_ == 0) {
    place();
    return residual_->evaluate();
  }
  double* scratch = visit_->scratch.data();
  loops::offset(scratch, coordinates_.data(), angle_, direction(), size_);
  loops::offset(linear_values(), linear_.data(), angle_, slopes_.column(aimed_).data(), linear_count_);
  return residual_->restriction()->evaluate_from(1, scratch);
}

void Lines::accept() {
  // The point takes exactly the values that were evaluated, whose last bit may decide a bound.
  if (linear_count_ > 0) {
    loops::offset(coordinates_.data(), coordinates_.data(), angle_, direction(), size_);
    loops::add_scaled(linear_.data(), angle_, slopes_.column(aimed_).data(), linear_count_);
    for (int i = 0; i < size_; ++i) visit_->point[plan_.coordinates[i]] = coordinates_[i];
  } else {
    place();
    for (int i = 0; i < size_; ++i) coordinates_[i] = visit_->point[plan_.coordinates[i]];
  }
  if (!form_.is_empty()) loops::add_scaled(gradient_.data(), angle_, bends_.column(aimed_).data(), size_);
}

}  // namespace gssm::runtime
