#include "runtime/summary/summary.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include "gssm/rng.hpp"

namespace gssm::runtime {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::Pointwise;

using Names = std::vector<std::string>;
using Draw = std::vector<double>;

DrawTable simulate(Names names, const std::function<Draw(int chain)>& draw, int length = 1000,
                   int chains = 4) {
  DrawTable table(std::move(names), chains);
  for (int chain = 0; chain < chains; ++chain) {
    for (int i = 0; i < length; ++i) table.append(chain, draw(chain));
  }
  return table;
}

Names vector_names(const std::string& name, int size) {
  Names names;
  for (int i = 1; i <= size; ++i) names.push_back(fmt::format("{}[{}]", name, i));
  return names;
}

/// Stationary autoregressions of unit variance.
DrawTable autoregressions(int columns, double correlation, Rng rng) {
  Draw state(columns);
  rng.fill_normal(state);
  return simulate(vector_names("x", columns), [&](int) {
    for (double& x : state) x = correlation * x + std::sqrt(1 - correlation * correlation) * rng.normal();
    return state;
  });
}

double sign_of(bool is_positive) { return is_positive ? 1 : -1; }

TEST(Summary, WritesItsFiles) {
  double x = 0;
  const auto draw = [&](int) { return Draw{++x, 0.5, 0, 1, 7}; };
  const Summary summary = summarise(simulate({"lp__", "stepsize__", "u[1]", "u[2]", "=a\"b"}, draw, 3, 1),
                                    {.manifolds = {{"u", Constraint::UnitVector, {}, 2, 1}}});
  EXPECT_EQ(summary_csv(summary),
            "name,Mean,MCSE,StdDev,MAD,5%,50%,95%,ESS_bulk,ESS_tail,R_hat\n"
            "\"lp__\",2,nan,1,1.4826,1.1,2,2.9,nan,nan,nan\n"
            "\"u[1]\",0,nan,0,0,0,0,0,nan,nan,nan\n"
            "\"u[2]\",1,nan,0,0,1,1,1,nan,nan,nan\n"
            "\"'=a\"\"b\",7,nan,0,0,7,7,7,nan,nan,nan\n");
  EXPECT_EQ(manifolds_csv(summary),
            "name,manifold,row,column,mean,spread,signs_aligned\n"
            "\"u\",unit_vector,1,1,0,0,0\n"
            "\"u\",unit_vector,2,1,1,0,0\n");
  EXPECT_THAT(summary.warnings, ElementsAre(HasSubstr("With 3 draws per chain")));
}

TEST(Summary, ShowsSensibleDigits) {
  const auto column = [](const char* name, double mean, double sd) {
    const Statistics s{mean,      sd / 60, sd,   sd,    mean - sd, mean,
                       mean + sd, 3600.4,  2900, 1.002, mean - sd, mean + sd};
    return ColumnSummary{name, s, s};
  };
  const Summary summary{.columns = {column("a", -0.0001, 1.234), column("far", 1e9, 0.5),
                                    column("tiny", 3.21e-9, 1e-10), column("k\x1b", 4, 0)}};
  EXPECT_EQ(summary_table(summary),
            "               Mean     MCSE   StdDev            5%            50%            95%  ESS_bulk  "
            "ESS_tail  R_hat\n"
            "a               0.0    0.021      1.2          -1.2            0.0            1.2      3600     "
            " 2900   1.00\n"
            "far   1000000000.00   0.0083     0.50  999999999.50  1000000000.00  1000000000.50      3600     "
            " 2900   1.00\n"
            "tiny       3.21e-09  1.7e-12  1.0e-10      3.11e-09       3.21e-09       3.31e-09      3600     "
            " 2900   1.00\n"
            "k?                4        -        0             4              4              4         -     "
            "    -      -\n");
}

TEST(Summary, AbridgesLongVariablesAndIgnoresThreads) {
  const DrawTable draws = autoregressions(30, 0, Rng(1));
  EXPECT_THAT(summary_table(summarise(draws)),
              AllOf(HasSubstr("x[6]"), Not(HasSubstr("x[7]")), HasSubstr("24 more in summary.csv")));
  EXPECT_EQ(summary_csv(summarise(draws, {}, 3)), summary_csv(summarise(draws)));
}

TEST(Summary, RaisesNoFalseAlarms) {
  for (int seed = 0; seed < 10; ++seed) {
    EXPECT_THAT(summarise(autoregressions(100, 0.05 * seed, Rng(seed))).warnings, IsEmpty()) << seed;
  }
}

TEST(Summary, WarnsOfEachKindOfTrouble) {
  Rng rng(2);
  const auto warnings = [](const std::function<double(int)>& draw) {
    return summarise(simulate({"theta"}, [&](int chain) { return Draw{draw(chain)}; })).warnings;
  };
  const auto disagreement =
      ElementsAre(AllOf(HasSubstr("chains disagree about theta"), HasSubstr("--warmup")));
  EXPECT_THAT(warnings([&](int chain) { return rng.normal() + (chain == 0 ? 0.8 : 0); }), disagreement);
  EXPECT_THAT(warnings([&](int chain) { return rng.normal() * (chain == 0 ? 3 : 1); }), disagreement);
  EXPECT_THAT(warnings([](int chain) { return chain; }), disagreement);
  EXPECT_THAT(warnings([](int chain) { return chain % 2; }), disagreement);
  EXPECT_THAT(warnings([&](int) { return std::sqrt(rng.normal() + 3); }),
              ElementsAre(HasSubstr("NaN or infinite")));
  EXPECT_THAT(summarise(autoregressions(1, 0.88, Rng(1))).warnings,
              ElementsAre(AllOf(HasSubstr("too few effective draws of x"), HasSubstr("--draws"))));
}

TEST(Summary, TakesRoundingErrorForAConstant) {
  const auto draw = [](int chain) { return Draw{1 + chain * 2e-16, chain * 1e-17, 3}; };
  EXPECT_THAT(summarise(simulate({"norm", "dot", "k"}, draw)).warnings, IsEmpty());
}

TEST(Summary, AlignsSignsAcrossParameters) {
  Rng rng(3);
  const auto draw = [&](int chain) {
    const double s = sign_of(chain % 2 == 0);
    const double t = sign_of(chain < 2);
    const double angle = 0.1 * rng.normal();
    const double y = t * (4 + rng.normal());
    return Draw{
        s * std::sin(angle), s * std::cos(angle), 1e6 * rng.normal(), y, s * (2 + rng.normal()), s * y};
  };
  const DrawTable draws = simulate({"u[1]", "u[2]", "z", "y", "derived", "product"}, draw);
  EXPECT_THAT(summarise(draws).warnings, Not(IsEmpty()));

  const Summary summary = summarise(draws, {{{"u", Constraint::UnitVector, {}, 2, 1}},
                                            {{"z", "u[1]", "u[2]", "dropped[1]"}, {"y"}, {"dropped[2]"}}});
  EXPECT_THAT(summary.warnings, IsEmpty());
  EXPECT_NEAR(summary.columns[1].raw.mean, 0, 0.01);
  EXPECT_NEAR(std::abs(summary.columns[1].aligned.mean), 0.995, 0.001);
  EXPECT_NEAR(summary.columns[3].aligned.mean, 4, 0.07);
  ASSERT_EQ(summary.manifolds.size(), 1);
  EXPECT_NEAR(summary.manifolds[0].spread, 0.1, 0.005);
  EXPECT_THAT(summary_table(summary),
              AllOf(HasSubstr("u *: unit_vector[2], spread 0."), HasSubstr("aligned")));
}

TEST(Summary, LeavesOneModeAtZeroUnaligned) {
  const Summary summary = summarise(autoregressions(2, 0, Rng(1)), {.sign_symmetries = {{"x[1]", "x[2]"}}});
  EXPECT_NEAR(summary.columns[0].aligned.mean, 0, 0.07);
  EXPECT_THAT(summary_table(summary), Not(HasSubstr("*")));
}

TEST(Summary, RandomSignsHideNoDisagreement) {
  Rng rng(4);
  const auto draw = [&](int chain) {
    return Draw{sign_of(rng.coin()) * (5 + rng.normal()), sign_of(chain < 2) * (5 + rng.normal())};
  };
  EXPECT_THAT(summarise(simulate({"flips", "stuck"}, draw), {.sign_symmetries = {{"flips"}}}).warnings,
              ElementsAre(HasSubstr("disagree about stuck:")));
}

TEST(Summary, JudgesASubspaceByItsProjector) {
  Rng rng(5);
  const auto planes = [&](double disagreement) {
    const auto draw = [&](int chain) {
      const double tilt = 0.1 * rng.normal() + disagreement * chain;
      const double c = std::cos(chain);
      const double s = std::sin(chain);
      return Draw{c, s * std::cos(tilt), s * std::sin(tilt), -s, c * std::cos(tilt), c * std::sin(tilt)};
    };
    return summarise(simulate({"W[1,1]", "W[2,1]", "W[3,1]", "W[1,2]", "W[2,2]", "W[3,2]"}, draw),
                     {.manifolds = {{"W", Constraint::Grassmann, {}, 3, 2}}});
  };
  const Summary mixed = planes(0);
  EXPECT_THAT(mixed.warnings, IsEmpty());
  EXPECT_NEAR(mixed.manifolds.at(0).spread, 0.1, 0.015);
  EXPECT_LT(std::hypot(mixed.manifolds[0].mean[2], mixed.manifolds[0].mean[5]), 0.007);
  EXPECT_THAT(summary_table(mixed), Not(HasSubstr("W[1,1]")));
  EXPECT_THAT(planes(0.1).warnings, ElementsAre(HasSubstr("the subspace W")));
}

TEST(Summary, FindsTheMeanOfEachElementOfAnArray) {
  Rng rng(6);
  const auto draw = [&](int) {
    const double angle = 1 + 0.2 * rng.normal();
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    return Draw{std::exp(rng.normal()), 9 * std::exp(0.5 * rng.normal()), c, s, -s, c};
  };
  const Summary summary =
      summarise(simulate({"S[1,1,1]", "S[2,1,1]", "R[1,1]", "R[2,1]", "R[1,2]", "R[2,2]"}, draw),
                {.manifolds = {{"S", Constraint::Spd, {2}, 1, 1},
                               {"dropped", Constraint::Stiefel, {}, 3, 2},
                               {"R", Constraint::Rotation, {}, 2, 2}}});
  ASSERT_EQ(summary.manifolds.size(), 3);
  EXPECT_NEAR(summary.manifolds[0].mean[0], 1, 0.08);
  EXPECT_EQ(summary.manifolds[1].name, "S[2]");
  EXPECT_NEAR(summary.manifolds[1].mean[0], 9, 0.3);
  EXPECT_NEAR(summary.manifolds[1].spread, 0.5, 0.07);
  const Draw turn{std::cos(1), std::sin(1), -std::sin(1), std::cos(1)};
  EXPECT_THAT(summary.manifolds[2].mean, Pointwise(DoubleNear(0.013), turn));
  EXPECT_NEAR(summary.manifolds[2].spread, 0.2, 0.03);
}

TEST(Summary, GivesBothHalvesOfASymmetricMatrix) {
  Rng rng(7);
  const auto draw = [&](int) {
    const double covariance = rng.uniform();
    return Draw{2, covariance, covariance, 1 + rng.uniform()};
  };
  const DrawTable draws = simulate({"S[1,1]", "S[2,1]", "S[1,2]", "S[2,2]"}, draw);
  EXPECT_EQ(summary_csv(summarise(draws, {.manifolds = {{"S", Constraint::Spd, {}, 2, 2}}})),
            summary_csv(summarise(draws)));
}

TEST(Summary, SurvivesDrawsThatAreAbsentOrOffTheirManifold) {
  for (const Constraint constraint : {Constraint::Spd, Constraint::Grassmann, Constraint::Rotation}) {
    const DrawStructure structure{{{"X", constraint, {}, 1, 1}}, {{"X[1,1]"}}};
    EXPECT_THAT(summarise(DrawTable({"X[1,1]"}, 2), structure).manifolds, IsEmpty());
    const auto draw = [](int) { return Draw{std::numeric_limits<double>::quiet_NaN()}; };
    EXPECT_THAT(summary_table(summarise(simulate({"X[1,1]"}, draw, 20), structure)), HasSubstr("spread -"));
  }
}

}  // namespace
}  // namespace gssm::runtime
