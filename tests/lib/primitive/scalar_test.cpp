#include "gssm/primitive/scalar.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>
#include <vector>

#include "gssm/primitive/exponential.hpp"
#include "gssm/primitive/special.hpp"
#include "gssm/primitive/tails.hpp"

namespace gssm::primitive {
namespace {

using Limits = std::numeric_limits<double>;
constexpr double inf = Limits::infinity();

struct Approximation {
  const char* name;
  double (*function)(double);
  long double (*exact)(long double);
  double max_ulp;
};

const std::vector<Approximation> approximations{
    {"exp", exp, [](long double x) { return std::exp(x); }, 2},
    {"expm1", expm1, [](long double x) { return std::expm1(x); }, 3},
    {"log", log, [](long double x) { return std::log(x); }, 2},
    {"log1p", log1p, [](long double x) { return std::log1p(x); }, 2},
    {"log1p_exp", log1p_exp,
     [](long double x) { return std::max(x, 0.0L) + std::log1p(std::exp(-std::abs(x))); }, 3},
    {"inv_logit", inv_logit, [](long double x) { return 1 / (1 + std::exp(-x)); }, 3},
};

/// The edges of every range, with their neighbours, and random numbers of every size.
std::vector<double> arguments() {
  std::vector<double> points{Limits::quiet_NaN()};
  for (const double edge : {0.0, Limits::denorm_min(), Limits::min(), 0.5, std::sqrt(0.5), 1.0,
                            std::sqrt(2.0), 708.39641853226408, 709.78271289338397, 745.13321910194111, 746.0,
                            0x1p53, 0x1p1022, 0x1p1023, Limits::max(), inf}) {
    for (const double x : {std::nextafter(edge, 0), edge, std::nextafter(edge, inf)}) {
      points.insert(points.end(), {x, -x});
    }
  }
  std::mt19937_64 engine(1);
  const auto symmetric = [&] { return static_cast<double>(engine()) * 0x1p-63 - 1; };
  for (int i = 0; i < 20000; ++i) {
    const double x = symmetric();
    points.insert(points.end(),
                  {2 * x, 40 * x, 760 * x, std::ldexp(x, static_cast<int>(1075 * symmetric()))});
  }
  return points;
}

double ulp_error(double found, long double exact) {
  const auto rounded = static_cast<double>(exact);
  if (std::isnan(rounded)) return std::isnan(found) ? 0 : inf;
  if (std::isinf(rounded)) return found == rounded ? 0 : inf;
  if (std::signbit(found) != std::signbit(rounded)) return inf;
  const double ulp = std::max(std::ldexp(Limits::epsilon(), std::ilogb(rounded)), Limits::denorm_min());
  return static_cast<double>(std::abs(found - exact) / ulp);
}

TEST(Exponentials, AreAccurateOverAllDoubles) {
  // Where long double is no wider than double, the reference has errors of its own.
  const double slack = sizeof(long double) == sizeof(double) ? 2 : 0;
  const std::vector<double> points = arguments();
  for (const Approximation& f : approximations) {
    for (const double x : points) {
      ASSERT_LE(ulp_error(f.function(x), f.exact(x)), f.max_ulp + slack) << f.name << " at " << x;
    }
  }
}

TEST(Exponentials, AreExactWhereTheAnswerIsPlain) {
  EXPECT_EQ(exp(0), 1);
  EXPECT_EQ(exp(-inf), 0);
  EXPECT_EQ(log(1), 0);
  EXPECT_EQ(inv_logit(0), 0.5);
  EXPECT_EQ(inv_logit(inf), 1);
  EXPECT_EQ(inv_logit(-inf), 0);
  EXPECT_EQ(log1p_exp(-inf), 0);
}

TEST(Phi, IsAccurateInBothTails) {
  for (int step = -3700; step <= 3700; ++step) {
    const double x = step / 100.0;
    const long double tail = std::erfc(std::abs(x) / std::sqrt(2.0L)) / 2;
    // Rounding x^2 costs as many digits as rounding x did.
    const double max_ulp = 8 + 2 * x * x;
    ASSERT_LE(ulp_error(phi(x), x < 0 ? tail : 1 - tail), max_ulp) << x;
    ASSERT_LE(ulp_error(log_phi(x), x < 0 ? std::log(tail) : std::log1p(-tail)), max_ulp) << x;
  }
  EXPECT_EQ(log_phi(-inf), -inf);
  EXPECT_EQ(log_phi(inf), 0);
}

TEST(InlineGammas, AgreeWithTheCLibrary) {
  for (const double x : arguments()) {
    if (!(x > 0 && x < 1e300)) continue;
    const auto exact = static_cast<double>(std::lgamma(static_cast<long double>(x)));
    ASSERT_NEAR(positive_lgamma(x), exact, 1e-14 + 1e-15 * std::abs(exact)) << x;
    const double three_steps = std::log(x) + std::log(x + 1) + std::log(x + 2);
    ASSERT_NEAR(log_rising(x, 3), three_steps, 1e-14 + 1e-15 * std::abs(three_steps)) << x;
  }
}

// A sampler asks at any point at all, and an error there must not be a crash, a NaN or a probability above
// one.
TEST(Tails, AddUpToOneAtAnyArguments) {
  const auto total = [](double below, double above) { return std::exp(below) + std::exp(above); };
  const std::vector<double> sizes{1e-12, 1e-3, 0.5, 1, 7.3, 180, 2e3, 1e6, 1e9};
  for (const double a : sizes) {
    for (const double b : sizes) {
      SCOPED_TRACE(testing::Message() << a << ", " << b);
      EXPECT_NEAR(total(log_gamma_tail(a, b, 0), log_gamma_tail(a, b, 1)), 1, 1e-9);
      EXPECT_NEAR(total(log_skew_normal_tail(a, -b), log_skew_normal_tail(-a, b)), 1, 1e-12);
      const double length = std::fmod(a, 6);
      EXPECT_NEAR(total(log_von_mises_arc(-3, length, b),
                        log_von_mises_arc(length - 3, 2 * std::numbers::pi - length, b)),
                  1, 1e-9);
      for (const double c : {-2000.0, -40.0, -1.0, 0.0, 6.0, 600.0}) {
        EXPECT_NEAR(total(log_beta_tail(a, b, c), log_beta_tail(b, a, -c)), 1, 1e-6) << c;
        EXPECT_NEAR(total(log_beta_exceeds(a, b, 3, 1 + c * c), log_beta_exceeds(3, 1 + c * c, a, b)), 1,
                    1e-6)
            << c;
      }
    }
  }
}

TEST(Saturate, TruncatesAndClamps) {
  EXPECT_EQ(saturate(-2.9), -2);
  EXPECT_EQ(saturate(1e300), std::numeric_limits<int>::max());
  EXPECT_EQ(saturate(-inf), std::numeric_limits<int>::min());
}

// The reference values below are mpmath's, at 400 digits.

TEST(Lbeta, KeepsItsDigitsWhenArgumentsAreLarge) {
  struct Row {
    double a, b, expected;
  };
  for (const Row& row : std::vector<Row>{{0.2, 1.1, 1.5823661906788051},
                                         {1e-300, 2, 690.7755278982137},
                                         {9.9, 9.9, -13.592448519002671},
                                         {0.5, 10, -0.5664327963975939},
                                         {10, 10, -13.736229227036555},
                                         {0.5, 500000000000000.0, -16.350449664250668},
                                         {3, 1e+300, -2071.633436514081},
                                         {1000000000.0, 12, -231.17688226348304},
                                         {1000000000000.0, 3000000000000.0, -2249340578487.9863}}) {
    EXPECT_NEAR(lbeta(row.a, row.b), row.expected, 2e-15 * (4 + std::abs(row.expected)))
        << row.a << ", " << row.b;
  }
}

TEST(LogSphereIntegral, IsAccurateAtAnyDimensionAndConcentration) {
  struct Row {
    int n;
    double kappa, expected;
  };
  for (const Row& row : std::vector<Row>{{1, 0, 0.6931471805599453},
                                         {1, 2, 0.01814992791780974},
                                         {1, 50, 3.720075976020836e-44},
                                         {2, 0, 1.8378770664093456},
                                         {2, 1e-300, 1.8378770664093456},
                                         {2, 35.9, -0.8678982540100049},
                                         {2, 36.1, -0.8706958897562336},
                                         {2, 720, -2.37051334095119},
                                         {2, 1e+300, -344.4688254159022},
                                         {3, 0, 2.5310242469692907},
                                         {3, 1e-09, 2.5310242459692907},
                                         {3, 1e-07, 2.5310241469692927},
                                         {3, 1000, -5.0698782125727915},
                                         {10, 5, -0.6175124205827783},
                                         {50, 26, -45.38717547851069},
                                         {50, 28, -46.50967249757324},
                                         {73, 1, -52.44182625852811},
                                         {76, 0, -55.13772961195028},
                                         {500, 1, -842.6471522320727},
                                         {500, 500, -1152.8552739180984},
                                         {500, 1000000000.0, -4711.904529249373},
                                         {100000, 3000, -436702.25605725864}}) {
    EXPECT_NEAR(log_sphere_integral(row.n, row.kappa), row.expected, 4e-15 * (10 + std::abs(row.expected)))
        << row.n << ", " << row.kappa;
  }
}

TEST(SpecialFunctions, GiveLimitsAtTheEdgesOfTheirDomains) {
  EXPECT_EQ(lgamma(0), inf);
  EXPECT_EQ(digamma(inf), inf);
  EXPECT_EQ(trigamma(-2), inf);
  EXPECT_EQ(lbeta(0, 1), inf);
  EXPECT_EQ(lbeta(1, inf), -inf);
  EXPECT_EQ(inv_erfc(2), -inf);
  EXPECT_EQ(inv_erfc(0), inf);
}

TEST(SpecialFunctions, GiveNaNOutsideTheirDomains) {
  const double nan = not_a_number();
  int position = 0;
  for (const double value :
       {lgamma(nan), digamma(nan), digamma(0), digamma(-1), trigamma(nan), lbeta(-1, 1), lbeta(1, nan),
        lmgamma(-1, 1), inv_erfc(2.5), normal_quantile_of_log(nan), log_sphere_integral(0, 1),
        log_sphere_integral(3, -1), log_sphere_integral(4, nan)}) {
    EXPECT_TRUE(std::isnan(value)) << "entry " << position << " is " << value;
    ++position;
  }
}

}  // namespace
}  // namespace gssm::primitive
