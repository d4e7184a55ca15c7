#pragma once

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// Unit vectors of n entries, with the metric of the space around them.
class Sphere : public PointShape {
 public:
  /// The great circle γ(θ) = x cos θ + v sin θ for a unit v, in O(n).
  class Geodesic {
   public:
    explicit Geodesic(const Sphere& sphere) : point_(sphere.rows(), 1), direction_(sphere.rows(), 1) {}

    void aim(ConstMatrixView point, ConstMatrixView direction);
    bool point_at(double angle, MatrixView point);

   private:
    dense::Matrix point_;
    dense::Matrix direction_;
    double squared_speed_ = 0;
  };

  explicit Sphere(int n) : PointShape(n, 1) {}

  [[nodiscard]] int dimension() const { return rows() - 1; }
  static void random_point(Rng& rng, MatrixView point);
  static void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  static void project(MatrixView point);
  /// The angle between the two.
  static double distance(ConstMatrixView x, ConstMatrixView y);
  /// The direction of the entrywise mean.
  static void mean(ConstMatrixView points, MatrixView mean);
};

}  // namespace gssm
