#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <numeric>

#include "runtime/io/text_file.hpp"
#include "tests/runtime/plan/traced.hpp"

namespace gssm::test {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::Pointwise;

template <class Moves>
const Moves& moves_of(const runtime::Plan& plan, const std::string& name) {
  const auto block = std::ranges::find(plan.blocks, name, &runtime::BlockPlan::name);
  if (block == plan.blocks.end()) throw std::out_of_range("there is no block " + name);
  return std::get<Moves>(block->moves);
}

double sweep_cost(const runtime::Plan& plan) {
  double cost = 0;
  for (const runtime::BlockPlan& block : plan.blocks) cost += block.cost;
  return cost;
}

TEST(Plan, IsTheSameForEverySpellingOfAQuadraticForm) {
  const Traced traced(R"(
    transformed data {
      matrix[5, 4] Y;
      for (i in 1:5) for (j in 1:4) Y[i, j] = sin(i * j + i);
      matrix[4, 4] S = crossprod(Y);
    }
    parameters { array[7] unit_vector[4] w; }
    model {
      target += quad_form(S, w[1]);
      target += w[2]' * S * w[2];
      target += trace(S * (w[3] * w[3]'));
      for (i in 1:4) for (j in 1:4) target += w[4][i] * S[i, j] * w[4][j];
      target += dot_self(Y * w[5]);
      for (n in 1:5) target += square(dot_product(Y[n], w[6]));
      target += sum(S .* tcrossprod(to_matrix(w[7])));
    })");
  const runtime::Plan plan = traced.planner.plan();
  const auto matrix_of = [&](int i) {
    const auto& frame = moves_of<runtime::FramePlan>(plan, fmt::format("w[{}]", i));
    EXPECT_TRUE(frame.residual.is_empty()) << i;
    EXPECT_FALSE(frame.form.has_linear) << i;
    EXPECT_EQ(frame.form.matrices.size(), 1U) << i;
    return frame.form.matrices.at(0);
  };
  for (int i = 2; i <= 7; ++i) EXPECT_THAT(matrix_of(i), Pointwise(DoubleNear(1e-12), matrix_of(1))) << i;
}

TEST(Plan, CostsTheSameWithTenTimesTheObservations) {
  const std::string text = R"(
    data { int N; }
    transformed data {
      array[N] vector[3] Y;
      matrix[N, 3] X;
      vector[N] y;
      for (n in 1:N) {
        y[n] = cos(n);
        for (d in 1:3) { Y[n, d] = sin(n * d); X[n, d] = sin(n * d + 1); }
      }
    }
    parameters { vector[3] mu; spd[3] Sigma; vector[3] beta; real<lower=0> sigma; }
    transformed parameters { vector[N] predicted = X * beta; }
    model {
      Y ~ multi_normal(mu, Sigma);
      for (n in 1:N) y[n] ~ normal(predicted[n], sigma);
    })";
  const runtime::Plan small = Traced(text, R"({"N": 50})").planner.plan();
  const runtime::Plan large = Traced(text, R"({"N": 500})").planner.plan();
  EXPECT_EQ(large.node_count, small.node_count);
  EXPECT_EQ(sweep_cost(large), sweep_cost(small));
  EXPECT_TRUE(moves_of<runtime::SpdPlan>(large, "Sigma").residual.is_empty());
}

TEST(Plan, MakesQuarticTermsAFormByOrthonormality) {
  const Traced traced(R"(
    transformed data {
      matrix[6, 6] A;
      for (i in 1:6) for (j in 1:6) A[i, j] = sin(i * j) + i;
    }
    parameters { stiefel[6, 2] G; vector[2] kappa; stiefel[6, 2] U; stiefel[6, 2] V; vector[2] d; }
    model {
      target += -sum(square(A - diag_post_multiply(G, kappa) * G'));
      to_vector(A) ~ normal(to_vector(diag_post_multiply(U, d) * V'), 2);
    })");
  const runtime::Plan plan = traced.planner.plan();
  for (const char* name : {"G", "U", "V"})
    EXPECT_TRUE(moves_of<runtime::FramePlan>(plan, name).residual.is_empty()) << name;
  EXPECT_EQ(moves_of<runtime::FramePlan>(plan, "G").form.matrices.size(), 1U);
  EXPECT_EQ(moves_of<runtime::FramePlan>(plan, "U").moves, runtime::FrameMoves::Meridians);
  // Each column of G alone, and for each d its two columns in three ways, of which two are independent.
  EXPECT_EQ(plan.symmetries.size(), 2U + 2 * 2);
}

TEST(Plan, DoesNotTakeADeterminantForAConstant) {
  const Traced traced(
      "parameters { stiefel[2, 2] X; } model { target += X[1, 1] * X[2, 2] - X[1, 2] * X[2, 1]; }");
  EXPECT_FALSE(moves_of<runtime::FramePlan>(traced.planner.plan(), "X").residual.is_empty());
  EXPECT_THAT(traced.explain(), HasSubstr("X[:,1] with X[:,2]"));
}

TEST(Plan, KeepsAFormBesideOtherTermsAndNamesTheirLine) {
  const Traced traced(R"(parameters { unit_vector[3] u; }
    model {
      target += 3 * u[1];
      target += -log1p_exp(u[2]);
    })");
  EXPECT_THAT(traced.explain(), HasSubstr("2, collapsed to a linear form; the rest at 1"));
  EXPECT_THAT(traced.explain(), HasSubstr("line 4: log1p_exp is not a polynomial"));
  EXPECT_THAT(traced.explain(), Not(HasSubstr("line 3")));
}

TEST(Plan, GivesEachLabelAndEachEffectOnlyItsOwnTerms) {
  const std::string text = R"(
    functions { real tilted_lpmf(int y, real eta) { return bernoulli_logit_lpmf(y | eta / 2); } }
    data { int N; }
    parameters { array[N] int<lower=1, upper=3> z; vector[3] centre; vector[N] effect; }
    transformed parameters { vector[N] eta = centre[z] + effect; }
    model {
      centre ~ std_normal();
      effect ~ std_normal();
      for (n in 1:N) (n % 2) ~ tilted(eta[n]);
    })";
  const runtime::Plan small = Traced(text, R"({"N": 200})").planner.plan();
  const runtime::Plan large = Traced(text, R"({"N": 2000})").planner.plan();
  const auto label_cost = [](const runtime::Plan& plan) {
    return moves_of<runtime::IntegerPlan>(plan, "z[7]").residual.restriction.value().evaluation_cost;
  };
  EXPECT_EQ(label_cost(large), label_cost(small));
  EXPECT_LE(sweep_cost(large), 10.5 * sweep_cost(small));
  EXPECT_TRUE(large.blocks[1].joins_previous);
}

TEST(Plan, SaysWhyAModelIsNotTraced) {
  const Traced traced("parameters { real x; } model { real y = x; while (y > 1) y /= 2; y ~ std_normal(); }");
  EXPECT_THAT(traced.explain(), HasSubstr("because the length of a while loop depends on a parameter"));
  EXPECT_THAT(traced.explain(), HasSubstr("level: 0"));
}

TEST(Plan, ReachesTheMovesThatEachCaseIsMeantToTest) {
  for (const auto& entry : std::filesystem::directory_iterator(GSSM_SOURCE_DIR "/tests/cases/moves")) {
    const std::string text = runtime::read_text(entry.path());
    const std::string directive = "// plan: ";
    ASSERT_THAT(text, HasSubstr(directive)) << entry.path();
    const std::size_t first = text.find(directive) + directive.size();
    EXPECT_THAT(Traced(text, "{}", Compiledness::WhereCheaper).explain(),
                HasSubstr(text.substr(first, text.find('\n', first) - first)))
        << entry.path();
  }
}

TEST(Sums, AgreeWithTheirPolynomialsInEveryKindOfRun) {
  Rng rng(1);
  std::vector<double> values(200);
  rng.fill_normal(values);
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<terms::Polynomial> rows(1 + rng.below(40));
    const auto length = static_cast<int>(rng.below(40));
    const auto degree = static_cast<int>(rng.below(6));
    const std::uint64_t pattern = rng();
    const bool is_uniform = rng.coin();
    std::vector<double> expected(rows.size());
    std::vector<double> magnitudes(rows.size());
    for (int row = 0; row < std::ssize(rows); ++row) {
      for (int i = 0; i < length; ++i) {
        terms::Monomial& monomial = rows[row].emplace_back(terms::Monomial{is_uniform ? 1.5 : rng.normal()});
        double product = monomial.coefficient;
        for (int f = 0; f < degree; ++f) {
          const std::array choices{f, row + f, i + f, static_cast<int>(rng.below(values.size()))};
          monomial.factors.push_back(choices[(pattern >> (2 * f)) % 4]);
          product *= values[monomial.factors[f]];
        }
        expected[row] += product;
        magnitudes[row] += std::abs(product);
      }
    }
    std::vector<double> results(rows.size(), 1e9);
    const runtime::Sums sums(rows);
    sums.evaluate(values.data(), results.data());
    ASSERT_THAT(results, Pointwise(DoubleNear(1e-9), expected)) << trial;
    // A row's constants are added up beforehand.
    for (int row = 0; row < std::ssize(rows); ++row) {
      const double magnitude = degree == 0 ? std::abs(expected[row]) : magnitudes[row];
      ASSERT_NEAR(sums.magnitude(values.data(), row), magnitude, 1e-9) << trial;
    }
  }
}

}  // namespace
}  // namespace gssm::test
