#pragma once

#include <vector>

#include "gssm/dense.hpp"
#include "runtime/moves/residual.hpp"

namespace gssm::runtime {

/// Lines through a block's coordinates, one for each of its directions. It is a `Curve` along the one last
/// aimed.
///
/// Along a line the quadratic form has two coefficients, and whatever is linear in the coordinates has one
/// slope each. Both are kept for each direction, so an evaluation does no matrix product.
class Lines {
 public:
  explicit Lines(const LinePlan& plan);

  [[nodiscard]] ConstMatrixView directions() const { return directions_.view().columns(0, count_); }
  /// Makes the directions those of the plan's basis, as they are at first.
  void straighten();
  /// Replaces the directions D by D T.
  void turn(ConstMatrixView transform);
  /// Only lines that have never been aimed may be loaded.
  void archive(Archive& archive) { archive(directions_.entries()); }

  /// Starts from the point, at which `residual` has just been evaluated.
  void begin(Visit& visit, Residual& residual);
  void aim(int direction);
  /// Aims along a combination of the directions.
  void aim_along(std::span<const double> weights);

  /// Of the form, along the line.
  [[nodiscard]] double slope() const { return slope_; }
  [[nodiscard]] double curvature() const { return curvature_; }

  double seek(double angle) {
    angle_ = angle;
    return angle * (slope_ + 0.5 * angle * curvature_);
  }
  void place() const;
  double residual();
  void accept();

 private:
  [[nodiscard]] const double* direction() const { return directions_.view().column(aimed_).data(); }
  [[nodiscard]] double* linear_values() const;

  const LinePlan& plan_;
  int size_;
  int count_;         // Of directions. A combination takes one more column.
  int linear_count_;  // The values that are followed by their slopes.
  dense::Matrix directions_;
  Coefficients form_;
  // By direction.
  dense::Matrix bends_;  // H d
  dense::Matrix slopes_;
  std::vector<char> has_bend_;
  std::vector<char> has_slopes_;
  // At the current point.
  std::vector<double> coordinates_;
  std::vector<double> gradient_;
  std::vector<double> linear_;

  Visit* visit_ = nullptr;
  Residual* residual_ = nullptr;
  int aimed_ = 0;
  double angle_ = 0;
  double slope_ = 0;
  double curvature_ = 0;
};

}  // namespace gssm::runtime
