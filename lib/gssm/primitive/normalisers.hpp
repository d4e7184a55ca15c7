#pragma once

// The logarithms of the normalisers of distributions on manifolds; docs/normalisers.md states their accuracy.
// Generated code includes this header, so it includes nothing. Each gives NaN unless its arguments are
// finite, and remembers its latest results, so that a loop over observations pays for one.

namespace gssm::primitive {

struct ConstView;

/// Of the mean of exp tr(f' X) over uniform frames X.
[[gnu::pure]] double log_stiefel_normaliser(ConstView f) noexcept;
/// Of the mean of exp tr(f' R) over uniform rotations R.
[[gnu::pure]] double log_rotation_normaliser(ConstView f) noexcept;
/// Of the integral of exp(b x' a x) over the unit sphere.
[[gnu::pure]] double log_bingham_normaliser(ConstView a, double b) noexcept;
/// Of the mean of exp tr(diag(b) X' a X) over uniform frames X. NaN too if it would cost over a second or so.
[[gnu::pure]] double log_frame_bingham_normaliser(ConstView a, ConstView b) noexcept;
/// Of the integral of exp `riemannian_normal_kernel` over the free entries of SPD matrices of d by d.
[[gnu::pure]] double log_riemannian_normal_normaliser(int d, double sigma) noexcept;

}  // namespace gssm::primitive
