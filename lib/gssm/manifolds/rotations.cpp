#include "gssm/manifolds/rotations.hpp"

#include <cmath>

#include "gssm/manifolds/frame.hpp"

namespace gssm {

void Rotations::random_point(Rng& rng, MatrixView point) {
  frame::draw_uniform(rng, point);
  if (dense::determinant(point) < 0) dense::scale(point.column(0), -1);
}

void Rotations::random_direction(ConstMatrixView point, Rng& rng, MatrixView direction) {
  Stiefel::random_direction(point, rng, direction);
}

void Rotations::project(MatrixView point) { frame::project(point, frame::Determinant::Positive); }

// Each angle θ gives (X - Y) / 2 the singular value sin(θ/2), twice.
double Rotations::distance(ConstMatrixView x, ConstMatrixView y) {
  dense::Matrix half_chord(x);
  dense::add_scaled(half_chord.entries(), -1, y.entries());
  dense::scale(half_chord.entries(), 0.5);
  return std::sqrt(2.0) * frame::norm_of_arcsines(half_chord);
}

void Rotations::mean(ConstMatrixView points, MatrixView mean) {
  dense::average(points, mean);
  project(mean);
}

}  // namespace gssm
