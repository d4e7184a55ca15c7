// The laws of manifold.hpp, for every manifold.

#include <gtest/gtest.h>

#include <cmath>
#include <type_traits>
#include <vector>

#include "gssm/geodesic_move.hpp"
#include "gssm/manifolds/euclidean.hpp"
#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/manifolds/sphere.hpp"
#include "gssm/manifolds/stiefel.hpp"
#include "tests/lib/allocations.hpp"
#include "tests/lib/estimate.hpp"

namespace gssm {
namespace {

using dense::Matrix;
using testing::estimates;

template <Manifold M>
std::vector<M> examples() {
  std::vector<M> result;
  if constexpr (std::is_constructible_v<M, int, int>) {
    result = {M(5, 1), M(7, 3), M(4, 2), M(5, 4), M(6, 4)};
    if (M(3, 3).dimension() > 0) result.emplace_back(3, 3);
  } else {
    result = {M(2), M(3), M(6)};
  }
  return result;
}

Matrix inner(ConstMatrixView a, ConstMatrixView b) {
  Matrix result(a.cols, b.cols);
  dense::inner_product(a, b, result);
  return result;
}

double gap(ConstMatrixView a, ConstMatrixView b) { return dense::distance(a.entries(), b.entries()); }

/// How far a matrix is from meeting the manifold's equations.
template <Manifold M>
double defect(ConstMatrixView x) {
  if constexpr (std::is_same_v<M, Euclidean>) return 0;
  Matrix other(x);
  if constexpr (std::is_same_v<M, Spd>) {
    dense::transpose_in_place(other);
    const double asymmetry = gap(x, other);
    return dense::cholesky(other) ? asymmetry : 1;
  }
  if (std::is_same_v<M, Rotations> && dense::determinant(x) < 0) return 1;
  Matrix identity(x.cols, x.cols);
  dense::set_identity(identity);
  return gap(inner(x, x), identity);
}

/// The metric at x, from its textbook formula.
template <Manifold M>
double metric(ConstMatrixView x, Matrix u, Matrix v) {
  if constexpr (std::is_same_v<M, Spd>) {
    Matrix factor(x);
    dense::cholesky(factor);
    for (Matrix* tangent : {&u, &v}) {
      dense::solve_lower(factor, *tangent);
      dense::transpose_in_place(*tangent);
      dense::solve_lower(factor, *tangent);
    }
  }
  const double frobenius = dense::dot(u.entries(), v.entries());
  if constexpr (std::is_same_v<M, Spd> || std::is_same_v<M, Euclidean>) return frobenius;
  return frobenius - dense::dot(inner(x, u).entries(), inner(x, v).entries()) / 2;
}

/// A random geodesic of unit speed.
template <Manifold M>
struct Walk {
  Walk(M& manifold, Rng& rng)
      : start(manifold.rows(), manifold.cols()), direction(start), geodesic(manifold) {
    manifold.random_point(rng, start);
    manifold.random_direction(start, rng, direction);
    geodesic.aim(start, direction);
  }

  Matrix at(double angle) {
    Matrix point = start;
    EXPECT_TRUE(geodesic.point_at(angle, point));
    return point;
  }

  Matrix velocity(double angle) {
    constexpr double step = 1e-5;
    Matrix difference = at(angle + step);
    dense::add_scaled(difference.entries(), -1, at(angle - step).entries());
    dense::scale(difference.entries(), 1 / (2 * step));
    return difference;
  }

  Matrix start;
  Matrix direction;
  typename M::Geodesic geodesic;
};

template <class M>
class ManifoldLaws : public ::testing::Test {
 protected:
  Rng rng{1};
};

using Manifolds = ::testing::Types<Euclidean, Sphere, Stiefel, Rotations, Grassmann, Spd>;
TYPED_TEST_SUITE(ManifoldLaws, Manifolds, );

TYPED_TEST(ManifoldLaws, GeodesicsStartAsAimedAndKeepUnitSpeed) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    Walk walk(manifold, this->rng);
    EXPECT_LT(gap(walk.at(0), walk.start), 1e-13);
    EXPECT_LT(gap(walk.velocity(0), walk.direction), 1e-8);
    for (const double angle : {-3.0, 0.0, 0.7, 5.0}) {
      EXPECT_LT(defect<TypeParam>(walk.at(angle)), 1e-14);
      EXPECT_NEAR(metric<TypeParam>(walk.at(angle), walk.velocity(angle), walk.velocity(angle)), 1, 1e-7);
    }
  }
}

TYPED_TEST(ManifoldLaws, GeodesicsReverse) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    Walk walk(manifold, this->rng);
    walk.geodesic.aim(walk.at(2.3), walk.velocity(2.3));
    EXPECT_LT(gap(walk.at(-2.3), walk.start), 1e-7);
  }
}

// The squared component of a uniform unit vector along any other has the mean 1/dimension.
TYPED_TEST(ManifoldLaws, DirectionsAreIsotropic) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    if (manifold.dimension() == 1) continue;
    Walk walk(manifold, this->rng);
    Matrix other = walk.direction;
    std::vector<double> squares(20000);
    for (double& square : squares) {
      manifold.random_direction(walk.start, this->rng, other);
      square = std::pow(metric<TypeParam>(walk.start, walk.direction, other), 2);
    }
    EXPECT_TRUE(estimates(squares, 1.0 / manifold.dimension()));
  }
}

// A row of a uniform frame has the squared length of the first k entries of a uniform unit vector.
TYPED_TEST(ManifoldLaws, GeodesicsKeepTheUniformLaw) {
  if (std::is_same_v<TypeParam, Euclidean> || std::is_same_v<TypeParam, Spd>) return;  // They have none.
  for (TypeParam& manifold : examples<TypeParam>()) {
    std::vector<double> fourth_powers(3000);
    for (double& power : fourth_powers) power = std::pow(Walk(manifold, this->rng).at(1.5)(0, 0), 4);
    EXPECT_TRUE(estimates(fourth_powers, 3.0 / (manifold.rows() * (manifold.rows() + 2))));
  }
}

TYPED_TEST(ManifoldLaws, ProjectionFindsANearestPoint) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    Walk walk(manifold, this->rng);
    Matrix point = walk.start;
    manifold.project(point);
    EXPECT_LT(gap(point, walk.start), 1e-13);

    Matrix matrix = point;
    this->rng.fill_normal(matrix.entries());
    point = matrix;
    manifold.project(point);
    EXPECT_LT(defect<TypeParam>(point), 1e-14);
    for (int i = 0; i < 20 && !std::is_same_v<TypeParam, Spd>; ++i) {
      manifold.random_direction(point, this->rng, walk.direction);
      walk.geodesic.aim(point, walk.direction);
      EXPECT_GT(gap(matrix, walk.at(0.01)), gap(matrix, point));
    }

    Matrix zero(manifold.rows(), manifold.cols());
    manifold.project(zero);
    EXPECT_LT(defect<TypeParam>(zero), 1e-14);
  }
}

TYPED_TEST(ManifoldLaws, DistanceIsLengthAndTheMeanOfTwoIsMidway) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    Walk walk(manifold, this->rng);
    const Matrix end = walk.at(0.8);
    const double length = std::is_same_v<TypeParam, Stiefel> ? gap(walk.start, end) : 0.8;
    EXPECT_NEAR(manifold.distance(walk.start, end), length, 1e-10);

    const int k = manifold.cols();
    Matrix both(manifold.rows(), 2 * k);
    dense::copy(walk.start, both.view().columns(0, k));
    dense::copy(end, both.view().columns(k, k));
    Matrix mean = end;
    manifold.mean(both, mean);
    EXPECT_LT(defect<TypeParam>(mean), 1e-14);
    const double slack = std::is_same_v<TypeParam, Stiefel> ? 0.02 : 1e-4;  // Chords do not add up.
    EXPECT_NEAR(manifold.distance(mean, walk.start), length / 2, slack);
    EXPECT_NEAR(manifold.distance(mean, walk.start), manifold.distance(mean, end), 1e-4);
  }
}

TYPED_TEST(ManifoldLaws, MovesNeitherDriftNorAllocate) {
  for (TypeParam& manifold : examples<TypeParam>()) {
    Matrix point = Walk(manifold, this->rng).start;
    const Matrix centre = point;
    const auto log_density = [&](ConstMatrixView x) { return -gap(x, centre); };
    GeodesicMove move(manifold);
    double current = move(point, log_density, 0, 1, 3, this->rng).log_density;
    const long before = testing::allocations();
    for (int i = 0; i < 1000; ++i) current = move(point, log_density, current, 1e3, 3, this->rng).log_density;
    EXPECT_EQ(testing::allocations(), before);
    EXPECT_LT(defect<TypeParam>(point), 1e-14);
    EXPECT_EQ(current, log_density(point));
  }
}

TEST(Manifolds, RefuseImpossibleSizes) {
  EXPECT_THROW(Stiefel(2, 3), std::invalid_argument);
  EXPECT_THROW(Spd(0), std::invalid_argument);
}

TEST(Manifolds, AStiefelGeodesicMayHaveAnyRank) {
  Matrix frame(4, 2);
  dense::set_identity(frame);
  Matrix direction(4, 2);
  direction(3, 1) = 1;
  Stiefel::Geodesic geodesic(Stiefel(4, 2));
  geodesic.aim(frame, direction);
  Matrix point = frame;
  ASSERT_TRUE(geodesic.point_at(1, point));
  frame(1, 1) = std::cos(1);
  frame(3, 1) = std::sin(1);
  EXPECT_LT(gap(point, frame), 1e-15);
}

}  // namespace
}  // namespace gssm
