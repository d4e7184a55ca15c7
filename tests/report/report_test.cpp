#include <fmt/core.h>
#include <gmock/gmock.h>

#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include "gssm/rng.hpp"
#include "runtime/report/page_data.hpp"

namespace gssm::runtime {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pointwise;

using Names = std::vector<std::string>;
using Values = std::vector<double>;
using Grade = Verdict::Grade;

constexpr double degree = std::numbers::pi / 180;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr Detail detail{.trace_points = 1000, .density_points = 128};

Values decoded(const Levels& levels) {
  Values values;
  for (const std::uint8_t byte : levels.bytes) values.push_back(levels.origin + byte * levels.step);
  return values;
}

Values tabulated(int count, const std::function<double(int)>& value) {
  Values values(count);
  for (int i = 0; i < count; ++i) values[i] = value(i);
  return values;
}

/// The greatest error of the estimate from evenly spaced quantiles.
double density_error(const std::function<double(double)>& quantile,
                     const std::function<double(double)>& density) {
  const Densities found =
      sketch_of(tabulated(4000, [&](int i) { return quantile((i + 0.5) / 4000); }), 1, detail).densities;
  const Values heights = decoded(found.heights);
  double error = 0;
  for (int i = 0; i < 128; ++i)
    error = std::max(error, std::abs(heights.at(i) - density(std::lerp(found.low, found.high, i / 127.0))));
  return error;
}

DrawTable simulate(Names names, const std::function<Values(int chain, int draw)>& draw, int length,
                   int chains) {
  DrawTable table(std::move(names), chains);
  for (int chain = 0; chain < chains; ++chain) {
    for (int i = 0; i < length; ++i) table.append(chain, draw(chain, i));
  }
  return table;
}

/// Two chains of 50 draws of a point X, given by columns.
struct Pictured {
  Pictured(Constraint constraint, int rows, int cols, const std::function<Values(int)>& point)
      : table(simulate(
            names(constraint, rows, cols), [&](int, int i) { return point(i); }, 50, 2)),
        structure{.manifolds = {{"X", constraint, {}, rows, cols}}} {}

  static Names names(Constraint constraint, int rows, int cols) {
    Names all;
    for (int j = 1; j <= cols; ++j) {
      for (int i = 1; i <= rows; ++i)
        all.push_back(constraint == Constraint::UnitVector ? fmt::format("X[{}]", i)
                                                           : fmt::format("X[{},{}]", i, j));
    }
    return all;
  }

  DrawTable table;
  DrawStructure structure;
  Posterior posterior{table, structure, 1};
  Geometry geometry = geometries_of(posterior, 1).at(0);
};

double alternating(int i) { return i % 2 == 0 ? 1 : -1; }

Verdict verdict_on(const DrawTable& table, const Circumstances& run = {}) {
  const DrawStructure structure;
  const Posterior posterior(table, structure, 1);
  return judge(posterior.summary, quantities_of(posterior, 1), run);
}

/// Each chain is moved by `gap` from the one before.
DrawTable normal_draws(int length, double gap = 0) {
  Rng rng(1);
  return simulate(
      {"x"}, [&](int chain, int) { return Values{rng.normal() + gap * chain}; }, length, 4);
}

Circumstances run_in(const std::string& folder) {
  return {.parts = {{.is_finished = true}}, .resumable = {folder}};
}

TEST(ReportSketch, CountsRanksOverAllChains) {
  // Four bins of 20 ranks. The first chain has the 30 least values and the 10 greatest.
  const Values draws = tabulated(80, [](int i) { return i < 30 ? i : i < 40 ? 1000 + i : 100 + i; });
  EXPECT_THAT(decoded(sketch_of(draws, 2, detail).ranks),
              Pointwise(DoubleNear(0.05), Values{20, 10, 0, 10, 0, 10, 20, 10}));
}

TEST(ReportSketch, SharesTiedRanksAndCountsIntegers) {
  // The 40 threes fill two bins, and 30 of them are the first chain's.
  const Sketch sketch = sketch_of(tabulated(80, [](int i) { return i < 30 || i >= 70 ? 3 : 5; }), 2, detail);
  EXPECT_THAT(decoded(sketch.ranks), Pointwise(DoubleNear(0.05), Values{15, 15, 5, 5, 5, 5, 15, 15}));
  EXPECT_TRUE(sketch.densities.is_discrete);
  EXPECT_EQ(sketch.densities.low, 3);
  EXPECT_THAT(decoded(sketch.densities.heights),
              Pointwise(DoubleNear(0.002), Values{0.75, 0, 0.25, 0.25, 0, 0.75}));
}

TEST(ReportSketch, EstimatesKnownDensities) {
  const boost::math::normal normal(3, 2);
  EXPECT_LT(
      density_error([&](double p) { return quantile(normal, p); }, [&](double x) { return pdf(normal, x); }),
      0.005);
  // This one rises from zero, where a reflected kernel would double the error.
  EXPECT_LT(density_error([](double p) { return std::sqrt(-2 * std::log1p(-p)); },
                          [](double x) { return x * std::exp(-x * x / 2); }),
            0.07);
  // It must not sag at the bounds.
  EXPECT_LT(density_error([](double p) { return p / 2; }, [](double) { return 2; }), 0.02);
}

TEST(ReportSketch, ThinsTracesAndLeavesOutWhatIsNotFinite) {
  const Sketch sketch =
      sketch_of(Values{0, 1, nan, 3, 4, 10, 11, 12, std::numeric_limits<double>::infinity(), 14}, 2, {3, 8});
  EXPECT_EQ(sketch.stride, 2);
  EXPECT_EQ(sketch.left_out, 2);
  EXPECT_THAT(sketch.trace.bytes, ElementsAre(0, Levels::not_finite, 4, 10, 12, 14));
  EXPECT_THAT(sketch_of(Values{nan, nan}, 1, detail).trace.bytes, IsEmpty());
}

TEST(ReportSketch, KeepsAnOutlierFromFlatteningTheDensity) {
  const Densities found =
      sketch_of(tabulated(1000, [](int i) { return i == 0 ? 1e9 : i / 1000.0; }), 1, detail).densities;
  EXPECT_TRUE(found.is_clipped);
  EXPECT_LT(found.high, 2);
}

TEST(ReportGeometry, FindsPrincipalAnglesAndTheProjectorInAnyBasis) {
  // The plane of e₁ and e₂, tilted by ±10° towards e₃ and by ±20° towards e₄.
  const double c1 = std::cos(10 * degree);
  const double c2 = std::cos(20 * degree);
  for (const Constraint constraint : {Constraint::Grassmann, Constraint::Stiefel}) {
    const Pictured plane(constraint, 4, 2, [&](int i) {
      const double s1 = alternating(i) * std::sin(10 * degree);
      const double s2 = alternating(i) * std::sin(20 * degree);
      const double c = std::cos(i);
      const double s = std::sin(i);
      return Values{c * c1, s * c2, c * s1, s * s2, -s * c1, c * c2, -s * s1, c * s2};
    });
    ASSERT_EQ(plane.geometry.angles.size(), 2);
    // The mean is found by iteration.
    EXPECT_THAT(plane.geometry.angles[0].quantiles, Each(DoubleNear(20, 1e-3)));
    EXPECT_THAT(plane.geometry.angles[1].quantiles, Each(DoubleNear(10, 1e-3)));
    const Values diagonal{c1 * c1, c2 * c2, 1 - c1 * c1, 1 - c2 * c2};
    EXPECT_THAT(
        plane.geometry.projector.entries,
        Pointwise(DoubleNear(1e-12), tabulated(16, [&](int k) { return k % 5 == 0 ? diagonal[k / 5] : 0; })));
  }
}

TEST(ReportGeometry, MeasuresAnglesOnTheSphere) {
  const Pictured cone(Constraint::UnitVector, 3, 1, [](int i) {
    const double turn = i * 360 * degree / 50;
    return Values{std::cos(turn) / 2, std::sin(turn) / 2, std::sqrt(0.75)};
  });
  const Directions& directions = cone.geometry.directions.at(0);
  EXPECT_THAT(directions.mean, Pointwise(DoubleNear(1e-6), Values{0, 0, 1}));
  EXPECT_THAT(directions.radii, Each(DoubleNear(30, 1e-4)));
  EXPECT_THAT(cone.geometry.angles.at(0).quantiles, Each(DoubleNear(30, 1e-4)));
  EXPECT_EQ(directions.draws.size(), 300);
  EXPECT_EQ(cone.geometry.chains.at(49), 0);
  EXPECT_EQ(cone.geometry.chains.at(50), 1);
}

TEST(ReportGeometry, ShowsAPlaneByItsNormalOnOneSide) {
  const Pictured plane(Constraint::Grassmann, 3, 2,
                       [](int i) { return Values{alternating(i), 0, 0, 0, 0.6, 0.8}; });
  const Directions& normal = plane.geometry.directions.at(0);
  const double sign = std::copysign(1, normal.mean[2]);
  const Values exact{0, -0.8 * sign, 0.6 * sign};
  EXPECT_THAT(normal.draws, Pointwise(DoubleNear(1e-9), tabulated(300, [&](int k) { return exact[k % 3]; })));
}

TEST(ReportGeometry, MeasuresARotationByItsAngle) {
  const Pictured turn(Constraint::Rotation, 3, 3, [](int i) {
    const double c = std::cos(25 * degree);
    const double s = alternating(i) * std::sin(25 * degree);
    return Values{c, s, 0, -s, c, 0, 0, 0, 1};
  });
  EXPECT_THAT(turn.geometry.angles.at(0).quantiles, Each(DoubleNear(25, 1e-4)));
}

TEST(ReportGeometry, AveragesCovariancesAndCorrelations) {
  const Pictured spd(Constraint::Spd, 2, 2, [](int i) {
    return i % 2 == 0 ? Values{2, 1, 1, 2} : Values{3, 0, 0, 1};
  });
  EXPECT_THAT(spd.geometry.covariance.entries, Pointwise(DoubleNear(1e-12), Values{2.5, 0.5, 0.5, 1.5}));
  EXPECT_THAT(spd.geometry.correlation.entries, Pointwise(DoubleNear(1e-12), Values{1, 0.25, 0.25, 1}));
  EXPECT_THAT(spd.geometry.log_eigenvalues.at(0).quantiles, Each(DoubleNear(std::log(3), 1e-12)));
  EXPECT_THAT(spd.geometry.log_eigenvalues.at(1).quantiles, Each(DoubleNear(0, 1e-12)));
}

TEST(ReportQuantities, GiveTheTroubledFirstClaimOnTheRoom) {
  Rng rng(1);
  const DrawTable table = simulate(
      {"x[1]", "x[2]", "x[3]"},
      [&](int chain, int) {
        return Values{rng.normal(), rng.normal(), rng.normal() + 9 * chain};
      },
      1000, 4);
  const DrawStructure structure;
  const Posterior posterior(table, structure, 1);
  const std::vector<Quantity> quantities = quantities_of(posterior, 1, {.fine = 5000, .coarse = 0});
  EXPECT_FALSE(quantities.at(0).sketch);
  EXPECT_FALSE(quantities.at(1).sketch);
  EXPECT_TRUE(quantities.at(2).sketch);
}

TEST(ReportVerdict, TrustsOnlyDrawsWithNoWarning) {
  const DrawTable sound = normal_draws(1000);
  Circumstances run = run_in("out");
  EXPECT_EQ(verdict_on(sound, run).grade, Grade::Good);
  EXPECT_THAT(verdict_on(sound, run).steps, IsEmpty());
  run.parts[0].until_ess = 1e5;
  EXPECT_THAT(verdict_on(sound, run).headline, HasSubstr("short of the goal"));
  run.parts[0].is_finished = false;
  EXPECT_THAT(verdict_on(sound, run).headline, HasSubstr("has not finished"));
  EXPECT_EQ(verdict_on(sound, run).steps.at(0).command, "gssc resume out");
  run.parts[0].warnings = {"it may be improper"};
  EXPECT_THAT(verdict_on(sound, run).headline, HasSubstr("sampler's warnings"));
  EXPECT_EQ(verdict_on(sound, run).grade, Grade::Doubtful);
}

TEST(ReportVerdict, NamesTheTroubleAndWhatToTry) {
  const Verdict apart = verdict_on(normal_draws(1000, 3));
  EXPECT_EQ(apart.grade, Grade::Bad);
  EXPECT_THAT(apart.headline, HasSubstr("the chains disagree"));
  EXPECT_THAT(verdict_on(normal_draws(5)).headline, HasSubstr("too few"));

  Circumstances run = run_in("my run");
  run.parts[0].command = {"./pca", "--seed", "1"};
  const Verdict scarce = verdict_on(normal_draws(60), run);
  EXPECT_EQ(scarce.grade, Grade::Doubtful);
  EXPECT_EQ(scarce.steps.at(0).command, "./pca resume 'my run' --until-ess 400");
}

TEST(ReportFacts, PinTheSeedAndTheLengthInTheCommand) {
  const RunFacts run{
      .is_finished = true,
      .command = {"gssc", "run", "a b.gssm", "--output=out", "--overwrite", "--until-ess", "900"},
      .seed = 7,
      .draws = 1500};
  EXPECT_EQ(reproducing_command(run), "gssc run 'a b.gssm' --draws 1500 --seed 7");
}

TEST(ReportFacts, SumBlocksOverChains) {
  const RunFacts run{
      .chains = {{.blocks = {{"a", 1, 10, 0.5}, {"b", 2, 3, 1}}}, {.blocks = {{"b", 4, 5, 2}}}}};
  EXPECT_THAT(total_costs({run}),
              ElementsAre(testing::FieldsAre("b", 6, 8, 3.0), testing::FieldsAre("a", 1, 10, 0.5)));
}

TEST(ReportJson, CannotEndItsScriptElement) {
  PageJson json;
  json.strings(Names{"</script><!--\"\\\n", "é\xff"});
  EXPECT_EQ(json.text(), R"(["\u003c/script>\u003c!--\u0022\u005c\u000a","é\ufffd"])");
}

}  // namespace
}  // namespace gssm::runtime
