#pragma once

#include <Eigen/Core>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "gssm/geodesic_move.hpp"

namespace gssm {

/// A point as a log density sees it. It is valid until the sampler's next move.
using Point = Eigen::Map<const Eigen::MatrixXd>;

struct SliceSettings {
  double width = 2 * std::numbers::pi;  ///< The paper's w: the length of the first bracket.
  int max_steps = 1;                    ///< The paper's m: the most widths that a bracket may grow to.
};

/// A Markov chain on a manifold, for a log density against its Riemannian volume that is known up to a
/// constant.
template <Manifold M, std::invocable<const Point&> LogDensity>
class GeodesicSampler {
 public:
  /// Starts at the first random point with a finite log density. Throws `std::domain_error` if it finds none.
  GeodesicSampler(M manifold, LogDensity log_density, Rng rng, SliceSettings settings = {})
      : GeodesicSampler(settings, std::move(manifold), std::move(log_density), rng) {
    constexpr int max_attempts = 1000;
    for (int attempt = 0; attempt < max_attempts; ++attempt) {
      move_.manifold().random_point(rng_, point_);
      if (evaluate_start()) return;
    }
    throw std::domain_error("no random point has a finite log density; give the sampler a start");
  }

  /// Starts at the projection of `start`. Throws `std::domain_error` if the log density is not finite there.
  GeodesicSampler(M manifold, LogDensity log_density, const Eigen::MatrixXd& start, Rng rng,
                  SliceSettings settings = {})
      : GeodesicSampler(settings, std::move(manifold), std::move(log_density), rng) {
    if (start.rows() != point().rows() || start.cols() != point().cols() || !start.allFinite()) {
      throw std::invalid_argument("the start must be finite and have the size of the manifold's points");
    }
    dense::copy({start.data(), point_.view().rows, point_.view().cols}, point_);
    move_.manifold().project(point_);
    if (!evaluate_start()) throw std::domain_error("the log density is not finite at the start");
  }

  /// Makes one move and returns the new point.
  Point next() {
    const auto at = [this](ConstMatrixView x) -> double { return log_density_(as_point(x)); };
    const SliceStep step = move_(point_, at, current_, settings_.width, settings_.max_steps, rng_);
    current_ = step.log_density;
    evaluations_ += step.evaluations;
    return point();
  }

  [[nodiscard]] Point point() const { return as_point(point_); }
  [[nodiscard]] double current_log_density() const { return current_; }
  /// Of the log density, in all moves so far.
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  GeodesicSampler(SliceSettings settings, M manifold, LogDensity log_density, Rng rng)
      : point_(manifold.rows(), manifold.cols()),
        move_(std::move(manifold)),
        log_density_(std::move(log_density)),
        rng_(rng),
        settings_(settings) {
    if (!std::isfinite(settings.width) || settings.width <= 0 || settings.max_steps < 1) {
      throw std::invalid_argument("width must be positive and finite, and max_steps at least 1");
    }
  }

  static Point as_point(ConstMatrixView x) { return {x.data, x.rows, x.cols}; }

  bool evaluate_start() {
    current_ = log_density_(point());
    return std::isfinite(current_);
  }

  dense::Matrix point_;
  GeodesicMove<M> move_;
  LogDensity log_density_;
  Rng rng_;
  SliceSettings settings_;
  double current_ = 0;
  std::uint64_t evaluations_ = 0;
};

}  // namespace gssm
