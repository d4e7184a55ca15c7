#pragma once

// The paper's synthetic targets. Each has a log density against the Riemannian volume, the statistic whose
// effective sample size the paper reports, and the paper's start.

#include <algorithm>
#include <cmath>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/manifolds/stiefel.hpp"

namespace gssm::tools {

/// The projection of a matrix with uniform entries in (0, 1).
inline void start_frame(Rng& rng, MatrixView frame) {
  for (double& entry : frame.entries()) entry = rng.uniform();
  Stiefel::project(frame);
}

/// exp tr(FᵀX), for a diagonal F.
struct StiefelTarget {
  Stiefel manifold;
  std::vector<double> diagonal;

  [[nodiscard]] double log_density(ConstMatrixView x) const {
    double sum = 0;
    for (int j = 0; j < x.cols; ++j) sum += diagonal[j] * x(j, j);
    return sum;
  }
  [[nodiscard]] double statistic(ConstMatrixView x) const { return log_density(x); }
  static void start(Rng& rng, MatrixView x) { start_frame(rng, x); }
};

/// exp tr(PXXᵀ), where P is λ times the projector on the first k axes.
struct GrassmannTarget {
  Grassmann manifold;
  double lambda;

  [[nodiscard]] double log_density(ConstMatrixView x) const {
    double sum = 0;
    for (int j = 0; j < x.cols; ++j) sum += dense::dot(x.column(j).first(x.cols), x.column(j).first(x.cols));
    return lambda * sum;
  }
  /// Writes 2PX.
  void gradient(ConstMatrixView x, MatrixView result) const {
    for (int j = 0; j < x.cols; ++j) {
      for (int i = 0; i < x.rows; ++i) result(i, j) = i < x.cols ? 2 * lambda * x(i, j) : 0;
    }
  }
  [[nodiscard]] double statistic(ConstMatrixView x) const { return log_density(x); }
  static void start(Rng& rng, MatrixView x) { start_frame(rng, x); }
};

/// exp(-λ dist(S, I)²)
struct SpdTarget {
  Spd manifold;
  double lambda;
  dense::SymmetricEigen spectrum{manifold.rows()};

  double log_density(ConstMatrixView s) {
    spectrum.compute_values(s);
    double sum = 0;
    for (const double value : spectrum.values()) sum += std::log(value) * std::log(value);
    return -lambda * sum;
  }
  static double statistic(ConstMatrixView s) {
    double trace = 0;
    for (int i = 0; i < s.rows; ++i) trace += s(i, i);
    return trace;
  }
  static void start(Rng& /*rng*/, MatrixView s) { dense::set_identity(s); }
};

/// A departure from the algorithm that reproduces the paper's table: directions are diagonal, and uniform in
/// the Euclidean metric. The chain never leaves the diagonal matrices, and is not reversible on them.
struct DiagonalSpd : Spd {
  using Spd::Spd;

  [[nodiscard]] int dimension() const { return rows(); }
  void random_direction(ConstMatrixView /*point*/, Rng& rng, MatrixView direction) const {
    std::ranges::fill(direction.entries(), 0);
    for (int i = 0; i < rows(); ++i) direction(i, i) = rng.normal();
    dense::scale(direction.entries(), 1 / dense::norm(direction.entries()));
  }
};

struct DiagonalSpdTarget {
  DiagonalSpd manifold;
  double lambda;

  [[nodiscard]] double log_density(ConstMatrixView s) const {
    double sum = 0;
    for (int i = 0; i < s.rows; ++i) sum += std::log(s(i, i)) * std::log(s(i, i));
    return -lambda * sum;
  }
  static double statistic(ConstMatrixView s) { return SpdTarget::statistic(s); }
  static void start(Rng& rng, MatrixView s) { SpdTarget::start(rng, s); }
};

}  // namespace gssm::tools
