#pragma once

// The matrix routines beneath the standard library. Generated code includes this header, so it includes
// nothing.
//
// A routine trusts the sizes it is given, and `out` overlaps no argument. One for symmetric matrices may read
// the lower triangle only. It fails by giving NaN throughout. Each thread keeps its workspaces from call to
// call.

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
/// The inverse of that L. It costs O(n^2) if a is diagonal.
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

/// The first columns of Q and the first rows of R, as many as `out` has, where a = Q R and no diagonal entry
/// of R is negative.
void qr_q_into(View out, ConstView a) noexcept;
void qr_r_into(View out, ConstView a) noexcept;
/// The thin decomposition a = U diag(values) V', with the values in descending order.
void singular_values_into(View out, ConstView a) noexcept;
void svd_u_into(View out, ConstView a) noexcept;
void svd_v_into(View out, ConstView a) noexcept;
/// Unlike the other routines, it allocates at every call.
void matrix_exp_into(View out, ConstView a) noexcept;

/// The entries in ascending order, and the positions, from 1, that they came from. Equal entries keep their
/// order.
void sorted_into(View out, ConstView x) noexcept;
void sorted_positions_into(View out, ConstView x) noexcept;

/// The series pFq(a; b; z). It fails if the series diverges, is too slow, or cancels more than six digits.
[[gnu::pure]] double hypergeometric_series(ConstView a, ConstView b, double z) noexcept;

/// The Riemannian normal's log density against Lebesgue measure, less its normaliser:
/// -dist(s, M)^2 / (2 sigma^2) - (d + 1) / 2 log det s, given M's whitener.
[[gnu::pure]] double riemannian_normal_kernel(ConstView s, ConstView whitener, double sigma) noexcept;

/// The general cases of the routines at the end of this header.
namespace any_size {
[[gnu::pure]] double determinant(ConstView a) noexcept;
[[gnu::pure]] double log_determinant(ConstView a) noexcept;
[[gnu::pure]] double log_determinant_spd(ConstView a) noexcept;
void inverse_into(View out, ConstView a) noexcept;
void inverse_spd_into(View out, ConstView a) noexcept;
void solve_spd_into(View out, ConstView a, ConstView b) noexcept;
}  // namespace any_size

namespace detail {

/// Whether a product is so far from overflow and underflow that the steps to it were too.
[[gnu::always_inline]] inline bool is_moderate(double x) { return x > 1e-100 && x < 1e100; }

/// The logarithm of a product of any length, for one call of `log` in the usual case.
class LogProduct {
 public:
  [[gnu::always_inline]] void multiply(double factor) {
    if (is_moderate(product_ * factor)) [[likely]] {
      product_ *= factor;
    } else {
      log_rest_ += __builtin_log(factor);
    }
  }
  [[nodiscard, gnu::always_inline]] double value() const { return __builtin_log(product_) + log_rest_; }

 private:
  double product_ = 1;
  double log_rest_ = 0;
};

/// A small matrix by value. Handing a copy to a prebuilt routine lets the original stay in registers.
template <int N>
struct Square {
  double entries[N * N];

  [[gnu::always_inline]] static Square copy_of(ConstView a) {
    Square copy;
#pragma GCC unroll 9
    for (int k = 0; k < N * N; ++k) copy.entries[k] = a.data[k];
    return copy;
  }
  [[nodiscard]] ConstView view() const { return {entries, N, N}; }
};

/// Cramer's rule, for N up to 3. Where it would lose digits or range, pivoted elimination takes over.
template <int N>
class Cofactors {
 public:
  [[gnu::always_inline]] explicit Cofactors(ConstView a) : a_(a) {
    determinant_ = a(0, 0) * cofactor(0, 0);
    if constexpr (N > 1) determinant_ += a(1, 0) * cofactor(1, 0);
    if constexpr (N > 2) determinant_ += a(2, 0) * cofactor(2, 0);
  }

  [[nodiscard, gnu::always_inline]] double determinant() const {
    if (is_accurate()) [[likely]]
      return determinant_;
    return any_size::determinant(Square<N>::copy_of(a_).view());
  }

  [[nodiscard, gnu::always_inline]] double log_determinant() const {
    if (is_accurate()) [[likely]]
      return __builtin_log(__builtin_fabs(determinant_));
    return any_size::log_determinant(Square<N>::copy_of(a_).view());
  }

  [[gnu::always_inline]] void inverse_into(View out) const {
    if (is_accurate()) [[likely]] {
      const double scale = 1 / determinant_;
#pragma GCC unroll 9
      for (int k = 0; k < N * N; ++k) out.data[k] = cofactor(k / N, k % N) * scale;
    } else {
      Square<N> inverse;
      any_size::inverse_into({inverse.entries, N, N}, Square<N>::copy_of(a_).view());
#pragma GCC unroll 9
      for (int k = 0; k < N * N; ++k) out.data[k] = inverse.entries[k];
    }
  }

 private:
  [[nodiscard, gnu::always_inline]] double cyclic(int i, int j) const { return a_.data[i % N + N * (j % N)]; }

  [[nodiscard, gnu::always_inline]] double cofactor(int i, int j) const {
    if constexpr (N == 1) return 1;
    if constexpr (N == 2) return i == j ? cyclic(i + 1, j + 1) : -cyclic(i + 1, j + 1);
    return cyclic(i + 1, j + 1) * cyclic(i + 2, j + 2) - cyclic(i + 2, j + 1) * cyclic(i + 1, j + 2);
  }

  /// Up to size 2 the rule cancels no more than elimination does.
  [[nodiscard, gnu::always_inline]] bool is_accurate() const {
    double gross = 0;
    if constexpr (N == 3) {
#pragma GCC unroll 3
      for (int i = 0; i < N; ++i) {
        gross += __builtin_fabs(cyclic(i, 0)) * (__builtin_fabs(cyclic(i + 1, 1) * cyclic(i + 2, 2)) +
                                                 __builtin_fabs(cyclic(i + 2, 1) * cyclic(i + 1, 2)));
      }
    }
    const double size = __builtin_fabs(determinant_);
    return is_moderate(size) && (N < 3 || size > 1e-3 * gross);
  }

  ConstView a_;
  double determinant_;
};

/// a = L D L', with a unit lower triangular L, for N up to 3.
template <int N>
class Ldl {
 public:
  [[gnu::always_inline]] explicit Ldl(ConstView a) {
    set_pivot(0, a(0, 0));
    if constexpr (N > 1) {
      l10_ = a(1, 0) * reciprocal_[0];
      set_pivot(1, a(1, 1) - l10_ * a(1, 0));
    }
    if constexpr (N > 2) {
      l20_ = a(2, 0) * reciprocal_[0];
      const double reduced = a(2, 1) - l20_ * a(1, 0);
      l21_ = reduced * reciprocal_[1];
      set_pivot(2, a(2, 2) - l20_ * a(2, 0) - l21_ * reduced);
    }
  }

  [[nodiscard, gnu::always_inline]] double log_determinant() const {
    LogProduct product;
#pragma GCC unroll 3
    for (int i = 0; i < N; ++i) product.multiply(pivot_[i]);
    return product.value();
  }

  [[gnu::always_inline]] void solve_into(View out, ConstView b) const {
    for (long j = 0; j < b.cols; ++j) solve_column(out.data + N * j, b.data + N * j);
  }

  [[gnu::always_inline]] void inverse_into(View out) const {
#pragma GCC unroll 3
    for (int j = 0; j < N; ++j) {
      double column[N] = {};
      column[j] = 1;
      solve_column(column, column);
#pragma GCC unroll 3
      for (int i = j; i < N; ++i) out(i, j) = out(j, i) = column[i];
    }
  }

 private:
  /// A bad pivot becomes NaN, which then reaches every result.
  [[gnu::always_inline]] void set_pivot(int i, double pivot) {
    pivot_[i] = pivot > 0 && pivot < __builtin_inf() ? pivot : __builtin_nan("");
    reciprocal_[i] = 1 / pivot_[i];
  }

  [[gnu::always_inline]] void solve_column(double* x, const double* b) const {
    if constexpr (N == 1) {
      x[0] = b[0] * reciprocal_[0];
    } else if constexpr (N == 2) {
      x[1] = (b[1] - l10_ * b[0]) * reciprocal_[1];
      x[0] = b[0] * reciprocal_[0] - l10_ * x[1];
    } else {
      const double second = b[1] - l10_ * b[0];
      x[2] = (b[2] - l20_ * b[0] - l21_ * second) * reciprocal_[2];
      x[1] = second * reciprocal_[1] - l21_ * x[2];
      x[0] = b[0] * reciprocal_[0] - l10_ * x[1] - l20_ * x[2];
    }
  }

  double pivot_[N];
  double reciprocal_[N];
  double l10_ = 0;
  double l20_ = 0;
  double l21_ = 0;
};

}  // namespace detail

// Filters call these on tiny matrices at every step. When the size is a constant, only its own case remains.

[[gnu::always_inline]] inline double determinant(ConstView a) {
  switch (a.rows) {
    case 1: return detail::Cofactors<1>(a).determinant();
    case 2: return detail::Cofactors<2>(a).determinant();
    case 3: return detail::Cofactors<3>(a).determinant();
    default: return any_size::determinant(a);
  }
}

/// Of the absolute value.
[[gnu::always_inline]] inline double log_determinant(ConstView a) {
  switch (a.rows) {
    case 1: return detail::Cofactors<1>(a).log_determinant();
    case 2: return detail::Cofactors<2>(a).log_determinant();
    case 3: return detail::Cofactors<3>(a).log_determinant();
    default: return any_size::log_determinant(a);
  }
}

[[gnu::always_inline]] inline void inverse_into(View out, ConstView a) {
  switch (a.rows) {
    case 1: return detail::Cofactors<1>(a).inverse_into(out);
    case 2: return detail::Cofactors<2>(a).inverse_into(out);
    case 3: return detail::Cofactors<3>(a).inverse_into(out);
    default: return any_size::inverse_into(out, a);
  }
}

[[gnu::always_inline]] inline double log_determinant_spd(ConstView a) {
  switch (a.rows) {
    case 1: return detail::Ldl<1>(a).log_determinant();
    case 2: return detail::Ldl<2>(a).log_determinant();
    case 3: return detail::Ldl<3>(a).log_determinant();
    default: return any_size::log_determinant_spd(a);
  }
}

/// The result is exactly symmetric.
[[gnu::always_inline]] inline void inverse_spd_into(View out, ConstView a) {
  switch (a.rows) {
    case 1: return detail::Ldl<1>(a).inverse_into(out);
    case 2: return detail::Ldl<2>(a).inverse_into(out);
    case 3: return detail::Ldl<3>(a).inverse_into(out);
    default: return any_size::inverse_spd_into(out, a);
  }
}

/// out = a^-1 b.
[[gnu::always_inline]] inline void solve_spd_into(View out, ConstView a, ConstView b) {
  switch (a.rows) {
    case 1: return detail::Ldl<1>(a).solve_into(out, b);
    case 2: return detail::Ldl<2>(a).solve_into(out, b);
    case 3: return detail::Ldl<3>(a).solve_into(out, b);
    default: return any_size::solve_spd_into(out, a, b);
  }
}

}  // namespace gssm::primitive
