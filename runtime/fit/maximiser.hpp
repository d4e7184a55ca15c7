#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace gssm::runtime {

/// Consecutive coordinates that are the entries of one direction, and so share one scale of about 1 or less.
struct Direction {
  std::size_t first;
  std::size_t count;
};

/// Limited-memory BFGS on central differences, which also give each coordinate its scale.
///
/// It differs from a library's in two ways that EM needs. It keeps what it has learnt of the curvature from
/// one call to the next, whose function is much the same. And it steps back from negative infinity.
class Maximiser {
 public:
  /// A log density: the tolerances take a change of 1 to be a standard error or so.
  using Function = std::function<double(std::span<const double>)>;

  enum class Ending : std::uint8_t { Converged, OutOfSteps, Stalled };

  Maximiser(std::size_t size, std::vector<Direction> directions);

  /// From a point where `f` is finite, until at most `share` of the rise that it first foresaw is left.
  Ending climb(const Function& f, std::span<double> x, int max_steps, double share = 0);
  void forget() { pairs_.clear(); }

  /// After a climb: the magnitude of the second derivative along a coordinate.
  [[nodiscard]] double curvature(std::size_t i) const { return curvatures_[i]; }
  /// After a climb: a coordinate that ended where `f` ceases to be finite.
  [[nodiscard]] std::optional<std::size_t> at_edge() const { return at_edge_; }
  /// After a climb: a coordinate along which `f` does not fall on both sides.
  [[nodiscard]] std::optional<std::size_t> undetermined(const Function& f, std::span<double> x) const;

 private:
  /// A step, and the fall in the gradient over it.
  struct Pair {
    std::vector<double> step;
    std::vector<double> fall;
    double product;
  };

  void differentiate(const Function& f, std::span<double> x, double value);
  void differentiate_along(std::size_t i, const Function& f, std::span<double> x, double value);
  void remember(std::vector<double> step, std::vector<double> old_gradient);
  [[nodiscard]] std::vector<double> newton_step() const;

  std::vector<Direction> directions_;
  std::vector<double> spacings_;  // Of the differences.
  std::vector<double> widest_spacings_;
  std::vector<double> gradient_;
  std::vector<double> curvatures_;  // The magnitudes of the Hessian's diagonal.
  std::deque<Pair> pairs_;
  std::optional<std::size_t> at_edge_;
};

}  // namespace gssm::runtime
