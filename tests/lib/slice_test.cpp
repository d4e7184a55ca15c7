#include "gssm/slice.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <limits>
#include <random>
#include <set>
#include <vector>

#include "tests/lib/estimate.hpp"

namespace gssm {
namespace {

using testing::estimates;

constexpr double infinity = std::numeric_limits<double>::infinity();

std::vector<double> repeat(int count, const std::function<double()>& draw) {
  std::vector<double> draws(count);
  for (double& value : draws) value = draw();
  return draws;
}

static_assert(std::uniform_random_bit_generator<Rng>);

TEST(Rng, DistributionsHaveTheirMoments) {
  Rng rng(1);
  constexpr int count = 100000;
  EXPECT_TRUE(estimates(repeat(count, [&] { return -std::log(rng.uniform()); }), 1));
  EXPECT_TRUE(estimates(repeat(count, [&] { return rng.normal(); }), 0));
  EXPECT_TRUE(estimates(repeat(count, [&] { return std::pow(rng.normal(), 4); }), 3));
  EXPECT_TRUE(estimates(repeat(count, [&] { return std::pow(rng.exponential(), 2); }), 2));
  EXPECT_TRUE(estimates(repeat(count, [&] { return static_cast<double>(rng.below(7)); }), 3));
  EXPECT_TRUE(estimates(repeat(count, [&] { return rng.coin() ? 1.0 : 0.0; }), 0.5));
}

TEST(Rng, NeighbouringSeedsStreamsAndChildrenAreUnrelated) {
  std::set<std::uint64_t> seen;
  std::vector<double> products;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    for (std::uint64_t stream = 0; stream < 100; ++stream) {
      Rng rng(seed, stream);
      seen.insert({rng(), rng.split()(), rng.split()()});
      products.push_back(Rng(seed, stream).normal() *
                         (Rng(seed + 1, stream).normal() + Rng(seed, stream + 1).normal()));
    }
  }
  EXPECT_EQ(seen.size(), 30000);
  EXPECT_TRUE(estimates(products, 0));
}

TEST(Rng, ResumesFromItsText) {
  Rng rng(7, 3);
  for (int i = 0; i < 5; ++i) rng();
  EXPECT_EQ(rng.serialise(), "7 3 5");
  EXPECT_EQ(Rng::deserialise("7 3 5"), rng);
  for (const char* text : {"", "7 3", "7 3 5 1", "7 -3 5", "seven"})
    EXPECT_FALSE(Rng::deserialise(text)) << text;
}

/// Algorithm 3 in the paper's own coordinates.
double shrink_as_printed(const std::function<bool(double)>& in_slice, double l, double r, Rng& rng) {
  double theta_h = (r - l) * rng.uniform();
  double theta_min = theta_h;
  double theta_max = theta_h;
  for (int i = 0; i < max_rejections; ++i) {
    const double theta = theta_h > r ? theta_h - (r - l) : theta_h;
    if (in_slice(theta)) return theta;
    (theta_h >= theta_min ? theta_min : theta_max) = theta_h;
    theta_h = std::fmod(theta_min + (theta_max + (r - l) - theta_min) * rng.uniform(), r - l);
  }
  return 0;
}

TEST(Slice, ShrinkageIsThePapers) {
  const auto in_slice = [](double angle) { return std::cos(3 * angle) > 0.95; };
  for (int seed = 0; seed < 1000; ++seed) {
    Rng ours(seed);
    Rng theirs(seed);
    EXPECT_NEAR(shrink(in_slice, {-1, 4}, ours), shrink_as_printed(in_slice, -1, 4, theirs), 1e-12);
  }
}

TEST(Slice, SteppingOutStopsAtTheSliceOrItsLimit) {
  Rng rng(2);
  for (int i = 0; i < 100; ++i) {
    const Bracket limited = step_out([](double) { return true; }, 0.5, 7, rng);
    EXPECT_NEAR(limited.right - limited.left, 3.5, 1e-12);
    const Bracket ended = step_out([](double angle) { return std::abs(angle) < 2; }, 0.5, 1000000, rng);
    EXPECT_NEAR(ended.left, -2.25, 0.25);
    EXPECT_NEAR(ended.right, 2.25, 0.25);
  }
}

class EachShrinkage : public ::testing::TestWithParam<Shrinkage> {
 protected:
  /// The chain from x = 0.5, which also checks what each step reports.
  static std::vector<double> chain(double (*log_density)(double), double width, int max_steps, int count) {
    Rng rng(3);
    double x = 0.5;
    return repeat(count, [&] {
      double last = 0;
      int calls = 0;
      const auto along = [&](double angle) { return ++calls, log_density(x + (last = angle)); };
      const SliceStep step = slice_step(along, log_density(x), width, max_steps, GetParam(), rng);
      EXPECT_TRUE(step.angle == last && step.evaluations == calls &&
                  step.log_density == log_density(x + last));
      return x += step.angle;
    });
  }
};

INSTANTIATE_TEST_SUITE_P(Slice, EachShrinkage, ::testing::Values(Shrinkage::Circular, Shrinkage::Immediate));

TEST_P(EachShrinkage, SamplesASupportWithAGap) {
  const auto two_steps = [](double x) {
    return x > 0 && x < 1 ? std::log(4.0) : x > 1.5 && x < 3.5 ? 0 : -infinity;
  };
  for (const int max_steps : {1, 2, 5})
    EXPECT_TRUE(estimates(chain(two_steps, 1.2, max_steps, 200000), 7.0 / 6));
}

TEST_P(EachShrinkage, KeepsNanAndInfinityOutside) {
  const auto gamma = [](double x) { return x > 40 ? infinity : 2 * std::log(x) - x; };
  EXPECT_TRUE(estimates(chain(gamma, 100, 1, 50000), 3));
}

TEST_P(EachShrinkage, MovesUnderAHugeLogDensity) {
  EXPECT_TRUE(estimates(chain([](double x) { return x > 0 && x < 4 ? -1e18 : -infinity; }, 3, 1, 20000), 2));
}

TEST_P(EachShrinkage, ResolvesATinySliceOnBothSides) {
  Rng rng(4);
  const auto narrow = [](double angle) { return std::abs(angle) < 1e-30 ? 0 : -infinity; };
  const auto sign = [&] { return std::copysign(1.0, slice_step(narrow, 0, 1, 1, GetParam(), rng).angle); };
  EXPECT_TRUE(estimates(repeat(2000, sign), 0));
}

TEST_P(EachShrinkage, GivesUpAtAngleZero) {
  Rng rng(5);
  const SliceStep step = slice_step([](double) { return -infinity; }, -3, 1, 1, GetParam(), rng);
  EXPECT_EQ(step.angle, 0);
  EXPECT_EQ(step.log_density, -3);
  EXPECT_EQ(step.evaluations, max_rejections);
}

TEST_P(EachShrinkage, DrawsOnlyALevelAnOffsetAndAnAngle) {
  Rng rng(6);
  Rng expected = rng;
  slice_step([](double) { return 0.0; }, 0, 1, 1, GetParam(), rng);
  expected.exponential();
  expected.uniform();
  expected.uniform();
  EXPECT_EQ(rng, expected);
}

}  // namespace
}  // namespace gssm
