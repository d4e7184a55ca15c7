#include "gssm/manifolds/grassmann.hpp"

#include "gssm/manifolds/frame.hpp"

namespace gssm {

Grassmann::Geodesic::Geodesic(const Grassmann& manifold)
    : gram_(manifold.cols(), manifold.cols()),
      modes_(manifold.cols()),
      positions_(manifold.rows(), manifold.cols()),
      velocities_(positions_),
      turned_(positions_) {}

void Grassmann::Geodesic::aim(ConstMatrixView point, ConstMatrixView direction) {
  dense::inner_product(direction, direction, gram_);
  modes_.compute(gram_);
  dense::multiply(point, modes_.vectors(), positions_);
  dense::multiply(direction, modes_.vectors(), velocities_);
}

bool Grassmann::Geodesic::point_at(double angle, MatrixView point) {
  for (int mode = 0; mode < point.cols; ++mode) {
    const frame::Oscillation turn(modes_.values()[mode], angle);
    for (int i = 0; i < point.rows; ++i) {
      turned_(i, mode) = turn.cosine * positions_(i, mode) + turn.sine_over_frequency * velocities_(i, mode);
    }
  }
  dense::outer_product(turned_, modes_.vectors(), point);
  return frame::settle(point);
}

void Grassmann::random_point(Rng& rng, MatrixView point) { frame::draw_uniform(rng, point); }

void Grassmann::random_direction(ConstMatrixView point, Rng& rng, MatrixView direction) {
  frame::draw_normal_to(point, rng, direction);
  dense::scale(direction.entries(), 1 / dense::norm(direction.entries()));
}

void Grassmann::project(MatrixView point) { frame::project(point, frame::Determinant::Any); }

// The singular values of XXᵀY - Y are the sines of the principal angles.
double Grassmann::distance(ConstMatrixView x, ConstMatrixView y) {
  dense::Matrix overlap(x.cols, x.cols);
  dense::Matrix residual(x.rows, x.cols);
  dense::inner_product(x, y, overlap);
  dense::multiply(x, overlap, residual);
  dense::add_scaled(residual.entries(), -1, y.entries());
  return frame::norm_of_arcsines(residual);
}

// Orthogonal iteration with PPᵀ, the sum of the projectors, where P holds all the bases.
void Grassmann::mean(ConstMatrixView points, MatrixView mean) {
  constexpr int max_iterations = 50;
  constexpr double tolerance = 1e-4;  // Of the first step, whose length is about the spread of the points.
  dense::Matrix overlaps(points.cols, mean.cols);
  dense::Matrix next(mean.rows, mean.cols);
  dense::copy(points.columns(0, mean.cols), mean);
  double first_step = 0;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    dense::inner_product(points, mean, overlaps);
    dense::multiply(points, overlaps, next);
    dense::orthonormalise(next);
    const double step = distance(mean, next);
    dense::copy(next, mean);
    if (iteration == 0) first_step = step;
    if (step <= tolerance * first_step + 1e-14) return;
  }
}

}  // namespace gssm
