#pragma once

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// Columns of n numbers with the usual inner product. Geodesic slice sampling is hit-and-run here.
class Euclidean : public PointShape {
 public:
  /// γ(θ) = x + θv, in O(n).
  class Geodesic {
   public:
    explicit Geodesic(const Euclidean& space) : point_(space.rows(), 1), direction_(space.rows(), 1) {}

    void aim(ConstMatrixView point, ConstMatrixView direction);
    bool point_at(double angle, MatrixView point);

   private:
    dense::Matrix point_;
    dense::Matrix direction_;
  };

  explicit Euclidean(int n) : PointShape(n, 1) {}

  [[nodiscard]] int dimension() const { return rows(); }
  /// Standard normal.
  static void random_point(Rng& rng, MatrixView point);
  static void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  static void project(MatrixView /*point*/) {}
  static double distance(ConstMatrixView x, ConstMatrixView y);
  static void mean(ConstMatrixView points, MatrixView mean);
};

}  // namespace gssm
