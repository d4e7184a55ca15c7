#include "gssm/geodesic_sampler.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "gssm/manifolds/euclidean.hpp"
#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/manifolds/sphere.hpp"
#include "gssm/manifolds/stiefel.hpp"
#include "tests/lib/estimate.hpp"

namespace gssm {
namespace {

using testing::estimates;
using Function = double (*)(const Point&);

template <Manifold M>
std::vector<double> sample(M manifold, Function log_density, Function quantity, SliceSettings settings = {},
                           int seed = 1, int count = 40000) {
  GeodesicSampler sampler(std::move(manifold), log_density, Rng(seed), settings);
  for (int i = 0; i < 1000; ++i) sampler.next();
  std::vector<double> draws(count);
  for (double& draw : draws) draw = quantity(sampler.next());
  return draws;
}

double corner(const Point& x) { return x(0, 0); }
double tilt(const Point& x) { return 5 * x(0, 0); }
double leverage(const Point& x) { return x.row(0).squaredNorm(); }
double trace(const Point& x) { return x.trace(); }

/// The mean of x₁ under the density exp(κx₁) on the unit vectors of n entries.
double von_mises_fisher_mean(int n, double kappa) {
  return std::cyl_bessel_i(n / 2.0, kappa) / std::cyl_bessel_i(n / 2.0 - 1, kappa);
}

TEST(GeodesicSampler, FindsTheMeanOfACorrelatedNormal) {
  const auto log_density = [](const Point& x) {
    return -(std::pow(x(0) - 3, 2) + 4 * std::pow(x(1) - x(0), 2)) / 2;
  };
  EXPECT_TRUE(estimates(
      sample(Euclidean(2), log_density, [](const Point& x) { return x(1) * x(1); }, {1, 10}), 10.25));
}

TEST(GeodesicSampler, FindsVonMisesFisherMeans) {
  EXPECT_TRUE(estimates(sample(Sphere(2), tilt, corner), von_mises_fisher_mean(2, 5)));
  EXPECT_TRUE(estimates(sample(Sphere(10), tilt, corner), von_mises_fisher_mean(10, 5)));
  EXPECT_TRUE(estimates(sample(Stiefel(6, 2), tilt, corner, {2, 3}), von_mises_fisher_mean(6, 5)));
  EXPECT_TRUE(estimates(sample(Stiefel(5, 4), tilt, corner), von_mises_fisher_mean(5, 5)));
  EXPECT_TRUE(estimates(sample(Stiefel(4, 4), tilt, corner), von_mises_fisher_mean(4, 5)));
}

// The density exp(κ tr R) on SO(3) has the normaliser exp(κ) (I₀(2κ) - I₁(2κ)), whose logarithm is
// differentiated.
TEST(GeodesicSampler, FindsTheMeanTraceOfARotation) {
  const double i0 = std::cyl_bessel_i(0, 2.0);
  const double i1 = std::cyl_bessel_i(1, 2.0);
  EXPECT_TRUE(estimates(sample(Rotations(3), trace, trace), i1 / (i0 - i1) - 1));
}

// A uniform subspace's leverage is Beta(k/2, (n - k)/2), and the density below adds 3 to the first shape.
TEST(GeodesicSampler, FindsTheMeanLeverageOfASubspace) {
  const auto log_density = [](const Point& x) { return 3 * std::log(leverage(x)); };
  EXPECT_TRUE(estimates(sample(Grassmann(6, 2), log_density, leverage), 4.0 / 6));
  EXPECT_TRUE(estimates(sample(Grassmann(5, 4), log_density, leverage), 5.0 / 5.5));
}

TEST(GeodesicSampler, FindsWishartMoments) {
  const auto wishart = [](const Point& s) {
    return 2.5 * std::log(s(0, 0) * s(1, 1) - s(0, 1) * s(0, 1)) - s.trace() / 2;
  };
  EXPECT_TRUE(estimates(sample(Spd(2), wishart, corner, {2, 5}), 5));
  EXPECT_TRUE(
      estimates(sample(Spd(2), wishart, [](const Point& s) { return s(0, 1) * s(0, 1); }, {2, 5}), 5));
}

// The paper's ten runs had effective sample sizes from 22,700 to 32,000.
TEST(GeodesicSampler, MixesAsThePaperReports) {
  constexpr int moves = 100000;
  const auto log_density = [](const Point& x) { return x(0, 0) + 2 * x(1, 1); };
  const std::vector<double> draws = sample(Stiefel(30, 2), log_density, log_density, {5, 1}, 1, moves);
  const Statistics found = Diagnostics(1, moves)(draws);
  EXPECT_NEAR(std::pow(found.sd / found.mcse, 2), 27350, 4650);
}

TEST(GeodesicSampler, StaysPutWithoutADimension) {
  const Function flat = [](const Point&) { return 0.0; };
  GeodesicSampler sampler(Grassmann(3, 3), flat, Rng(1));
  const Eigen::MatrixXd start = sampler.point();
  EXPECT_TRUE(sampler.next() == start);
  EXPECT_EQ(sampler.evaluations(), 0);
  EXPECT_EQ(sample(Rotations(1), flat, corner, {}, 1, 2), std::vector<double>(2, 1.0));
}

TEST(GeodesicSampler, ChecksItsArguments) {
  const Function half = [](const Point& x) { return std::log(x(0)); };
  const Function nowhere = [](const Point& x) { return std::log(x(0) - 2); };
  const Eigen::MatrixXd ones = Eigen::MatrixXd::Ones(4, 1);
  EXPECT_DOUBLE_EQ(GeodesicSampler(Sphere(4), half, ones, Rng(1)).point()(0), 0.5);
  EXPECT_THROW(GeodesicSampler(Sphere(4), nowhere, ones, Rng(1)), std::domain_error);
  EXPECT_THROW(GeodesicSampler(Sphere(4), nowhere, Rng(1)), std::domain_error);
  EXPECT_THROW(GeodesicSampler(Sphere(3), half, ones, Rng(1)), std::invalid_argument);
  EXPECT_THROW(GeodesicSampler(Sphere(4), half, Rng(1), {.width = 0}), std::invalid_argument);
}

}  // namespace
}  // namespace gssm
