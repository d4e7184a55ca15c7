#include "gssm/manifolds/euclidean.hpp"

namespace gssm {

void Euclidean::Geodesic::aim(ConstMatrixView point, ConstMatrixView direction) {
  dense::copy(point, point_);
  dense::copy(direction, direction_);
}

bool Euclidean::Geodesic::point_at(double angle, MatrixView point) {
  dense::copy(point_, point);
  dense::add_scaled(point.entries(), angle, direction_.entries());
  return dense::all_finite(point.entries());
}

void Euclidean::random_point(Rng& rng, MatrixView point) { rng.fill_normal(point.entries()); }

void Euclidean::random_direction(ConstMatrixView /*point*/, Rng& rng, MatrixView direction) {
  rng.fill_normal(direction.entries());
  dense::orthonormalise(direction);
}

double Euclidean::distance(ConstMatrixView x, ConstMatrixView y) {
  return dense::distance(x.entries(), y.entries());
}

void Euclidean::mean(ConstMatrixView points, MatrixView mean) { dense::average(points, mean); }

}  // namespace gssm
