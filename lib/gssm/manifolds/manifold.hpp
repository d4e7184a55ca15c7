#pragma once

#include <concepts>

#include "gssm/matrix_view.hpp"
#include "gssm/rng.hpp"

namespace gssm {

/// A geodesic that can be aimed again and again, with no allocation after the first time. It copies what it
/// needs.
///
/// After `aim(x, v)`, `point_at(angle, y)` writes γ(angle), where γ(0) = x and γ'(0) = v. Its laws:
/// - it stays on the manifold to rounding, however long the walk, or returns false where doubles cannot hold
///   the point;
/// - its speed is constant;
/// - it reverses: aimed from γ(a) along -γ'(a), it is back at x after the angle a;
/// - with a uniform direction, it preserves the Riemannian volume.
template <class G>
concept Geodesic = requires(G geodesic, ConstMatrixView given, MatrixView result, double angle) {
  geodesic.aim(given, given);
  { geodesic.point_at(angle, result) } -> std::same_as<bool>;
};

/// A complete Riemannian manifold whose points and tangent vectors are matrices of `rows()` by `cols()`.
/// It may keep scratch memory, so each thread needs its own.
///
/// - `random_point(rng, x)` is uniform if the volume is finite, and else of order one.
/// - `random_direction(x, rng, v)` is uniform on the unit tangent vectors at x. It needs a positive
///   `dimension()`, and does not allocate.
/// - `project(x)` moves a finite matrix to a nearest point, and leaves points where they are.
/// - `distance(x, y)` is a metric, and the length of the shortest geodesic unless the manifold says
///   otherwise.
/// - `mean(points, x)` takes points that stand side by side. The mean of two lies equally far from both.
template <class M>
concept Manifold = Geodesic<typename M::Geodesic> &&
    std::constructible_from<typename M::Geodesic, const M&> &&
    requires(M manifold, ConstMatrixView given, MatrixView result, Rng& rng) {
  { manifold.rows() } -> std::same_as<int>;
  { manifold.cols() } -> std::same_as<int>;
  { manifold.dimension() } -> std::same_as<int>;
  manifold.random_point(rng, result);
  manifold.random_direction(given, rng, result);
  manifold.project(result);
  { manifold.distance(given, given) } -> std::same_as<double>;
  manifold.mean(given, result);
};

/// The size of a manifold's points, which are never wider than tall.
class PointShape {
 public:
  /// Throws `std::invalid_argument` unless 1 <= cols <= rows.
  PointShape(int rows, int cols);

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int cols() const { return cols_; }

 private:
  int rows_;
  int cols_;
};

}  // namespace gssm
