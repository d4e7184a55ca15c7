#include "gssm/primitive/normalisers.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <iterator>
#include <numbers>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"

namespace gssm::primitive {
namespace {

dense::Matrix random_rotation(int n, Rng& rng) {
  dense::Matrix rotation(n, n);
  Rotations::random_point(rng, rotation);
  return rotation;
}

/// The n eigenvalues of A, which is turned at random, are followed by b.
double log_frame_bingham(int n, const std::vector<double>& numbers) {
  Rng rng(1);
  const dense::Matrix axes = random_rotation(n, rng);
  dense::Matrix scaled = axes;
  for (int j = 0; j < n; ++j) dense::scale(scaled.column(j), numbers[j]);
  dense::Matrix a(n, n);
  dense::outer_product(scaled, axes, a);
  return log_frame_bingham_normaliser({a.entries().data(), n, n},
                                      {&numbers[n], static_cast<int>(numbers.size()) - n, 1});
}

/// At a matrix with this diagonal, turned on both sides in a way that the normaliser must not notice.
double log_normaliser(const std::string& kind, int n, const std::vector<double>& diagonal) {
  if (kind == "spd") return log_riemannian_normal_normaliser(n, diagonal[0]);
  if (kind == "frame_bingham") return log_frame_bingham(n, diagonal);
  const int k = kind == "stiefel" ? static_cast<int>(diagonal.size()) : n;
  Rng rng(1);
  dense::Matrix left(n, k);
  if (k == n) {
    left = random_rotation(n, rng);
  } else {
    Stiefel::random_point(rng, left);
  }
  const dense::Matrix right = kind == "bingham" ? left : random_rotation(k, rng);
  for (int j = 0; j < k; ++j) dense::scale(left.column(j), j < std::ssize(diagonal) ? diagonal[j] : 0);
  dense::Matrix turned(n, k);
  dense::outer_product(left, right, turned);
  const ConstView a{turned.entries().data(), n, k};
  if (kind == "bingham") return log_bingham_normaliser(a, 1);
  return kind == "stiefel" ? log_stiefel_normaliser(a) : log_rotation_normaliser(a);
}

/// The approximation's error grows with the size of a square matrix, and is far smaller on tall ones.
double promised_error(int n, const std::vector<double>& diagonal) {
  return std::ssize(diagonal) == n ? 0.003 * n : 0.002;
}

TEST(Normalisers, MatchTheReferenceValues) {
  std::ifstream table(GSSM_SOURCE_DIR "/tests/lib/primitive/normalisers.txt");
  int rows = 0;
  for (std::string line; std::getline(table, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream words(line);
    std::string kind;
    int n = 0;
    double reference = 0;
    double standard_error = 0;
    words >> kind >> n >> reference >> standard_error;
    const std::vector<double> diagonal(std::istream_iterator<double>(words), {});
    const double tolerance = kind == "frame_bingham" ? 6e-4 + 4 * standard_error
                             : standard_error > 0
                                 ? promised_error(n, diagonal) + 4 * standard_error
                                 : 1e-9 + 1e-14 * (std::abs(reference) + std::abs(diagonal[0]));
    EXPECT_NEAR(log_normaliser(kind, n, diagonal), reference, tolerance) << line;
    ++rows;
  }
  EXPECT_GT(rows, 250);
}

// At the mode the law is normal, with precision s_i towards the complement and s_i + s_j within the frame.
TEST(Normalisers, ReachLaplacesLimit) {
  for (const auto& [n, k] : {std::pair{4, 3}, {12, 5}, {12, 11}, {60, 30}}) {
    std::vector<double> s(k);
    double limit = 0;
    for (int i = 0; i < k; ++i) {
      s[i] = 1e9 * (1 + i);
      limit += s[i] + 0.5 * (n - k) * std::log(2 * std::numbers::pi / s[i]) - log_sphere_integral(n - i, 0);
      for (int j = 0; j < i; ++j) limit += 0.5 * std::log(2 * std::numbers::pi / (s[i] + s[j]));
    }
    EXPECT_NEAR(log_normaliser("stiefel", n, s), limit, 2e-3) << n << ' ' << k;
  }
}

// Along a ray the logarithm is convex, and a jump or a kink where methods meet would show in its differences.
TEST(Normalisers, AreSmoothAlongRays) {
  const std::vector<std::pair<std::string, std::vector<double>>> rays{{"stiefel", {1, 0.7}},
                                                                      {"stiefel", {1, 0.9, 0.5, 0.4}},
                                                                      {"rotation", {1, 1, 1, -1}},
                                                                      {"rotation", {1, 0.7, 0.4, -0.2}},
                                                                      {"bingham", {1, -1}}};
  for (const auto& ray : rays) {
    const auto at = [&](double t) {
      std::vector<double> diagonal = ray.second;
      dense::scale(diagonal, t);
      return log_normaliser(ray.first, 4, diagonal);
    };
    constexpr double step = 0.02;
    for (int i = 1; i < 2000; ++i) {
      const double t = i * step;
      ASSERT_NEAR(at(t + step) - 2 * at(t) + at(t - step), 0, 1e-3) << ray.first << " at " << t;
    }
  }
}

TEST(Normalisers, OfBinghamFramesAreSmoothAtTiesAndGiveUpOnLongSpectra) {
  const auto at = [](double gap) {
    return log_frame_bingham(4, {9, 3 + gap, 3 - gap, -2, 1 + gap, 1 - gap});
  };
  EXPECT_NEAR(at(1e-6), at(0), 1e-5);
  EXPECT_NEAR(log_frame_bingham(3, {1e200, 0, -1e200, 2, 1}) / 1e200, 2, 1e-12);
  std::vector<double> numbers(105, 1);
  std::iota(numbers.begin(), numbers.end() - 5, 0);
  EXPECT_TRUE(std::isnan(log_frame_bingham(100, numbers)));
}

TEST(Normalisers, KeepSmallSingularValuesBesideHugeOnes) {
  const double pinned = log_normaliser("stiefel", 9, {1e10});
  EXPECT_NEAR(log_normaliser("stiefel", 9, {1e10, 3, 2, 0}), pinned + log_normaliser("stiefel", 8, {3, 2}),
              1e-4);
}

TEST(Normalisers, SurviveTheEndsOfTheRange) {
  for (const char* kind : {"stiefel", "rotation"}) {
    EXPECT_NEAR(log_normaliser(kind, 5, {0, 0, 0, 0, 0}), 0, 1e-9) << kind;
    EXPECT_NEAR(log_normaliser(kind, 4, {1e-200, 1e-200, 1e-200, -1e-200}), 0, 1e-9) << kind;
    EXPECT_NEAR(log_normaliser(kind, 4, {4e200, 3e200, 2e200, 1e200}) / 1e201, 1, 1e-12) << kind;
    EXPECT_TRUE(std::isnan(log_normaliser(kind, 2, {positive_infinity(), 1}))) << kind;
  }
  EXPECT_NEAR(log_normaliser("rotation", 4, {4e200, 3e200, 2e200, -1e200}) / 8e200, 1, 1e-12);
  EXPECT_NEAR(log_normaliser("bingham", 3, {1e200, -1e200}) / 1e200, 1, 1e-12);
  EXPECT_TRUE(std::isfinite(log_riemannian_normal_normaliser(4, 1e-300)));
  EXPECT_TRUE(std::isnan(log_riemannian_normal_normaliser(4, 0)));
}

TEST(Normalisers, RememberByShapeAndValue) {
  std::vector<double> f{1, 2, 3, 4};
  const double as_square = log_stiefel_normaliser({f.data(), 2, 2});
  EXPECT_NE(log_stiefel_normaliser({f.data(), 4, 1}), as_square);
  EXPECT_NE(log_bingham_normaliser({f.data(), 2, 2}, 1), log_bingham_normaliser({f.data(), 2, 2}, 2));
  f[3] = 5;
  EXPECT_NE(log_stiefel_normaliser({f.data(), 2, 2}), as_square);
}

}  // namespace
}  // namespace gssm::primitive
