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

/// A value this near to its constraint keeps its digits.
constexpr double exact_tolerance = 1e-14;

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

/// `part` is "it", or names a row or a column.
Complaint project_simplex(Eigen::Ref<Eigen::VectorXd> x, const std::string& part) {
  if (x.minCoeff() < 0) return fmt::format("must have no negative entry, but holds {}", x.minCoeff());
  const double sum = x.sum();
  if (std::abs(sum - 1) > rounding_tolerance)
    return fmt::format("must sum to 1, but {} sums to {:.6g}", part, sum);
  if (std::abs(sum - 1) > exact_tolerance) x /= sum;
  return std::nullopt;
}

Complaint project_zero_sum(Eigen::Ref<Eigen::VectorXd> x, const std::string& part) {
  const double sum = x.sum();
  const double scale = x.lpNorm<1>();
  if (std::abs(sum) > rounding_tolerance * scale)
    return fmt::format("must sum to 0, but {} sums to {:.6g}", part, sum);
  if (std::abs(sum) > exact_tolerance * scale) x.array() -= x.mean();
  return std::nullopt;
}

Complaint project_correlation_row(Eigen::Ref<Eigen::VectorXd> x, const std::string& part) {
  const double length = x.norm();
  if (std::abs(length - 1) > rounding_tolerance) {
    return fmt::format("must have rows of length 1, but {} has length {:.6g}", part, length);
  }
  if (std::abs(length - 1) > exact_tolerance) x /= length;
  return std::nullopt;
}

using Projection = Complaint (*)(Eigen::Ref<Eigen::VectorXd>, const std::string&);

Complaint project_columns(MatrixXd& x, Projection project, const char* word = "column") {
  for (Eigen::Index j = 0; j < x.cols(); ++j) {
    if (Complaint complaint = project(x.col(j), fmt::format("{} {}", word, j + 1))) return complaint;
  }
  return std::nullopt;
}

Complaint project_rows(MatrixXd& x, Projection project) {
  x.transposeInPlace();
  Complaint complaint = project_columns(x, project, "row");
  x.transposeInPlace();
  return complaint;
}

Complaint check_cholesky_factor(const MatrixXd& x) {
  for (Eigen::Index j = 0; j < x.cols(); ++j) {
    for (Eigen::Index i = 0; i <= j; ++i) {
      if (i < j ? x(i, j) == 0 : x(i, j) > 0) continue;
      return fmt::format("must {}, but its entry [{},{}] is {}",
                         i < j ? "be lower triangular" : "have a positive diagonal", i + 1, j + 1, x(i, j));
    }
  }
  return std::nullopt;
}

Complaint project_correlations(MatrixXd& x) {
  for (Eigen::Index i = 0; i < x.rows(); ++i) {
    if (std::abs(x(i, i) - 1) > rounding_tolerance) {
      return fmt::format("must have ones on its diagonal, but its entry [{0},{0}] is {1}", i + 1, x(i, i));
    }
    x(i, i) = 1;
  }
  return project_spd(x);
}

Complaint project(Constraint constraint, MatrixXd& x) {
  switch (constraint) {
    case Constraint::Spd: return project_spd(x);
    case Constraint::Simplex: return project_simplex(x.col(0), "it");
    case Constraint::SumToZeroVector: return project_zero_sum(x.col(0), "it");
    case Constraint::ColumnStochastic: return project_columns(x, project_simplex);
    case Constraint::RowStochastic: return project_rows(x, project_simplex);
    case Constraint::CorrMatrix: return project_correlations(x);
    case Constraint::CholeskyCov: return check_cholesky_factor(x);
    case Constraint::SumToZeroMatrix:
      if (Complaint complaint = project_columns(x, project_zero_sum)) return complaint;
      return project_rows(x, project_zero_sum);
    case Constraint::CholeskyCorr:
      if (Complaint complaint = check_cholesky_factor(x)) return complaint;
      return project_rows(x, project_correlation_row);
    default: return project_frame(x, constraint == Constraint::Rotation);
  }
}

}  // namespace

Complaint enforce(Constraint constraint, double* values, int rows, int cols) {
  if (constraint == Constraint::None) return std::nullopt;
  if (constraint == Constraint::Ordered || constraint == Constraint::PositiveOrdered) {
    return check_ordered(values, rows, constraint == Constraint::PositiveOrdered);
  }
  Eigen::Map<MatrixXd> stored(values, rows, cols);
  if (!stored.allFinite()) return "must be finite, but holds NaN or an infinity";
  MatrixXd x = stored;
  Complaint complaint = project(constraint, x);
  stored = x;
  return complaint;
}

}  // namespace gssm::runtime
