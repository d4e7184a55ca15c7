#include "gssm/dense.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>

namespace gssm::dense {
namespace {

Eigen::Map<Eigen::MatrixXd> map(MatrixView a) { return {a.data, a.rows, a.cols}; }
Eigen::Map<const Eigen::MatrixXd> map(ConstMatrixView a) { return {a.data, a.rows, a.cols}; }
Eigen::Map<Eigen::VectorXd> map(std::span<double> x) { return {x.data(), std::ssize(x)}; }
Eigen::Map<const Eigen::VectorXd> map(std::span<const double> x) { return {x.data(), std::ssize(x)}; }

/// Removes from column j its parts along the earlier columns, and returns the length that is left.
double orthogonalise(MatrixView frame, int j) {
  const std::span<double> column = frame.column(j);
  for (int i = 0; i < j; ++i) add_scaled(column, -dot(frame.column(i), column), frame.column(i));
  return norm(column);
}

/// The coordinate axis that lies farthest from the span of an orthonormal frame.
int farthest_axis(ConstMatrixView frame) {
  Eigen::Index axis = 0;
  if (frame.cols > 0) map(frame).rowwise().squaredNorm().minCoeff(&axis);
  return static_cast<int>(axis);
}

}  // namespace

double sum(std::span<const double> x) { return map(x).sum(); }

// Eigen keeps two running sums, and so waits on each addition. Long vectors are worth more.
double dot(std::span<const double> x, std::span<const double> y) {
  constexpr int lanes = 16;
  using Lanes = Eigen::Array<double, lanes, 1>;
  if (x.size() < std::size_t{4} * lanes) return map(x).dot(map(y));
  Lanes sums = Lanes::Zero();
  std::size_t i = 0;
  for (; i + lanes <= x.size(); i += lanes) sums += Lanes::Map(&x[i]) * Lanes::Map(&y[i]);
  return sums.sum() + map(x.subspan(i)).dot(map(y.subspan(i)));
}

double norm(std::span<const double> x) { return std::sqrt(dot(x, x)); }
double distance(std::span<const double> x, std::span<const double> y) { return (map(x) - map(y)).norm(); }
bool all_finite(std::span<const double> x) { return (map(x) * 0.0).sum() == 0; }
void scale(std::span<double> x, double factor) { map(x) *= factor; }
void add_scaled(std::span<double> y, double factor, std::span<const double> x) { map(y) += factor * map(x); }

void copy(ConstMatrixView from, MatrixView to) { std::copy_n(from.data, from.size(), to.data); }
void set_identity(MatrixView a) { map(a).setIdentity(); }

void transpose_in_place(MatrixView square) {
  for (int j = 0; j < square.cols; ++j) {
    for (int i = 0; i < j; ++i) std::swap(square(i, j), square(j, i));
  }
}

void symmetrise(MatrixView square) {
  for (int j = 0; j < square.cols; ++j) {
    for (int i = 0; i < j; ++i) square(i, j) = square(j, i) = (square(i, j) + square(j, i)) / 2;
  }
}

void average(ConstMatrixView matrices, MatrixView mean) {
  const int count = matrices.cols / mean.cols;
  std::ranges::fill(mean.entries(), 0.0);
  for (int i = 0; i < count; ++i) {
    add_scaled(mean.entries(), 1.0 / count, matrices.columns(i * mean.cols, mean.cols).entries());
  }
}

void multiply(ConstMatrixView a, ConstMatrixView b, MatrixView result) {
  map(result).noalias() = map(a) * map(b);
}

void inner_product(ConstMatrixView a, ConstMatrixView b, MatrixView result) {
  map(result).noalias() = map(a).transpose() * map(b);
}

void outer_product(ConstMatrixView a, ConstMatrixView b, MatrixView result) {
  map(result).noalias() = map(a) * map(b).transpose();
}

double determinant(ConstMatrixView square) { return map(square).determinant(); }

bool cholesky(MatrixView square) {
  Eigen::Ref<Eigen::MatrixXd> a = map(square);
  if (Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(a).info() != Eigen::Success) return false;
  a.triangularView<Eigen::StrictlyUpper>().setZero();
  return all_finite(square.entries());
}

void solve_lower(ConstMatrixView lower, MatrixView b) {
  map(lower).triangularView<Eigen::Lower>().solveInPlace(map(b));
}

void orthonormalise(MatrixView frame) {
  for (int j = 0; j < frame.cols; ++j) {
    const double before = norm(frame.column(j));
    double after = orthogonalise(frame, j);
    if (after <= 1e-12 * before) {
      std::ranges::fill(frame.column(j), 0.0);
      frame(farthest_axis(frame.columns(0, j)), j) = 1;
      orthogonalise(frame, j);
      after = orthogonalise(frame, j);
    } else if (after < before / 2) {
      after = orthogonalise(frame, j);  // Cancellation spoils one pass, but never two.
    }
    scale(frame.column(j), 1 / after);
  }
}

// Eigen's own `compute` allocates at every call, so its two stages are called apart.
struct SymmetricEigen::Solver {
  explicit Solver(int size) : reduction(size), iteration(size), vectors(size, size), workspace(size) {}

  void solve(ConstMatrixView symmetric, int options) {
    const double largest = map(symmetric.entries()).cwiseAbs().maxCoeff();
    const double unit = largest > 0 ? largest : 1;
    reduction.compute(map(symmetric) / unit);
    values = reduction.diagonal();
    subdiagonal = reduction.subDiagonal();
    iteration.computeFromTridiagonal(values, subdiagonal, options);
    values = iteration.eigenvalues() * unit;
    if (iteration.info() != Eigen::Success || !all_finite(symmetric.entries())) {
      values.setConstant(std::numeric_limits<double>::quiet_NaN());
    }
  }

  Eigen::Tridiagonalization<Eigen::MatrixXd> reduction;
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> iteration;
  Eigen::MatrixXd vectors;
  Eigen::RowVectorXd workspace;
  Eigen::VectorXd values;
  Eigen::VectorXd subdiagonal;
};

SymmetricEigen::SymmetricEigen(int size) : solver_(std::make_unique<Solver>(size)) {}
SymmetricEigen::SymmetricEigen(SymmetricEigen&&) noexcept = default;
SymmetricEigen& SymmetricEigen::operator=(SymmetricEigen&&) noexcept = default;
SymmetricEigen::~SymmetricEigen() = default;

void SymmetricEigen::compute(ConstMatrixView symmetric) {
  solver_->solve(symmetric, Eigen::ComputeEigenvectors);
  solver_->vectors = solver_->iteration.eigenvectors();
  solver_->reduction.matrixQ().applyThisOnTheLeft(solver_->vectors, solver_->workspace);
}

void SymmetricEigen::compute_values(ConstMatrixView symmetric) {
  solver_->solve(symmetric, Eigen::EigenvaluesOnly);
}

std::span<const double> SymmetricEigen::values() const {
  return {solver_->values.data(), static_cast<std::size_t>(solver_->values.size())};
}

ConstMatrixView SymmetricEigen::vectors() const {
  const auto size = static_cast<int>(solver_->vectors.rows());
  return {solver_->vectors.data(), size, size};
}

}  // namespace gssm::dense
