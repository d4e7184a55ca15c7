#include "runtime/model/constraints.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace gssm::runtime {
namespace {

using Complaint = std::optional<std::string>;
using Eigen::MatrixXd;

Complaint check_ordered(const double* x, int size, bool is_positive) {
  for (int i = 0; i < size; ++i) {
    if (std::isnan(x[i])) return fmt::format("must be ordered, but its entry {} is NaN", i + 1);
    if (i > 0 && x[i] <= x[i - 1]) {
      return fmt::format("must increase strictly, but its entry {} is {}, after {}", i + 1, x[i], x[i - 1]);
    }
  }
  if (is_positive && size > 0 && x[0] < 0) return fmt::format("must be positive, but starts with {}", x[0]);
  return std::nullopt;
}

MatrixXd gram_error(const MatrixXd& x) {
  return x.transpose().lazyProduct(x) - MatrixXd::Identity(x.cols(), x.cols());
}

std::string describe_frame_error(const MatrixXd& x, Eigen::Index i, Eigen::Index j) {
  const double length = x.col(i).norm();
  if (x.cols() == 1) {
    return fmt::format("must have length 1, but has length {:.6g}, off by {:.2g}", length,
                       std::abs(length - 1));
  }
  if (i == j) {
    return fmt::format("must have orthonormal columns, but column {} has length {:.6g}, off by {:.2g}", i + 1,
                       length, std::abs(length - 1));
  }
  return fmt::format("must have orthonormal columns, but columns {} and {} have a dot product of {:.2g}",
                     std::min(i, j) + 1, std::max(i, j) + 1, x.col(i).dot(x.col(j)));
}

Complaint project_frame(MatrixXd& x, bool is_rotation) {
  MatrixXd error = gram_error(x);
  Eigen::Index i = 0;
  Eigen::Index j = 0;
  if (!(error.cwiseAbs().maxCoeff(&i, &j) <= rounding_tolerance)) {
    return describe_frame_error(x, i, j) + ", which is more than rounding explains";
  }
  // Newton-Schulz steps converge quadratically to the polar factor, which is the nearest frame.
  // A frame that is already exact keeps its digits.
  constexpr int most_steps = 30;
  for (int step = 0; step < most_steps && error.cwiseAbs().maxCoeff() > 2e-15; ++step) {
    x -= 0.5 * x.lazyProduct(error).eval();
    error = gram_error(x);
  }
  if (!(error.cwiseAbs().maxCoeff() < 1e-12))
    return "must have orthonormal columns, but they are nearly dependent";
  if (is_rotation && x.determinant() < 0)
    return "must be a rotation, but is a reflection: its determinant is -1";
  return std::nullopt;
}

Complaint project_spd(MatrixXd& s) {
  for (Eigen::Index j = 0; j < s.cols(); ++j) {
    if (s(j, j) <= 0)
      return fmt::format("must be positive definite, but its entry [{0},{0}] is {1}", j + 1, s(j, j));
    for (Eigen::Index i = 0; i < j; ++i) {
      const double error = std::abs(s(i, j) - s(j, i)) / std::sqrt(s(i, i)) / std::sqrt(s(j, j));
      if (error > rounding_tolerance) {
        return fmt::format(
            "must be symmetric, but its entry [{0},{1}] is {2} and [{1},{0}] is {3}, a difference of {4:.2g} "
            "relative to the diagonal",
            i + 1, j + 1, s(i, j), s(j, i), error);
      }
      s(i, j) = s(j, i) = std::midpoint(s(i, j), s(j, i));
    }
  }
  if (Eigen::LLT<MatrixXd>(s).info() != Eigen::Success) {
    return "must be positive definite, but has an eigenvalue that is zero or negative";
  }
  return std::nullopt;
}

}  // namespace

Complaint enforce(Constraint constraint, double* values, int rows, int cols) {
  if (constraint == Constraint::None) return std::nullopt;
  if (!is_manifold(constraint)) return check_ordered(values, rows, constraint == Constraint::PositiveOrdered);
  Eigen::Map<MatrixXd> stored(values, rows, cols);
  if (!stored.allFinite()) return "must be finite, but holds NaN or an infinity";
  MatrixXd x = stored;
  Complaint complaint =
      constraint == Constraint::Spd ? project_spd(x) : project_frame(x, constraint == Constraint::Rotation);
  stored = x;
  return complaint;
}

}  // namespace gssm::runtime
