#include <gmock/gmock.h>

#include <cstdlib>

#include "runtime/sampler/start.hpp"
#include "runtime/sampler/sweeper.hpp"
#include "tests/lib/allocations.hpp"
#include "tests/runtime/plan/random_program.hpp"
#include "tests/runtime/plan/traced.hpp"

namespace gssm::test {
namespace {

using runtime::Level;
using runtime::Sweeper;

std::unique_ptr<Sweeper> sweeper_of(const Traced& traced, runtime::Plan plan,
                                    const runtime::SweepSettings& settings) {
  Rng rng(1);
  runtime::Evaluator evaluator(traced.model);
  const std::vector<double> start = runtime::find_start(traced.model, evaluator, nullptr, rng);
  return std::make_unique<Sweeper>(traced.model, std::make_shared<runtime::Plan>(std::move(plan)), start,
                                   settings, rng);
}

/// GSSM_RANDOM_PROGRAMS asks for more.
int program_count() {
  const char* wanted = std::getenv("GSSM_RANDOM_PROGRAMS");
  return wanted != nullptr ? std::atoi(wanted) : 20;
}

class RandomProgram : public ::testing::TestWithParam<int> {};

TEST_P(RandomProgram, HasTheSameDensityAtEveryLevel) {
  const std::string text = random_program(GetParam());
  SCOPED_TRACE(text);
  const Traced traced(text);
  ASSERT_EQ(traced.planner.limitation(), "");
  const auto check = [&](runtime::Plan plan, const char* name) {
    std::unique_ptr<Sweeper> sweeper = sweeper_of(traced, std::move(plan), {.verify = true});
    for (int sweep = 0; sweep < 40; ++sweep) {
      sweeper->sweep();
      // Seldom, since this refreshes the cached nodes and would hide a stale one.
      if (sweep % 10 == 9) sweeper->compare_with_whole(1e-7);
    }
    EXPECT_EQ(sweeper->take_discrepancy().value_or(""), "") << name;
    return sweeper;
  };
  check(traced.planner.plan(Level::Changing), "changing terms");
  const std::unique_ptr<Sweeper> collapsed = check(traced.planner.plan(), "collapsed");
  check(traced.planner.plan(Level::Collapsed, collapsed->inputs()), "collapsed around a point");
  check(runtime::Planner(traced.model, traced.terms(Compiledness::WhereCheaper)).plan(), "partly compiled");

  runtime::Evaluator evaluator(traced.model);
  for (const std::vector<runtime::Signed>& symmetry : collapsed->plan().symmetries) {
    std::vector<double> state(collapsed->state().begin(), collapsed->state().end());
    for (const runtime::Signed& inputs : symmetry) {
      for (int i = 0; i < inputs.count; ++i) state[inputs.first + i] *= -1;
    }
    EXPECT_NEAR(evaluator.log_density(state), collapsed->log_density(), 1e-7);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomProgram, ::testing::Range(0, program_count()));

constexpr const char* two_triangles = R"(
  parameters { matrix[3, 5] z; cholesky_factor_corr[3] L; vector<lower=0>[3] tau; vector[3] mu; vector[9] u; }
  transformed parameters {
    matrix[3, 5] beta = rep_matrix(mu, 5) + diag_pre_multiply(tau, L) * z;
    vector<upper=4>[9] h = tau[1] * u;
    for (t in 2:9) h[t] += tanh(beta[1, 1]) * h[t - 1];
  }
  model {
    to_vector(z) ~ std_normal();
    u ~ student_t(4, 0, 1);
    tau ~ lognormal(0, 0.5);
    mu ~ std_normal();
    target += -sum(square(beta - 1)) - sum(log1p_exp(beta)) + sum(h - exp(h));
  })";

TEST(Sweeper, MovesInCentredCoordinatesWithTheSameDensity) {
  const Traced traced(two_triangles);
  ASSERT_THAT(traced.explain(), ::testing::HasSubstr(", centred"));
  const auto check = [&](runtime::Plan plan) {
    std::unique_ptr<Sweeper> sweeper = sweeper_of(traced, std::move(plan), {.verify = true});
    for (int sweep = 0; sweep < 60; ++sweep) {
      sweeper->sweep();
      if (sweep % 10 == 9) sweeper->compare_with_whole(1e-7);
    }
    EXPECT_EQ(sweeper->take_discrepancy().value_or(""), "");
    EXPECT_GE(sweeper->costs().back().moves, 50U);
    return sweeper;
  };
  const std::unique_ptr<Sweeper> changing = check(traced.planner.plan(Level::Changing));
  check(traced.planner.plan(Level::Collapsed, changing->inputs()));
}

constexpr const char* many_blocks = R"(
  parameters {
    array[30] stiefel[6, 2] X;
    vector[300] effect;
    vector[3] beta;
    real<lower=0> tau;
    spd[3] S;
    array[5] int<lower=1, upper=3> z;
  }
  model {
    tau ~ lognormal(0, 1);
    beta ~ multi_normal(rep_vector(0, 3), S);
    S ~ wishart(6, identity_matrix(3));
    effect ~ normal(beta[1], tau);
    for (j in 1:300) (j % 2) ~ bernoulli_logit(effect[j]);
    for (j in 1:30) target += tau * X[j][1, 1] + sin(X[j][2, 2]);
    target += sum(sin(beta[z]));
  })";

TEST(Sweeper, GivesTheSameStatesOnAnyNumberOfThreads) {
  const Traced traced(many_blocks);
  const runtime::Plan plan = traced.planner.plan();
  ASSERT_GT(std::ranges::count(plan.blocks, true, &runtime::BlockPlan::joins_previous), 300);
  const auto one = sweeper_of(traced, plan, {.threads = 1});
  const auto three = sweeper_of(traced, plan, {.threads = 3});
  ASSERT_EQ(three->threads(), 3);
  for (int sweep = 0; sweep < 100; ++sweep) {
    const runtime::Tuning tuning{sweep % 16, 16, true};
    one->sweep(sweep < 48 ? &tuning : nullptr);
    three->sweep(sweep < 48 ? &tuning : nullptr);
    ASSERT_TRUE(std::ranges::equal(one->state(), three->state())) << sweep;
  }
}

TEST(Sweeper, AllocatesNothingOnceItHasRun) {
  const Traced traced(many_blocks);
  for (const Level level : {Level::Whole, Level::Collapsed}) {
    const auto sweeper = sweeper_of(traced, traced.planner.plan(level), {});
    sweeper->sweep();
    const long before = testing::allocations();
    for (int sweep = 0; sweep < 70; ++sweep) sweeper->sweep();
    EXPECT_EQ(testing::allocations(), before);
  }
}

TEST(Sweeper, NoticesAPlanThatIsNotTheModel) {
  const Traced traced("parameters { real x; } model { x ~ normal(1, 2); }");
  runtime::ModelTerms terms = traced.terms(Compiledness::Never);
  terms.graph.value().nodes.back().polynomial.back().coefficient *= 1.01;
  const runtime::Plan wrong = runtime::Planner(traced.model, std::move(terms)).plan();

  const auto verifying = sweeper_of(traced, wrong, {.verify = true});
  verifying->sweep();
  EXPECT_THAT(verifying->take_discrepancy().value_or(""), ::testing::HasSubstr("a move of x"));
  const auto audited = sweeper_of(traced, wrong, {});
  audited->compare_with_whole(1e-5);
  EXPECT_THAT(audited->take_discrepancy().value_or(""), ::testing::HasSubstr("its terms add up to"));
}

}  // namespace
}  // namespace gssm::test
