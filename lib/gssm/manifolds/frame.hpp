#pragma once

// What the manifolds of orthonormal frames share.

#include "gssm/matrix_view.hpp"
#include "gssm/rng.hpp"

namespace gssm::frame {

/// Uniform on the frames of its size.
void draw_uniform(Rng& rng, MatrixView frame);

/// Independent standard normal coordinates in the orthogonal complement of the frame's span, for each column.
void draw_normal_to(ConstMatrixView frame, Rng& rng, MatrixView result);

enum class Determinant { Any, Positive };

/// Replaces a matrix by a frame that is nearest in the Frobenius norm: UVᵀ, if the matrix is UΣVᵀ.
void project(MatrixView matrix, Determinant determinant);

/// The Euclidean norm of the angles whose sines are the matrix's singular values.
double norm_of_arcsines(ConstMatrixView matrix);

/// cos(ωθ) and sin(ωθ) / ω. Both are smooth in ω², so the rounding error of an eigenvalue near zero does no
/// harm.
struct Oscillation {
  Oscillation(double squared_frequency, double angle);

  double cosine;
  double sine_over_frequency;
};

/// Clears a geodesic's point of its rounding error, which thus never builds up. False if it is not finite.
bool settle(MatrixView frame);

}  // namespace gssm::frame
