// What statements add to the log density.

#include <cmath>
#include <limits>

#include "tests/compiler/lower/compiled.hpp"
#include "tests/scratch.hpp"

namespace gssm::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct DensityRow {
  std::string statements;
  double (*expected)(double x);  ///< Up to a constant.
};

void expect_densities(const std::string& functions, const std::vector<DensityRow>& rows) {
  std::string text = "functions {" + functions + "} data { int which; } parameters { real x; } model {\n";
  for (std::size_t i = 0; i < rows.size(); ++i)
    text += "if (which == " + std::to_string(i) + ") {" + rows[i].statements + "}\n";
  const Compiled compiled(text + "}");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const runtime::Model model = compiled.load("{\"which\": " + std::to_string(i) + "}");
    const auto found = [&](double x) { return runtime::Evaluator(model).log_density(std::vector{x}); };
    for (const double x : {0.25, 1.75}) {
      const double expected = rows[i].expected(x) - rows[i].expected(1);
      if (expected == -infinity) {
        EXPECT_EQ(found(x), expected) << rows[i].statements;
      } else {
        EXPECT_NEAR(found(x) - found(1), expected, 1e-12) << rows[i].statements;
      }
    }
  }
}

/// The normal tail's mass over its density, by the continued fraction that converges at once for large z.
double mills_ratio(double z) {
  double rest = z;
  for (int k = 20; k > 0; --k) rest = z + k / rest;
  return 1 / rest;
}

TEST(Truncation, DividesByTheMassBetweenTheBounds) {
  using std::exp, std::log;
  expect_densities(
      R"(
      real decay_lpdf(real y, real rate) { return log(rate) - rate * y; }
      real decay_lpdf(vector y, real rate) { return sum(log(rate) - rate * y); }
      real decay_lcdf(real y, real rate) { return log1m_exp(-rate * y); }
      real decay_lccdf(real y, real rate) { return -rate * y; }
      real tries_lpmf(int n, real rate) { return log1m_exp(-rate) - rate * n; }
      real tries_lcdf(int n, real rate) { return log1m_exp(-rate * (n + 1)); }
      real tries_lccdf(int n, real rate) { return -rate * (n + 1); }
      real old_log(real y, real rate) { return log(rate) - rate * y; }
      real old_ccdf_log(real y, real rate) { return -rate * y; }
      real charged_lp(real a) { target += a; return a; })",
      {
          {"3 ~ decay(x) T[1, ];", [](double x) { return log(x) - 2 * x; }},
          {"3 ~ decay(x) T[, 4];", [](double x) { return log(x) - 3 * x - log(1 - exp(-4 * x)); }},
          {"3 ~ decay(x) T[1, 4];", [](double x) { return log(x) - 3 * x - log(exp(-x) - exp(-4 * x)); }},
          {"3 ~ decay(x) T[, ];", [](double x) { return log(x) - 3 * x; }},
          {"1.5 ~ decay(2) T[x, ];", [](double x) { return x > 1.5 ? -infinity : 2 * x; }},
          {"x ~ decay(2) T[0.5, 1.5];", [](double x) { return x < 0.5 || x > 1.5 ? -infinity : -2 * x; }},
          {"[2, 3]' ~ decay(x) T[1, ];", [](double x) { return 2 * log(x) - 3 * x; }},
          {"[2, x]' ~ decay(1) T[0.5, ];", [](double x) { return x < 0.5 ? -infinity : -x; }},
          {"3 ~ decay(charged_lp(x)) T[1, ];", [](double x) { return log(x) - x; }},
          {"3 ~ tries(x) T[2, ];", [](double x) { return log(1 - exp(-x)) - x; }},
          {"1 ~ tries(x) T[, 1];", [](double x) { return -log(1 + exp(x)); }},
          {"3 ~ tries(x) T[2, 3];", [](double x) { return -log(1 + exp(x)); }},
          {"3 ~ tries(x) T[3, 3];", [](double) { return 0.0; }},
          {"3 ~ old(x) T[1, ];", [](double x) { return log(x) - 2 * x; }},
          {"{2, 3} ~ exponential([x, 2 * x]) T[1, ];", [](double x) { return 2 * log(x) - 5 * x; }},
          {"2 ~ exponential({x, 2 * x}) T[1, ];", [](double x) { return 2 * log(x) - 3 * x; }},
          {"{1, 2} ~ poisson(x) T[1, ];", [](double x) { return 3 * log(x) - 2 * log(exp(x) - 1); }},
          {"41 ~ normal(x, 1) T[40, 42];",
           [](double x) {
             return -0.5 * (41 - x) * (41 - x) + 0.5 * (40 - x) * (40 - x) - std::log(mills_ratio(40 - x));
           }},
      });
}

TEST(Subroutines, KeepTheTermsThatAParameterAffects) {
  expect_densities(
      R"(
      void climb_lp(real x) { 1 ~ exponential(1); if (x < 1.5) climb_lp(x + 1); }
      void spread_lp(vector v, int m) { if (m > 0) { v ~ normal(0, 1); spread_lp(v, m - 1); } }
      real part_lpdf(array[] real y, int from, int to, real mu) { return normal_lupdf(y | mu, 1); }
      vector decay(real t, vector y, real rate) { return -rate * y; }
      real ramp(real t, real gap, array[] real a, array[] real r, array[] int i) { return a[1] * t; })",
      {
          {"climb_lp(x);", [](double x) { return -std::ceil(1.5 - x); }},
          {"spread_lp(rep_vector(x, 10 + which), 2);", [](double x) { return -11 * x * x; }},
          {"target += reduce_sum(part_lupdf, {0.0, 0.0}, 1, x);", [](double x) { return -x * x; }},
          {"ode_rk45_tol(decay, [1]', 0, {1}, 1e-14, 1e-14, 10000, x)[1, 1] ~ exponential(1);",
           [](double x) { return -std::exp(-x); }},
          {"integrate_1d(ramp, 0, 2, {x}, {0.0}, {0}) ~ exponential(1);", [](double x) { return -2 * x; }},
      });
}

TEST(Jacobian, AddsToTheTarget) {
  const Compiled compiled(R"(
      functions {
        real positive_jacobian(real u) { jacobian += u; return exp(u); }
        real plain_jacobian(real u) { real jacobian = 1; jacobian += u; return jacobian; }
      }
      parameters { real u; }
      transformed parameters { real x = positive_jacobian(u); jacobian += [10, 20]; }
      model { target += 100 * plain_jacobian(u); })");
  const runtime::Model model = compiled.load();
  EXPECT_EQ(runtime::Evaluator(model).log_density(std::vector{2.0}), 332);
}

TEST(OlderForms, KeepTheirMeaningAndWarnOnce) {
  const std::string text = R"(
      parameters { real offset; } # one
      model {                     # two
        real a[2];
        a[1] <- fabs(offset);
        a[2] <- if_else(offset<-1, 1, 0) / 2;
        increment_log_prob(a);
        increment_log_prob(get_lp() + multiply_log(0, 0));
        target += exponential_log(3, 1) + poisson_log(0, 4);
      })";
  const Compiled compiled(text);
  const runtime::Model model = compiled.load();
  EXPECT_EQ(runtime::Evaluator(model).log_density(std::vector{-2.0}), -2);
  EXPECT_THAT(compiler::Compilation({"m", text}).warnings(),
              ElementsAre(HasSubstr("m:2:35: warning: a comment that starts with '#'"), HasSubstr("'offset'"),
                          HasSubstr("'fabs'"), HasSubstr("'<-'"), HasSubstr("'if_else'"),
                          HasSubstr("'increment_log_prob'"), HasSubstr("'get_lp'"),
                          HasSubstr("'multiply_log'"), HasSubstr("write 'exponential_lpdf(y | ...)'")));
}

}  // namespace
}  // namespace gssm::test
