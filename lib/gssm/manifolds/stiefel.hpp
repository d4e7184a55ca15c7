#pragma once

#include "gssm/dense.hpp"
#include "gssm/manifolds/manifold.hpp"

namespace gssm {

/// Matrices X of n by k with XᵀX = I. A tangent vector is XA + H, with A skew and XᵀH = 0, and its squared
/// length in the canonical metric is |A|²/2 + |H|² (Edelman, Arias and Smith, 1998). If k = n there are two
/// components, one for each determinant, and no geodesic joins them.
class Stiefel : public PointShape {
 public:
  /// γ(θ) = [X Q] exp(θΩ) [I 0]ᵀ, where H = QR and Ω = [A -Rᵀ; R 0].
  /// With ΩᵀΩ = VΛ²Vᵀ, exp(θΩ) = (V cos θΛ + ΩVΛ⁻¹ sin θΛ) Vᵀ. Aiming and each point cost O(nk²).
  class Geodesic {
   public:
    explicit Geodesic(const PointShape& shape);

    void aim(ConstMatrixView point, ConstMatrixView direction);
    bool point_at(double angle, MatrixView point);

   private:
    void factor_normal_part(ConstMatrixView direction);

    int k_;
    int size_;                     ///< Of Ω: 2k, or k for a square frame, which has no H.
    dense::Matrix basis_;          ///< [X Q]
    dense::Matrix generator_;      ///< Ω
    dense::SymmetricEigen modes_;  ///< Of ΩᵀΩ.
    dense::Matrix velocities_;     ///< ΩV
    dense::Matrix amplitudes_;     ///< Vᵀ [I 0]ᵀ
    dense::Matrix square_;         ///< Scratch.
    dense::Matrix coordinates_;    ///< A point, in the basis.
  };

  Stiefel(int n, int k) : PointShape(n, k) {}

  [[nodiscard]] int dimension() const { return cols() * (cols() - 1) / 2 + cols() * (rows() - cols()); }
  static void random_point(Rng& rng, MatrixView point);
  static void random_direction(ConstMatrixView point, Rng& rng, MatrixView direction);
  static void project(MatrixView point);
  /// The chord |X - Y| in the Frobenius norm, since the geodesic distance has no closed form.
  static double distance(ConstMatrixView x, ConstMatrixView y);
  /// The frame nearest to the entrywise mean, which minimises the mean squared chord.
  static void mean(ConstMatrixView points, MatrixView mean);
};

}  // namespace gssm
