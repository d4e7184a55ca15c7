#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gssm/dense.hpp"
#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// Learns, over one window of warm-up, the linear map under which a block's posterior is about standard
/// normal.
///
/// It prefers the density's mean curvature, by differences: a few points give that well, and it is the shape
/// given the other blocks, which is what the moves meet. Where the density has edges or is flat, it falls
/// back on the covariance of the window's positions.
class Whitening {
 public:
  explicit Whitening(int size);

  /// Minus the second differences of the log density. Ignored unless finite.
  void add_curvature(ConstMatrixView curvature);
  void add_position(std::span<const double> position);
  /// Nothing if the window showed too little.
  [[nodiscard]] std::optional<dense::Matrix> transform() const;
  void archive(Archive& archive) {
    archive(curvature_.entries(), curvature_count_, std::span(mean_), scatter_.entries(), position_count_);
  }

 private:
  int size_;
  dense::Matrix curvature_;
  int curvature_count_ = 0;
  std::vector<double> mean_;
  std::vector<double> deviation_;
  dense::Matrix scatter_;
  int position_count_ = 0;
};

}  // namespace gssm::runtime
