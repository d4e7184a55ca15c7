#pragma once

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// Symmetric positive definite matrices of d by d, with the affine-invariant metric: at S = LLᵀ, a symmetric
/// V has the length |L⁻¹VL⁻ᵀ| in the Frobenius norm.
class Spd : public PointShape {
 public:
  /// With L⁻¹VL⁻ᵀ = UΛUᵀ, γ(θ) = LU exp(θΛ) (LU)ᵀ. Aiming and each point cost O(d³).
  class Geodesic {
   public:
    explicit Geodesic(const Spd& manifold);

    void aim(ConstMatrixView point, ConstMatrixView direction);
    bool point_at(double angle, MatrixView point);

   private:
    dense::SymmetricEigen rates_;  ///< Of L⁻¹VL⁻ᵀ.
    dense::Matrix axes_;           ///< LU
    dense::Matrix factor_;         ///< Scratch.
  };

  explicit Spd(int d) : PointShape(d, d), factor_(d, d), product_(d, d) {}

  [[nodiscard]] int dimension() const { return rows() * (rows() + 1) / 2; }
  /// Within a distance of 2 from the identity.
  void random_point(Rng& rng, MatrixView point);
  void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  /// Symmetrises. If that is not enough, raises the eigenvalues to 1e-12 of the largest in magnitude.
  void project(MatrixView point);
  /// The Euclidean norm of the logarithms of the eigenvalues of X⁻¹Y.
  double distance(ConstMatrixView x, ConstMatrixView y);
  /// The geodesic midpoint of the arithmetic and the harmonic mean. Like the Fréchet mean it commutes with
  /// congruence and inversion, and for close points the two agree to second order; but it needs no iteration.
  void mean(ConstMatrixView points, MatrixView mean);

  /// (d + 1)/2 log det S. Add it to a log density on the free entries, to get one against the Riemannian
  /// volume. Negative infinity if the matrix is not positive definite.
  double log_jacobian(ConstMatrixView point);

 private:
  void invert(ConstMatrixView point, MatrixView inverse);

  dense::Matrix factor_;
  dense::Matrix product_;
};

}  // namespace gssm
