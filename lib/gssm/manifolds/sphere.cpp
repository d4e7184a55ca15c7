#include "gssm/manifolds/sphere.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/manifolds/frame.hpp"

namespace gssm {

void Sphere::Geodesic::aim(ConstMatrixView point, ConstMatrixView direction) {
  dense::copy(point, point_);
  dense::copy(direction, direction_);
  squared_speed_ = dense::dot(direction.entries(), direction.entries());
}

bool Sphere::Geodesic::point_at(double angle, MatrixView point) {
  const frame::Oscillation turn(squared_speed_, angle);
  for (int i = 0; i < point.rows; ++i) {
    point(i, 0) = turn.cosine * point_(i, 0) + turn.sine_over_frequency * direction_(i, 0);
  }
  return frame::settle(point);
}

void Sphere::random_point(Rng& rng, MatrixView point) { frame::draw_uniform(rng, point); }

void Sphere::random_direction(ConstMatrixView point, Rng& rng, MatrixView direction) {
  frame::draw_normal_to(point, rng, direction);
  dense::scale(direction.entries(), 1 / dense::norm(direction.entries()));
}

void Sphere::project(MatrixView point) { frame::project(point, frame::Determinant::Any); }

double Sphere::distance(ConstMatrixView x, ConstMatrixView y) {
  // From the chord, as the arc cosine of xᵀy loses small angles.
  return 2 * std::asin(std::min(dense::distance(x.entries(), y.entries()) / 2, 1.0));
}

void Sphere::mean(ConstMatrixView points, MatrixView mean) {
  dense::average(points, mean);
  project(mean);
}

}  // namespace gssm
