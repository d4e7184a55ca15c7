#pragma once

// The matrix routines beneath the standard library. Generated code includes this header, so it includes
// nothing.
//
// A routine trusts the sizes it is given, and `out` overlaps no argument. One for symmetric matrices reads
// the lower triangle. It fails by giving NaN throughout, and allocates nothing after its first call at a size
// on a thread.

namespace gssm::primitive {

/// A dense matrix, stored by columns. A vector has one column.
struct ConstView {
  const double* data;
  int rows;
  int cols;

  double operator()(int i, int j) const { return data[i + static_cast<long>(rows) * j]; }
};

struct View {
  double* data;
  int rows;
  int cols;

  double& operator()(int i, int j) const { return data[i + static_cast<long>(rows) * j]; }
};

/// The lower triangular L with L L' = a.
void cholesky_into(View out, ConstView a) noexcept;
/// The inverse of that L.
void whitener_into(View out, ConstView a) noexcept;
/// out = a^-1 b.
void solve_into(View out, ConstView a, ConstView b) noexcept;
/// out = L^-1 b, where L is the lower triangle of a.
void solve_lower_into(View out, ConstView a, ConstView b) noexcept;
/// out = L'^-1 b, where L is the lower triangle of a.
void solve_lower_transposed_into(View out, ConstView a, ConstView b) noexcept;
/// In ascending order.
void eigenvalues_sym_into(View out, ConstView a) noexcept;
void eigenvectors_sym_into(View out, ConstView a) noexcept;

/// The Riemannian normal's log density against Lebesgue measure, less its normaliser:
/// -dist(s, M)^2 / (2 sigma^2) - (d + 1) / 2 log det s, given M's whitener.
[[gnu::pure]] double riemannian_normal_kernel(ConstView s, ConstView whitener, double sigma) noexcept;

[[gnu::pure]] double determinant(ConstView a) noexcept;
[[gnu::pure]] double log_determinant(ConstView a) noexcept;
[[gnu::pure]] double log_determinant_spd(ConstView a) noexcept;
void inverse_into(View out, ConstView a) noexcept;
void inverse_spd_into(View out, ConstView a) noexcept;
void solve_spd_into(View out, ConstView a, ConstView b) noexcept;

}  // namespace gssm::primitive
