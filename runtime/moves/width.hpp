#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// The bracket's length for one kind of move. It follows the geometric mean of the steps of a window, so it
/// is at home at any scale.
class Width {
 public:
  static constexpr double full_turn = 2 * std::numbers::pi;

  /// For a normal density an adapted width is about this many standard deviations: under three evaluations a
  /// move.
  static constexpr double sds = 10;

  static Width on_line() { return Width(std::numeric_limits<double>::infinity()); }
  static Width on_circle() { return Width(full_turn); }
  /// For the logarithm of a factor. A longer step could leave a matrix singular to rounding, and its density
  /// noise.
  static Width on_scale() { return Width(10); }

  [[nodiscard]] double value() const { return std::min(wanted_, limit_); }
  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] bool is_on_circle() const { return limit_ == full_turn; }

  void set(double value) { wanted_ = value; }
  void restart() { steps_ = 0; }
  void record(double step) {
    constexpr int longest_memory = 200;
    steps_ = std::min(steps_ + 1, longest_memory);
    if (step != 0) wanted_ *= std::pow(steps_per_width * std::abs(step) / wanted_, 1.0 / (steps_ + 1));
  }
  void archive(Archive& archive) { archive(wanted_, steps_); }

 private:
  static constexpr double steps_per_width = 16;

  explicit Width(double limit) : limit_(limit) {}

  double limit_;
  double wanted_ = 4;
  int steps_ = 0;
};

}  // namespace gssm::runtime
