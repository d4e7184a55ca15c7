#include "gssm/primitive/routines.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <cmath>
#include <cstring>
#include <optional>

#include "gssm/primitive/log_spectrum.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/workspace.hpp"

namespace gssm::primitive {
namespace {

/// A density checks its matrix, takes the determinant and solves, in three calls. They share one
/// factorisation.
struct CholeskyWorkspace {
  Matrix input;
  Eigen::LLT<Matrix> llt;
  bool is_definite = true;
};

/// A matrix whose lower triangle is the Cholesky factor, or null if there is none. a must not be empty.
const Matrix* cholesky(ConstView a) {
  auto& last = workspace<CholeskyWorkspace>(a.rows);
  if (last.input.rows() != a.rows ||
      std::memcmp(last.input.data(), a.data, sizeof(double) * last.input.size()) != 0) {
    last.input = mapped(a);
    last.llt.compute(last.input);
    last.is_definite = last.llt.info() == Eigen::Success && last.llt.matrixLLT().diagonal().allFinite();
  }
  return last.is_definite ? &last.llt.matrixLLT() : nullptr;
}

const Eigen::PartialPivLU<Matrix>& lu(ConstView a) {
  return workspace<Eigen::PartialPivLU<Matrix>>(a.rows).compute(mapped(a));
}

struct EigenWorkspace {
  Matrix input;
  Matrix half_whitened;
  Eigen::SelfAdjointEigenSolver<Matrix> solver;

  /// Whether `input` could be decomposed.
  bool decompose(Eigen::DecompositionOptions options) {
    return input.allFinite() && solver.compute(input, options).info() == Eigen::Success;
  }
};

template <class Diagonal>
double log_abs_product(const Diagonal& diagonal) {
  detail::LogProduct product;
  for (const double entry : diagonal) product.multiply(std::abs(entry));
  return product.value();
}

ConstView view_of(const Matrix& a) {
  return {a.data(), static_cast<int>(a.rows()), static_cast<int>(a.cols())};
}

// For one column, Eigen's solver for vectors is several times faster than its blocked one.
template <class Triangle>
void solve_in_place(const Triangle& triangle, View x) {
  if (x.cols == 1) {
    triangle.solveInPlace(Eigen::Map<Eigen::VectorXd>(x.data, x.rows));
  } else if (x.cols > 1) {
    triangle.solveInPlace(mapped(x));
  }
}

void forward_substitute(ConstView lower, View x) {
  solve_in_place(mapped(lower).triangularView<Eigen::Lower>(), x);
}

void back_substitute(ConstView lower, View x) {
  const auto matrix = mapped(lower);
  solve_in_place(matrix.transpose().triangularView<Eigen::Upper>(), x);
}

/// Overwrites x with a^-1 x.
void solve_spd_in_place(ConstView a, View x) {
  if (a.rows == 0) return;
  const Matrix* factor = cholesky(a);
  if (factor == nullptr) return fail(x);
  forward_substitute(view_of(*factor), x);
  back_substitute(view_of(*factor), x);
}

LogSpectrum log_spectrum_by_eigenvalues(ConstView s, ConstView whitener) {
  auto& work = workspace<EigenWorkspace>(s.rows);
  work.half_whitened.noalias() = mapped(whitener) * mapped(s);
  work.input.noalias() = work.half_whitened * mapped(whitener).transpose();
  if (!work.decompose(Eigen::EigenvaluesOnly) || !(work.solver.eigenvalues()[0] > 0)) {
    return {not_a_number(), not_a_number()};
  }
  LogSpectrum spectrum{0, 0};
  for (const double eigenvalue : work.solver.eigenvalues()) {
    const double logarithm = std::log(eigenvalue);
    spectrum.sum += logarithm;
    spectrum.sum_of_squares += logarithm * logarithm;
  }
  return spectrum;
}

}  // namespace

double any_size::determinant(ConstView a) noexcept { return a.rows == 0 ? 1 : lu(a).determinant(); }

double any_size::log_determinant(ConstView a) noexcept {
  return a.rows == 0 ? 0 : log_abs_product(lu(a).matrixLU().diagonal());
}

double any_size::log_determinant_spd(ConstView a) noexcept {
  if (a.rows == 0) return 0;
  const Matrix* factor = cholesky(a);
  return factor == nullptr ? not_a_number() : 2 * log_abs_product(factor->diagonal());
}

void any_size::inverse_into(View out, ConstView a) noexcept {
  auto& identity = workspace<Matrix>(a.rows);
  identity.setIdentity(a.rows, a.rows);
  solve_into(out, a, view_of(identity));
}

void any_size::inverse_spd_into(View out, ConstView a) noexcept {
  set_identity(out);
  solve_spd_in_place(a, out);
  for (int j = 1; j < out.cols; ++j) {
    for (int i = 0; i < j; ++i) out(i, j) = out(j, i);
  }
}

void any_size::solve_spd_into(View out, ConstView a, ConstView b) noexcept {
  mapped(out) = mapped(b);
  solve_spd_in_place(a, out);
}

void cholesky_into(View out, ConstView a) noexcept {
  if (a.rows == 0) return;
  const Matrix* factor = cholesky(a);
  if (factor == nullptr) return fail(out);
  mapped(out) = factor->triangularView<Eigen::Lower>();
}

void whitener_into(View out, ConstView a) noexcept {
  set_identity(out);
  if (is_diagonal(a)) {
    for (int i = 0; i < a.rows; ++i) {
      if (!(a(i, i) > 0) || std::isinf(a(i, i))) return fail(out);
      out(i, i) = 1 / std::sqrt(a(i, i));
    }
    return;
  }
  const Matrix* factor = cholesky(a);
  if (factor == nullptr) return fail(out);
  forward_substitute(view_of(*factor), out);
}

void solve_into(View out, ConstView a, ConstView b) noexcept {
  if (b.rows == 0 || b.cols == 0) return;
  const auto& factors = lu(a);
  if ((factors.matrixLU().diagonal().array() == 0).any() || !mapped(a).allFinite()) return fail(out);
  mapped(out) = factors.solve(mapped(b));
  fail_unless_finite(out);
}

void solve_lower_into(View out, ConstView a, ConstView b) noexcept {
  if ((mapped(a).diagonal().array() == 0).any()) return fail(out);
  mapped(out) = mapped(b);
  forward_substitute(a, out);
}

void solve_lower_transposed_into(View out, ConstView a, ConstView b) noexcept {
  if ((mapped(a).diagonal().array() == 0).any()) return fail(out);
  mapped(out) = mapped(b);
  back_substitute(a, out);
}

void eigenvalues_sym_into(View out, ConstView a) noexcept {
  if (a.rows == 0) return;
  auto& work = workspace<EigenWorkspace>(a.rows);
  work.input = mapped(a);
  if (!work.decompose(Eigen::EigenvaluesOnly)) return fail(out);
  mapped(out) = work.solver.eigenvalues();
}

void eigenvectors_sym_into(View out, ConstView a) noexcept {
  if (a.rows == 0) return;
  auto& work = workspace<EigenWorkspace>(a.rows);
  work.input = mapped(a);
  if (!work.decompose(Eigen::ComputeEigenvectors)) return fail(out);
  mapped(out) = work.solver.eigenvectors();
}

double riemannian_normal_kernel(ConstView s, ConstView whitener, double sigma) noexcept {
  if (s.rows == 0) return 0;
  const double log_determinant_of_mean = -2 * log_abs_product(mapped(whitener).diagonal());
  std::optional<LogSpectrum> spectrum = log_spectrum_by_determinants(s, whitener, widest_instruction_set());
  if (!spectrum) spectrum = log_spectrum_by_eigenvalues(s, whitener);
  return -0.5 * spectrum->sum_of_squares / sigma / sigma -
         0.5 * (s.rows + 1) * (spectrum->sum + log_determinant_of_mean);
}

}  // namespace gssm::primitive
