// `gssc fit` on models whose estimates have closed forms.

#include <cmath>
#include <map>
#include <sstream>

#include "runtime/data/data_set.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/io/split.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Not;
using testing::Pointwise;
using Numbers = std::vector<double>;

class Fit : public ScratchTest {
 protected:
  static Outcome fit(const std::string& model, const std::string& flags) {
    runtime::write_file("model.gssm", model);
    std::vector<std::string> words{"fit", "model.gssm", "--seed", "1", "--output", "out", "--overwrite"};
    for (const std::string_view word : runtime::split(flags, ' ')) words.emplace_back(word);
    return gssc(words);
  }

  static Numbers estimate(const std::string& name) {
    runtime::DataSet values;
    values.add_json(runtime::read_text("out/estimates.json"), "estimates.json");
    return values.at(name).numbers;
  }

  /// Holds printed entries to their exact values, within four of their printed errors, which must be small.
  static void expect_within_errors(const Outcome& outcome, const std::map<std::string, double>& exact,
                                   double largest_error) {
    ASSERT_THAT(outcome, Succeeds());
    EXPECT_THAT(outcome.messages, Not(HasSubstr("warning")));
    for (const auto& [name, value] : exact) {
      std::istringstream row(outcome.output.substr(outcome.output.find('\n' + name + ' ') + name.size() + 1));
      double found = 0;
      double error = 0;
      ASSERT_TRUE(row >> found >> error) << name << '\n' << outcome.output;
      EXPECT_NEAR(found, value, 4 * error) << name;
      EXPECT_LT(error, largest_error) << name;
    }
  }
};

TEST_F(Fit, FindsTheModeOfEveryTypeWithNoJacobian) {
  const std::string model = R"(
    transformed data {
      array[4] vector[2] Y = {[3, 4]', [-1, 0]', [2, 1]', [0, 3]'};
      matrix[3, 3] C = [[0, -3, 0], [2, 0, 0], [0, 0, -1]];
    }
    parameters {
      vector[2] mu; spd[2] Sigma; real far; real<lower=0> tiny; real<lower=0, upper=1> p; simplex[3] share;
      unit_vector[3] u; stiefel[3, 2] X; stiefel[3, 3] Q; rotation[3] R; grassmann[3, 1] W; real raw;
    }
    transformed parameters { real rate = exp(raw); jacobian += raw; }
    model {
      Y ~ multi_normal(mu, Sigma);
      {1e6 - 3, 1e6 + 5} ~ normal(far, 1e3);
      {-3e-6, 3e-6} ~ normal(0, tiny);
      3 ~ binomial(10, p);
      {1, 3, 4} ~ multinomial(share);
      target += [2, -1, 2] * u + sum(C[:, 1:2] .* X) + sum(C .* Q) + sum(C .* R);
      W ~ matrix_bingham([[1, 0, 0], [0, 3, 0], [0, 0, 2]]);
      {2, 6} ~ poisson(rate);
    })";
  const std::map<std::string, Numbers> exact{{"mu", {1, 2}},
                                             {"Sigma", {2.5, 1.5, 1.5, 2.5}},
                                             {"p", {0.3}},
                                             {"share", {0.125, 0.375, 0.5}},
                                             {"u", {2.0 / 3, -1.0 / 3, 2.0 / 3}},
                                             {"X", {0, -1, 1, 0, 0, 0}},
                                             {"R", {0, -1, 0, 1, 0, 0, 0, 0, 1}},
                                             {"raw", {std::log(4)}}};
  for (const char* flags : {"--starts=8", "--no-optimise"}) {
    SCOPED_TRACE(flags);
    const Outcome outcome =
        fit(model, "--estimate mu,Sigma,far,tiny,p,share,u,X,Q,R,W,raw " + std::string(flags));
    ASSERT_THAT(outcome, Succeeds());
    EXPECT_THAT(outcome.output, HasSubstr("The mode"));
    for (const auto& [name, values] : exact)
      EXPECT_THAT(estimate(name), Pointwise(DoubleNear(1e-4), values)) << name;
    EXPECT_THAT(estimate("Q"), Pointwise(DoubleNear(1e-4), Numbers{0, -1, 0, 1, 0, 0, 0, 0, -1}));
    EXPECT_NEAR(estimate("far")[0], 1e6 + 1, 0.1);
    EXPECT_NEAR(estimate("tiny")[0], 3e-6, 1e-10);
    EXPECT_NEAR(std::abs(estimate("W")[1]), 1, 1e-8);
  }
}

TEST_F(Fit, EstimatesTuplesAndReadsThemBack) {
  const std::string model = R"(
    parameters { tuple(real, real<lower=0>) t; array[2] tuple(real, real) a; }
    model { {1, 5} ~ normal(t.1, t.2); for (i in 1:2) { a[i].1 ~ normal(i, 1); a[i].2 ~ normal(-i, 1); } })";
  ASSERT_THAT(fit(model, "--estimate t,a"), Succeeds());
  EXPECT_NEAR(estimate("t:1")[0], 3, 1e-4);
  EXPECT_NEAR(estimate("t:2")[0], 2, 1e-4);
  EXPECT_THAT(estimate("a[]:2"), Pointwise(DoubleNear(1e-4), Numbers{-1, -2}));

  std::filesystem::rename("out/estimates.json", "start.json");
  const Outcome again = fit(model, "--estimate t,a --init start.json");
  EXPECT_THAT(again.output, HasSubstr("The mode from 1 start,"));
  EXPECT_THAT(again.messages, Not(HasSubstr("warning")));
  EXPECT_THAT(fit(model, "--estimate t.1"), Fails(2, "only whole variables can be estimated"));
}

TEST_F(Fit, SaysThatABinghamNormaliserIsBeyondItsLimit) {
  const std::string model = R"(
    transformed data { matrix[24, 8] X = identity_matrix(24)[:, 1:8]; }
    parameters { real scale; }
    model { X ~ matrix_bingham(scale * diag_matrix(linspaced_vector(24, 1, 24))); })";
  EXPECT_THAT(fit(model, "--estimate scale"), Fails(1, "A has too many distinct eigenvalues"));
}

// In a balanced layout sigma² is the mean square within groups, 2, and tau² + sigma² / 2 the variance of
// their means, 5.
constexpr const char* random_effects = R"(
  data { real centre; }
  transformed data {
    array[40] vector[2] y;
    for (j in 1:40) y[j] = centre + 2 * (j % 4) - 3 + [-1, 1]';
  }
  parameters { real mu; real<lower=0> tau; real<lower=0> sigma; vector[40] effect; }
  model {
    effect ~ normal(mu, tau);
    for (j in 1:40) y[j] ~ normal(effect[j], sigma);
  })";

TEST_F(Fit, AveragesSufficientStatisticsOrElseDraws) {
  const std::map<std::string, double> exact{{"mu", 7}, {"tau", 2}, {"sigma", std::sqrt(2)}};
  const std::string flags = "--estimate mu,tau,sigma --set centre=7 --iterations 2000";
  const Outcome averaged = fit(random_effects, flags);
  expect_within_errors(averaged, exact, 0.01);
  EXPECT_THAT(averaged.output, HasSubstr("4000 iterations of MCMC-SAEM"));
  const Outcome drawn = fit(random_effects, flags + " --no-optimise");
  expect_within_errors(drawn, exact, 0.015);
  EXPECT_THAT(drawn.output, HasSubstr("Monte Carlo EM"));
}

TEST_F(Fit, LosesNoDigitsFarFromZero) {
  expect_within_errors(fit(random_effects, "--estimate mu,tau,sigma --set centre=1e9"),
                       {{"tau", 2}, {"sigma", std::sqrt(2)}}, 0.03);
  EXPECT_NEAR(estimate("mu")[0], 1e9, 0.05);
}

TEST_F(Fit, EstimatesMatricesAndSharesOfHiddenVariables) {
  // Sigma + I is the second moment of Y. The marks are 1 with probability 0.1 + 0.8 share[2], which is 0.3.
  // The readings have mean direction (0.6, 0.8).
  const Outcome outcome = fit(R"(
    transformed data { array[4] vector[2] Y = {[4, 4]', [-4, -4]', [2, -2]', [-2, 2]'}; }
    parameters {
      spd[2] Sigma; array[40] vector[2] z; simplex[2] share; array[50] int<lower=1, upper=2> label;
      unit_vector[2] u; array[10] vector[2] x;
    }
    model {
      z ~ multi_normal([0, 0]', Sigma);
      for (i in 1:40) Y[i % 4 + 1] ~ normal(z[i], 1);
      label ~ categorical(share);
      for (i in 1:50) (i <= 15) ~ bernoulli({0.1, 0.9}[label[i]]);
      for (i in 1:10) { x[i] ~ normal(5 * u, 1); [3, 4]' ~ normal(x[i], 1); }
    })",
                              "--estimate Sigma,share,u --iterations 2000");
  expect_within_errors(outcome, {{"Sigma[1,1]", 9}, {"Sigma[2,1]", 6}, {"Sigma[2,2]", 9}}, 0.04);
  expect_within_errors(outcome, {{"share[2]", 0.25}, {"u[1]", 0.6}}, 0.003);
  EXPECT_THAT(outcome.output, HasSubstr("MCMC-SAEM"));
}

TEST_F(Fit, KeepsDrawsForTermsWithNoStatistics) {
  // The chance of a 1 is Phi(mu / sqrt(2)), and 0.8416212 is the normal quantile of 0.8.
  const Outcome outcome = fit(R"(
    parameters { real mu; vector[50] z; }
    model {
      z ~ std_normal();
      for (i in 1:50) (i <= 40) ~ bernoulli(Phi(mu + z[i]));
    })",
                              "--estimate mu --iterations 1000");
  expect_within_errors(outcome, {{"mu", 0.8416212 * std::sqrt(2)}}, 0.012);
  EXPECT_THAT(outcome.output, HasSubstr("Monte Carlo EM"));
}

TEST_F(Fit, WritesTheSameFilesOnAnyNumberOfThreadsAndReadsThemBack) {
  const std::string flags = "--estimate mu,tau,sigma --set centre=7 --iterations 16 --threads ";
  ASSERT_THAT(fit(random_effects, flags + "1"), Succeeds());
  const std::string trace = runtime::read_text("out/trace.csv");
  ASSERT_THAT(fit(random_effects, flags + "3"), Succeeds());
  EXPECT_EQ(runtime::read_text("out/trace.csv"), trace);
  EXPECT_THAT(trace, HasSubstr("\n32,0.189"));

  // Every key and column of the stored sample is still written, and its estimates are still read.
  const std::string sample = GSSM_SOURCE_DIR "/tests/tools/fit_format_1/";
  const std::string sample_trace = runtime::read_text(sample + "trace.csv");
  for (const std::string_view line : runtime::split(sample_trace, '\n')) {
    if (line.starts_with('#') || line.starts_with("iteration__")) {
      EXPECT_THAT(trace, HasSubstr(std::string(line.substr(0, line.find('=')))));
    }
  }
  EXPECT_THAT(trace, HasSubstr("# format_version = 1\n"));
  runtime::write_file("uses.gssm", "data { real mu; real<lower=0> tau; }");
  for (const std::string& file : {sample + "estimates.json", std::string("out/estimates.json")}) {
    EXPECT_THAT(gssc({"check", "uses.gssm", "--data", file}), Succeeds());
    EXPECT_THAT(gssc({"run", "model.gssm", "--set", "centre=7", "--init", file, "--draws", "10"}),
                Succeeds());
  }
  EXPECT_THAT(gssc({"fit", "model.gssm", "--estimate", "mu", "--output", "out"}), Fails(1, "--overwrite"));
}

TEST_F(Fit, WarnsOfMaximaThatAreNone) {
  const std::string model = R"(
    parameters { real<lower=0> bounded; real edged; vector[20] z; }
    model {
      target += -bounded;
      z ~ uniform(0, edged);
      rep_vector(1, 20) ~ normal(z, 1);
    })";
  const Outcome outcome = fit(model, "--estimate bounded,edged --iterations 16");
  EXPECT_THAT(outcome.messages, HasSubstr("does not fall on both sides of bounded"));
  EXPECT_THAT(outcome.messages, HasSubstr("edged, or of one that shares its terms, lies on an edge"));
  EXPECT_THAT(fit("parameters { real x; } model { target += x; }", "--estimate x").messages,
              testing::AnyOf(HasSubstr("no maximum"), HasSubstr("there may be none")));
}

TEST_F(Fit, RefusesWhatCannotBeEstimated) {
  const std::string model = R"(
    parameters { real top; real<upper=top> below; int<lower=0, upper=1> flag; }
    transformed parameters { real gap = top - below; }
    model { {top, below} ~ std_normal(); })";
  EXPECT_THAT(fit(model, "--estimate tops"), Fails(2, "did you mean 'top'"));
  EXPECT_THAT(fit(model, "--estimate flag"), Fails(2, "integers"));
  EXPECT_THAT(fit(model, "--estimate gap"), Fails(2, "not declared in 'parameters'"));
  EXPECT_THAT(fit(model, "--estimate below"), Fails(1, "depends on a sampled variable"));
  EXPECT_THAT(fit(model, "--starts 2"), Fails(2, "--estimate"));
  EXPECT_FALSE(std::filesystem::exists("out"));
}

}  // namespace
}  // namespace gssm::test
