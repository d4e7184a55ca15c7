#pragma once

// The dense linear algebra beneath the manifolds. Eigen does the work, and is compiled once, in dense.cpp.
// No result may overlap an argument, unless the routine works in place.

#include <memory>
#include <span>
#include <vector>

#include "gssm/matrix_view.hpp"

namespace gssm::dense {

/// Owns a matrix, which starts as zeros.
class Matrix {
 public:
  Matrix(int rows, int cols) : entries_(static_cast<std::size_t>(rows) * cols), rows_(rows), cols_(cols) {}
  explicit Matrix(ConstMatrixView from)
      : entries_(from.data, from.data + from.size()), rows_(from.rows), cols_(from.cols) {}

  MatrixView view() { return {entries_.data(), rows_, cols_}; }
  [[nodiscard]] ConstMatrixView view() const { return {entries_.data(), rows_, cols_}; }
  operator MatrixView() { return view(); }
  operator ConstMatrixView() const { return view(); }

  double& operator()(int row, int col) { return view()(row, col); }
  std::span<double> entries() { return entries_; }
  std::span<double> column(int col) { return view().column(col); }

 private:
  std::vector<double> entries_;
  int rows_;
  int cols_;
};

double sum(std::span<const double> x);
double dot(std::span<const double> x, std::span<const double> y);
double norm(std::span<const double> x);
/// The Euclidean norm of x - y.
double distance(std::span<const double> x, std::span<const double> y);
bool all_finite(std::span<const double> x);
void scale(std::span<double> x, double factor);
/// y += factor * x
void add_scaled(std::span<double> y, double factor, std::span<const double> x);

void copy(ConstMatrixView from, MatrixView to);
void set_identity(MatrixView a);
void transpose_in_place(MatrixView square);
/// Replaces A by (A + Aᵀ) / 2.
void symmetrise(MatrixView square);
/// The entrywise mean of the matrices that stand side by side in `matrices`.
void average(ConstMatrixView matrices, MatrixView mean);

void multiply(ConstMatrixView a, ConstMatrixView b, MatrixView result);       ///< AB
void inner_product(ConstMatrixView a, ConstMatrixView b, MatrixView result);  ///< AᵀB
void outer_product(ConstMatrixView a, ConstMatrixView b, MatrixView result);  ///< ABᵀ

double determinant(ConstMatrixView square);
/// Replaces a symmetric matrix by its lower Cholesky factor. False if it is not finite and positive definite.
bool cholesky(MatrixView square);
/// Replaces B by L⁻¹B.
void solve_lower(ConstMatrixView lower, MatrixView b);

/// Gram-Schmidt in place. A column that depends on those before it gives way to one that does not.
void orthonormalise(MatrixView frame);

/// A = V diag(values) Vᵀ for symmetric matrices of one size, in memory that is allocated once.
class SymmetricEigen {
 public:
  explicit SymmetricEigen(int size);
  SymmetricEigen(SymmetricEigen&& other) noexcept;
  SymmetricEigen& operator=(SymmetricEigen&& other) noexcept;
  ~SymmetricEigen();

  /// The values are NaN if the matrix is not finite.
  void compute(ConstMatrixView symmetric);
  /// Several times faster than `compute`, but leaves `vectors` undefined.
  void compute_values(ConstMatrixView symmetric);

  /// In ascending order.
  [[nodiscard]] std::span<const double> values() const;
  [[nodiscard]] ConstMatrixView vectors() const;

 private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

}  // namespace gssm::dense
