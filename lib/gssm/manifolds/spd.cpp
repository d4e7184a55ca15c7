#include "gssm/manifolds/spd.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace gssm {
namespace {

/// The Cholesky factor, or NaN throughout if there is none.
bool factorise(ConstMatrixView point, MatrixView factor) {
  dense::copy(point, factor);
  if (dense::cholesky(factor)) return true;
  std::ranges::fill(factor.entries(), std::numeric_limits<double>::quiet_NaN());
  return false;
}

/// L⁻¹VL⁻ᵀ
void whiten(ConstMatrixView factor, ConstMatrixView symmetric, MatrixView result) {
  dense::copy(symmetric, result);
  dense::solve_lower(factor, result);
  dense::transpose_in_place(result);
  dense::solve_lower(factor, result);
}

/// G diag(weight(values))² Gᵀ, where `axes` is G and is overwritten.
template <class Weight>
void compose(MatrixView axes, std::span<const double> values, Weight weight, MatrixView result) {
  for (int j = 0; j < axes.cols; ++j) dense::scale(axes.column(j), weight(values[j]));
  dense::outer_product(axes, axes, result);
  dense::symmetrise(result);
}

}  // namespace

Spd::Geodesic::Geodesic(const Spd& manifold)
    : rates_(manifold.rows()), axes_(manifold.rows(), manifold.rows()), factor_(axes_) {}

void Spd::Geodesic::aim(ConstMatrixView point, ConstMatrixView direction) {
  factorise(point, factor_);
  whiten(factor_, direction, axes_);
  rates_.compute(axes_);
  dense::multiply(factor_, rates_.vectors(), axes_);
}

bool Spd::Geodesic::point_at(double angle, MatrixView point) {
  dense::copy(axes_, factor_);
  compose(
      factor_, rates_.values(), [angle](double rate) { return std::exp(angle * rate / 2); }, point);
  return factorise(point, factor_);
}

void Spd::random_point(Rng& rng, MatrixView point) {
  dense::Matrix direction(rows(), rows());
  dense::set_identity(point);
  random_direction(point, rng, direction);
  Geodesic geodesic(*this);
  geodesic.aim(point, direction);
  geodesic.point_at(2 * rng.uniform(), point);
}

// LWLᵀ, where the diagonal of W and √2 times the entries below it are orthonormal coordinates.
void Spd::random_direction(ConstMatrixView point, Rng& rng, MatrixView direction) {
  for (int j = 0; j < rows(); ++j) {
    direction(j, j) = rng.normal();
    for (int i = 0; i < j; ++i) direction(i, j) = direction(j, i) = rng.normal() / std::numbers::sqrt2;
  }
  dense::scale(direction.entries(), 1 / dense::norm(direction.entries()));
  factorise(point, factor_);
  dense::multiply(factor_, direction, product_);
  dense::outer_product(product_, factor_, direction);
}

void Spd::project(MatrixView point) {
  dense::symmetrise(point);
  if (factorise(point, factor_)) return;
  dense::SymmetricEigen eigen(rows());
  eigen.compute(point);
  const double largest = std::max(-eigen.values().front(), eigen.values().back());
  const double floor = 1e-12 * (largest > 0 ? largest : 1);
  dense::copy(eigen.vectors(), factor_);
  compose(
      factor_, eigen.values(), [floor](double value) { return std::sqrt(std::max(value, floor)); }, point);
}

double Spd::distance(ConstMatrixView x, ConstMatrixView y) {
  factorise(x, factor_);
  whiten(factor_, y, product_);
  dense::SymmetricEigen ratios(rows());
  ratios.compute_values(product_);
  double sum = 0;
  for (const double ratio : ratios.values()) sum += std::log(ratio) * std::log(ratio);
  return std::sqrt(sum);
}

void Spd::mean(ConstMatrixView points, MatrixView mean) {
  const int d = rows();
  const int count = points.cols / d;
  dense::Matrix inverse(d, d);
  dense::Matrix mean_inverse(d, d);
  for (int i = 0; i < count; ++i) {
    invert(points.columns(i * d, d), inverse);
    dense::add_scaled(mean_inverse.entries(), 1.0 / count, inverse.entries());
  }
  invert(mean_inverse, inverse);

  // The midpoint of A = LLᵀ and H is L (L⁻¹HL⁻ᵀ)^½ Lᵀ.
  dense::average(points, mean);
  factorise(mean, factor_);
  whiten(factor_, inverse, product_);
  dense::SymmetricEigen ratios(d);
  ratios.compute(product_);
  dense::multiply(factor_, ratios.vectors(), product_);
  compose(
      product_, ratios.values(), [](double ratio) { return std::pow(ratio, 0.25); }, mean);
}

double Spd::log_jacobian(ConstMatrixView point) {
  if (!factorise(point, factor_)) return -std::numeric_limits<double>::infinity();
  double half_log_determinant = 0;
  for (int i = 0; i < rows(); ++i) half_log_determinant += std::log(factor_(i, i));
  return (rows() + 1) * half_log_determinant;
}

void Spd::invert(ConstMatrixView point, MatrixView inverse) {
  factorise(point, factor_);
  dense::set_identity(product_);
  dense::solve_lower(factor_, product_);
  dense::inner_product(product_, product_, inverse);
}

}  // namespace gssm
