#pragma once

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// The k-dimensional subspaces of n-space, each held as any orthonormal basis X of n by k.
/// A tangent vector is an H with XᵀH = 0, and its length is the Frobenius norm.
class Grassmann : public PointShape {
 public:
  /// With HᵀH = VΛ²Vᵀ, γ(θ) = (XV cos θΛ + HVΛ⁻¹ sin θΛ) Vᵀ. Aiming and each point cost O(nk²).
  class Geodesic {
   public:
    explicit Geodesic(const Grassmann& manifold);

    void aim(ConstMatrixView point, ConstMatrixView direction);
    bool point_at(double angle, MatrixView point);

   private:
    dense::Matrix gram_;           ///< HᵀH
    dense::SymmetricEigen modes_;  ///< Of HᵀH.
    dense::Matrix positions_;      ///< XV
    dense::Matrix velocities_;     ///< HV
    dense::Matrix turned_;         ///< γ(θ) V
  };

  Grassmann(int n, int k) : PointShape(n, k) {}

  [[nodiscard]] int dimension() const { return cols() * (rows() - cols()); }
  static void random_point(Rng& rng, MatrixView point);
  static void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  static void project(MatrixView point);
  /// The Euclidean norm of the principal angles.
  static double distance(ConstMatrixView x, ConstMatrixView y);
  /// The leading eigenspace of the mean of the projectors XXᵀ, none of which is formed. The iteration that
  /// finds it is cut short if the points are so diffuse that they hardly single it out.
  static void mean(ConstMatrixView points, MatrixView mean);
};

}  // namespace gssm
