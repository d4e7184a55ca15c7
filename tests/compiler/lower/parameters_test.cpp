// From a state to a draw and a density, and back from start values.

#include <cmath>
#include <limits>
#include <numeric>
#include <sstream>

#include "tests/compiler/lower/compiled.hpp"
#include "tests/scratch.hpp"

namespace gssm::test {
namespace {

using runtime::Evaluator;
using runtime::Model;
using runtime::SizedVariable;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;
using Values = std::vector<double>;

const Compiled& every_type() {
  static const Compiled compiled(R"(
      data { int n; }
      parameters {
        real<lower=1> a; real<upper=a> b; array[2] vector<lower=[0, -1]', upper=a>[2] c;
        row_vector<offset=b, multiplier=[a, 2]>[2] d; ordered[n] o; positive_ordered[2] q;
        array[2] simplex[n] p; sum_to_zero_vector[n] z; sum_to_zero_matrix[3, n] Z;
        row_stochastic_matrix[2, n] R; column_stochastic_matrix[n, 2] C;
        cholesky_factor_corr[n] L; corr_matrix[n] K; cholesky_factor_cov[n, 2] G; simplex[1] one;
      })");
  return compiled;
}

Values random_state(const Model& model, Rng& rng) {
  Values state(model.state_size());
  for (double& x : state) x = rng.normal();
  return state;
}

void write_json(std::ostream& json, const SizedVariable& variable, const double* values,
                std::size_t dimension = 0) {
  if (dimension == variable.extents.size()) {
    json << *values;
    return;
  }
  const std::size_t stride =
      runtime::strides(variable.extents, variable.element == Element::Matrix)[dimension];
  for (int i = 0; i < variable.extents[dimension]; ++i)
    write_json(json << (i == 0 ? '[' : ','), variable, values + i * stride, dimension + 1);
  json << ']';
}

/// The logarithm of the volume that the vectors span, by Gram and Schmidt's process.
double log_volume(std::vector<Values> vectors) {
  const auto dot = [](const Values& a, const Values& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  double total = 0;
  for (auto next = vectors.begin(); next != vectors.end(); ++next) {
    for (auto earlier = vectors.begin(); earlier != next; ++earlier) {
      const double share = dot(*next, *earlier) / dot(*earlier, *earlier);
      for (std::size_t i = 0; i < next->size(); ++i) (*next)[i] -= share * (*earlier)[i];
    }
    total += 0.5 * std::log(dot(*next, *next));
  }
  return total;
}

double numerical_log_jacobian(const Model& model, const Values& state) {
  constexpr double step = 1e-5;
  std::vector<Values> derivatives;
  for (std::size_t j = 0; j < state.size(); ++j) {
    Values moved = state;
    moved[j] += step;
    Values change = draw_at(model, moved);
    moved[j] -= 2 * step;
    const Values below = draw_at(model, moved);
    for (std::size_t i = 0; i < change.size(); ++i) {
      // A density on a correlation matrix's factor is against the entries below its diagonal.
      const SizedVariable& variable = model.output_at(i);
      const bool is_implied = variable.constraint == Constraint::CholeskyCorr &&
                              (i - variable.offset) % (variable.rows() + 1) == 0;
      change[i] = is_implied ? 0 : (change[i] - below[i]) / (2 * step);
    }
    derivatives.push_back(change);
  }
  return log_volume(derivatives);
}

TEST(Transforms, HaveTheirJacobiansUpToAConstant) {
  const Model model = every_type().load(R"({"n": 4})");
  Rng rng(1);
  Values gaps;
  for (int trial = 0; trial < 4; ++trial) {
    const Values state = random_state(model, rng);
    gaps.push_back(Evaluator(model).log_density(state) - numerical_log_jacobian(model, state));
  }
  EXPECT_THAT(gaps, testing::Each(DoubleNear(gaps[0], 1e-6)));
}

TEST(Transforms, ReturnToTheStateFromItsDraw) {
  for (const char* data : {R"({"n": 2})", R"({"n": 5})"}) {
    const Model model = every_type().load(data);
    Rng rng(2);
    const Values state = random_state(model, rng);
    const Values draw = draw_at(model, state);
    std::ostringstream json;
    json.precision(17);
    for (const SizedVariable& variable : model.outputs()) {
      write_json(json << (variable.offset == 0 ? "{\"" : ", \"") << variable.name << "\": ", variable,
                 &draw[variable.offset]);
    }
    Values found(state.size());
    Evaluator(model).initialise(data_set(json.str() + "}"), found);
    EXPECT_THAT(found, Pointwise(DoubleNear(1e-9), state));
  }
}

TEST(Transforms, RefuseStartValuesAndSizesThatBreakTheType) {
  const Model model = every_type().load(R"({"n": 2})");
  Values state(model.state_size());
  for (const auto& row : std::vector<std::pair<std::string, std::string>>{
           {R"("p": [[0.5, 0.5], [0.5, 0.6]])", "p[2] must sum to 1, but it sums to 1.1"},
           {R"("p": [[-1, 2], [0.5, 0.5]])", "p[1] must have no negative entry"},
           {R"("p": [[0.5, 0.5], [0, 1]])", "p[2] lies on a bound"},
           {R"("z": [1, -0.9])", "z must sum to 0"},
           {R"("Z": [[1, 1], [-1, -1], [0, 0]])", "row 1 sums to 2"},
           {R"("R": [[0.5, 0.5], [0.5, 0.4]])", "row 2 sums to 0.9"},
           {R"("C": [[0.5, 0.5], [0.5, 0.4]])", "column 2 sums to 0.9"},
           {R"("L": [[1, 0], [0.5, 0.5]])", "row 2 has length 0.707"},
           {R"("K": [[1, 0], [0, 2]])", "ones on its diagonal"},
           {R"("K": [[1, 2], [2, 1]])", "positive definite"},
           {R"("G": [[1, 1], [0, 1]])", "lower triangular"},
           {R"("G": [[1, 0], [0, 0]])", "positive diagonal"},
           {R"("a": 2, "b": 3)", "b is 3, but must be at most 2"},
           {R"("a": null)", "a is missing"}}) {
    EXPECT_THAT(error_of([&] { Evaluator(model).initialise(data_set("{" + row.first + "}"), state); }),
                HasSubstr(row.second));
  }
  EXPECT_THAT(error_of([] { return every_type().load(R"({"n": 0})"); }),
              HasSubstr("'p' would have size 2 x 0, but its type needs"));
  EXPECT_THAT(error_of([] { return every_type().load(R"({"n": 1})"); }),
              HasSubstr("no more columns than rows"));
  EXPECT_EQ(model.entry_name(13), "coordinate 1 of p[2]");
}

TEST(Sizes, ThatNoMemoryCouldHoldAreRefusedBeforeAnyIsTaken) {
  const Compiled compiled("data { int n; } parameters { real x; array[n] int<lower=0, upper=1> z; }");
  EXPECT_THAT(error_of([&] { return compiled.load(R"({"n": 2000000000})"); }),
              HasSubstr("brings a draw to 2000000001, but a draw holds at most 100000000"));
}

TEST(Transforms, CheckComputedValues) {
  const Compiled compiled(R"(
      parameters { vector[9] x; }
      transformed parameters {
        vector<upper=0>[2] a = [0, x[1]]'; array[1] simplex[2] p = {[1, x[2]]'}; sum_to_zero_vector[1] z = x[3:3];
        sum_to_zero_matrix[1, 2] Z = [[x[4], -x[4]]]; row_stochastic_matrix[1, 2] R = [[1, x[5]]];
        column_stochastic_matrix[1, 1] C = [[1 + x[6]]]; cholesky_factor_corr[1] L = [[1 + x[7]]];
        corr_matrix[2] K = [[1, x[8]], [x[8], 1]]; cholesky_factor_cov[2] G = [[1, x[9]], [0, 1]];
      })");
  const Model model = compiled.load();
  const std::vector<std::string> causes{"a[2] is 2, but must be at most 0",
                                        "an element of p is not a simplex",
                                        "z sums to 2",
                                        "column 1 of Z sums to 2",
                                        "R is not stochastic: row 1",
                                        "C is not stochastic: column 1",
                                        "L is not the factor",
                                        "K is not positive definite",
                                        "G is not a Cholesky factor"};
  Evaluator evaluator(model);
  EXPECT_EQ(evaluator.log_density(Values(9)), 0);
  for (std::size_t i = 0; i < causes.size(); ++i) {
    Values state(9);
    state[i] = 2;
    EXPECT_EQ(evaluator.log_density(state), -infinity);
    EXPECT_THAT(evaluator.why_not_finite(state), HasSubstr(causes[i]));
  }
}

TEST(Tuples, AreReadAndWrittenByMember) {
  const Compiled compiled(R"(
      data { array[2] tuple(int<lower=0>, tuple(real, vector[2])) d; }
      parameters { tuple(real<lower=d[2].1>, simplex[2]) p; }
      generated quantities { array[2] tuple(real, vector[2]) g = {d[2].2, p}; })");
  const auto load = [&](const std::string& second) {
    return compiled.load(R"({"d": [{"1": 1, "2": {"1": 2, "2": [3, 4]}}, )" + second + "]}");
  };
  const Model model = load(R"({"2": {"1": 6, "2": [7, 8]}, "1": 5})");
  const runtime::DataSet start = data_set(R"({"p": {"1": 9, "2": [0.25, 0.75]}})");
  Values state(2);
  Evaluator(model).initialise(start, state);
  EXPECT_THAT(model.start_value_warnings(start), testing::IsEmpty());
  EXPECT_THAT(draw_at(model, state),
              Pointwise(DoubleNear(1e-14), Values{9, 0.25, 0.75, 6, 9, 7, 8, 0.25, 0.75}));
  EXPECT_EQ(model.outputs().back().entry_name(2), "g[2]:2[1]");
  EXPECT_THAT(error_of([&] { load(R"({"1": -5, "2": {"1": 6, "2": [7, 8]}})"); }),
              HasSubstr("d[2]:1 is -5, but must be at least 0"));
  EXPECT_THAT(error_of([&] { load(R"({"1": 5, "2": {"1": 6}})"); }),
              HasSubstr("d[]:2:2 must be given once in each tuple"));
}

TEST(Integers, AreCoordinatesOfTheirOwn) {
  const Compiled compiled(R"(
      data { int n; }
      parameters { simplex[2] p; array[2] int<lower={1, 2}, upper=n> z; int<lower=0, upper=z[1]> m; int any; }
      model { target += sum([10, 20, 30][m + 1:z[2]]) + any; })");
  const Model model = compiled.load(R"({"n": 3})");
  constexpr int most = std::numeric_limits<int>::max();
  EXPECT_THAT(model.euclidean_coordinates(), ElementsAre(0));
  using testing::FieldsAre;
  EXPECT_THAT(model.integer_coordinates(), ElementsAre(FieldsAre(1, 1, 3), FieldsAre(2, 2, 3),
                                                       FieldsAre(3, 0, most), FieldsAre(4, -most - 1, most)));
  Evaluator evaluator(model);
  EXPECT_DOUBLE_EQ(evaluator.log_density(Values{0, 1, 3, 1, -7}), std::log(0.25) + 43);
  EXPECT_EQ(evaluator.log_density(Values{0, 1, 4, 1, 0}), -infinity);
  EXPECT_THAT(evaluator.why_not_finite(Values{0, 1, 3, 2, 0}), HasSubstr("m is 2, but must be at most 1"));
  Values state(5);
  evaluator.initialise(data_set(R"({"z": [2, 3], "m": 2})"), state);
  EXPECT_THAT(draw_at(model, state), ElementsAre(0.5, 0.5, 2, 3, 2, 0));
  EXPECT_THAT(error_of([&] { return compiled.load(R"({"n": 1})"); }), HasSubstr("z[2] can have no value"));
}

TEST(MissingData, AreCoordinatesWhereTheFileLacksThem) {
  const Compiled compiled(R"(
      data {
        missing matrix<lower=1>[2, 2] Y; missing array[2] int<lower=0, upper={5, 6}> k; missing real x;
        missing array[2] simplex[2] p; missing array[2] unit_vector[2] u;
      }
      parameters { real<lower=x> a; })");
  const auto load = [&](const std::string& y, const std::string& p) {
    return compiled.load(R"({"k": [4, null], "x": "NA", "u": [[1, 0], [null, null]], "Y": )" + y +
                         ", \"p\": " + p + "}");
  };
  const Model model = load("[[2, null], [null, 3]]", "[[null, null], [0.25, 0.75]]");
  const Values state{0, std::log(4), 6, -2, 0, 0, 1, 0};
  EXPECT_THAT(draw_at(model, state), Pointwise(DoubleNear(1e-14), Values{2, 2, 5, 3, 4, 6, -2, 0.5, 0.5, 0.25,
                                                                         0.75, 1, 0, 0, 1, -1}));
  EXPECT_NEAR(Evaluator(model).log_density(state), std::log(4) + std::log(0.25), 1e-14);
  EXPECT_THAT(model.euclidean_coordinates(), ElementsAre(0, 1, 3, 4, 7));
  EXPECT_THAT(model.integer_coordinates(), ElementsAre(testing::FieldsAre(2, 0, 6)));
  EXPECT_THAT(model.manifold_parts(),
              ElementsAre(testing::FieldsAre("u[2]", Constraint::UnitVector, 5, 2, 1)));
  EXPECT_EQ(model.entry_name(1), "Y[1,2]");
  EXPECT_EQ(model.draw_position(6), 14);
  EXPECT_THAT(error_of([&] { load("[[0, null], [1, 1]]", "[[1, 0], [1, 0]]"); }),
              HasSubstr("Y[1,1] is 0, but must be at least 1"));
  EXPECT_THAT(error_of([&] { load("[[1, 1], [1, 1]]", "[[1, 0], [1, null]]"); }),
              HasSubstr("p[2] is missing in part"));
}

}  // namespace
}  // namespace gssm::test
