#pragma once

#include "gssm/manifolds/stiefel.hpp"

namespace gssm {

/// Orthogonal matrices of n by n with determinant 1: one component of the square Stiefel manifold, with its
/// metric. A turn by θ in one plane has length θ.
class Rotations : public PointShape {
 public:
  /// γ(θ) = X exp(θA), in O(n³).
  using Geodesic = Stiefel::Geodesic;

  explicit Rotations(int n) : PointShape(n, n) {}

  [[nodiscard]] int dimension() const { return rows() * (rows() - 1) / 2; }
  static void random_point(Rng& rng, MatrixView point);
  static void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  static void project(MatrixView point);
  /// The Euclidean norm of the angles by which XᵀY turns its planes.
  static double distance(ConstMatrixView x, ConstMatrixView y);
  /// The rotation nearest to the entrywise mean.
  static void mean(ConstMatrixView points, MatrixView mean);
};

}  // namespace gssm
