#include "gssm/manifolds/stiefel.hpp"

#include <cmath>

#include "gssm/manifolds/frame.hpp"

namespace gssm {

Stiefel::Geodesic::Geodesic(const PointShape& shape)
    : k_(shape.cols()),
      size_(shape.rows() == k_ ? k_ : 2 * k_),
      basis_(shape.rows(), size_),
      generator_(size_, size_),
      modes_(size_),
      velocities_(size_, size_),
      amplitudes_(size_, k_),
      square_(size_, size_),
      coordinates_(size_, k_) {}

void Stiefel::Geodesic::aim(ConstMatrixView point, ConstMatrixView direction) {
  dense::copy(point, basis_.view().columns(0, k_));
  for (int j = 0; j < k_; ++j) {
    for (int i = 0; i < j; ++i) {
      generator_(i, j) = dense::dot(point.column(i), direction.column(j));
      generator_(j, i) = -generator_(i, j);
    }
  }
  if (size_ > k_) factor_normal_part(direction);

  dense::inner_product(generator_, generator_, square_);
  modes_.compute(square_);
  dense::multiply(generator_, modes_.vectors(), velocities_);
  const ConstMatrixView vectors = modes_.vectors();
  for (int j = 0; j < k_; ++j) {
    for (int mode = 0; mode < size_; ++mode) amplitudes_(mode, j) = vectors(j, mode);
  }
}

// H = QR by modified Gram-Schmidt. If k > n/2, H lacks rank and some columns of Q are rounding noise. That is
// harmless: the geodesic needs only QR = H and RᵀR = HᵀH, which this method keeps at any rank.
void Stiefel::Geodesic::factor_normal_part(ConstMatrixView direction) {
  dense::copy(direction, basis_.view().columns(k_, k_));
  for (int j = 0; j < k_; ++j) {
    const std::span<double> column = basis_.column(k_ + j);
    for (int i = 0; i < k_; ++i) dense::add_scaled(column, -generator_(i, j), basis_.column(i));
    for (int i = k_; i < k_ + j; ++i) {
      generator_(i, j) = dense::dot(basis_.column(i), column);
      generator_(j, i) = -generator_(i, j);
      dense::add_scaled(column, -generator_(i, j), basis_.column(i));
    }
    const double length = dense::norm(column);
    generator_(k_ + j, j) = length;
    generator_(j, k_ + j) = -length;
    dense::scale(column, length > 0 ? 1 / length : 0);
  }
}

bool Stiefel::Geodesic::point_at(double angle, MatrixView point) {
  const ConstMatrixView vectors = modes_.vectors();
  for (int mode = 0; mode < size_; ++mode) {
    const frame::Oscillation turn(modes_.values()[mode], angle);
    for (int i = 0; i < size_; ++i) {
      square_(i, mode) = turn.cosine * vectors(i, mode) + turn.sine_over_frequency * velocities_(i, mode);
    }
  }
  dense::multiply(square_, amplitudes_, coordinates_);
  dense::multiply(basis_, coordinates_, point);
  return frame::settle(point);
}

void Stiefel::random_point(Rng& rng, MatrixView point) { frame::draw_uniform(rng, point); }

// The entries of A above its diagonal and those of H in any basis are orthonormal coordinates.
void Stiefel::random_direction(ConstMatrixView point, Rng& rng, MatrixView direction) {
  frame::draw_normal_to(point, rng, direction);
  double squared_length = dense::dot(direction.entries(), direction.entries());
  for (int j = 0; j < point.cols; ++j) {
    for (int i = 0; i < j; ++i) {
      const double a = rng.normal();
      dense::add_scaled(direction.column(j), a, point.column(i));
      dense::add_scaled(direction.column(i), -a, point.column(j));
      squared_length += a * a;
    }
  }
  dense::scale(direction.entries(), 1 / std::sqrt(squared_length));
}

void Stiefel::project(MatrixView point) { frame::project(point, frame::Determinant::Any); }

double Stiefel::distance(ConstMatrixView x, ConstMatrixView y) {
  return dense::distance(x.entries(), y.entries());
}

void Stiefel::mean(ConstMatrixView points, MatrixView mean) {
  dense::average(points, mean);
  project(mean);
}

}  // namespace gssm
