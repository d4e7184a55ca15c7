#pragma once

// The normalisers on compact manifolds, as functions of a spectrum. Each is the logarithm of the mean, under
// the uniform law, of an exponential that is scaled to have the maximum 1.

#include <span>

namespace gssm::primitive {

/// Of exp Σ s_i (X_ii - 1) on frames with n rows, for descending s >= 0. Exact for one or two columns and for
/// n = 3. Costs O(k²).
double log_stiefel_mean(int n, std::span<const double> s);

/// Of exp Σ s_i (R_ii - 1) on rotations. The s descend in magnitude, and only the last may be negative. Exact
/// up to n = 3. Costs O(n²).
double log_rotation_mean(std::span<const double> s);

/// Of exp -Σ gap_i x_i² on the sphere, where the least gap is 0. Exact, and costs O(n).
double log_bingham_mean(std::span<const double> gaps);

/// Of exp(tr(B Oᵀ A O) - Σ a_i b_i) on orthogonal matrices, for descending a and b of one size. NaN if they
/// have too many distinct values, since the cost follows the number of ways to match those.
double log_frame_bingham_mean(std::span<const double> a, std::span<const double> b);

/// What negating the last s adds to `log_rotation_mean`. For descending s > 0, and only where they are so
/// large that reflections are rare under the law on O(n).
double log_reflection_ratio(std::span<const double> s);

}  // namespace gssm::primitive
