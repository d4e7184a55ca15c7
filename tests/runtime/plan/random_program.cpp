#include "tests/runtime/plan/random_program.hpp"

#include <map>
#include <string_view>
#include <vector>

#include "gssm/rng.hpp"

namespace gssm::test {
namespace {

constexpr std::string_view skeleton = R"(
functions {
  real clip(real t) {
    if (t > 1) return 1;
    if (t < -1) return -1;
    return t;
  }
  real bump_lpdf(real t, real centre) {
    if (abs(t - centre) > 40) return negative_infinity();
    return -square(t - centre);
  }
  void pull_lp(vector t) { t ~ normal(0, 3); }
}
transformed data {
  array[24] int g;
  array[24] int h;
  array[24] int flag;
  vector[24] x;
  matrix[24, 4] M;
  for (n in 1:24) {
    g[n] = 1 + n % 4;
    h[n] = 1 + n * n % 4;
    flag[n] = n % 3 == 0;
    x[n] = n % 5 == 0 ? 0 : sin(n);
    for (j in 1:4) M[n, j] = cos(n * j);
  }
  matrix[4, 4] A = crossprod(M) / 12;
}
parameters {
  real a;
  real<lower=0> s;
  real<lower=a, upper=a + 2> p;
  vector[4] v;
  vector[24] e;
  ordered[2] o;
  stiefel[4, 2] X;
  unit_vector[4] u;
  unit_vector[24] tall;
  spd[4] S;
  int<lower=1, upper=4> z;
}
transformed parameters {
  vector[4] w = $F;
  real<upper=50> capped = $R;
}
model {
  a ~ std_normal();
  s ~ lognormal(0, 0.3);
  v ~ std_normal();
  e ~ normal(a, s);
  o ~ std_normal();
  S ~ wishart(20, identity_matrix(4) / 20);
  real carry = $R;
  vector[4] local = $F;
  $S
  $S
  $S
  $S
  $S
  $S
  carry ~ normal(0, 10);
  local ~ normal(0, 10);
})";

/// By symbol: R a real, P a positive one, F a vector of four, L of 24, C a condition, S a statement.
/// Those that stand first in each list need no further symbol.
struct Rules {
  std::size_t leaves;
  std::vector<std::string_view> choices;
};

const std::map<char, Rules>& grammar() {
  static const std::map<char, Rules> rules{
      {'R',
       {13,
        {"a",
         "s",
         "p",
         "v[2]",
         "v[z]",
         "o[2]",
         "X[1, 2]",
         "X[3, 1]",
         "u[4]",
         "S[1, 2]",
         "z",
         "0.5",
         "0",
         "($R + $R)",
         "($R - $R)",
         "($R * $R)",
         "square($R)",
         "($R / $P)",
         "sin($R)",
         "abs($R)",
         "clip($R)",
         "log($P)",
         "($C ? $R : $R)",
         "dot_product($F, $F)",
         "mean($L)",
         "quad_form(A, $F)",
         "log_determinant(S)",
         "trace(X' * X)",
         "trace(quad_form(A, X))",
         "trace(inverse(S))",
         "dot_self(X[2])",
         "max($F)",
         "log_sum_exp($F)",
         "(0 * log($R + 6))",
         "log_determinant(A * $P + S)"}}},
      {'P', {3, {"s", "S[2, 2]", "2.0", "(1 + square($R))", "exp(sin($R))", "($P + $P)", "sqrt($P)"}}},
      {'F',
       {6,
        {"v", "u", "X[:, 1]", "X[:, 2]", "S[:, 3]", "A[:, z]", "($F + $F)", "($R * $F)", "($F .* $F)",
         "(A * $F)", "(S \\ $F)", "(X * o)", "(X * (X' * $F))", "tanh($F)", "cumulative_sum($F)",
         "reverse($F)", "(M' * $L / 24)"}}},
      {'L',
       {3,
        {"x", "e", "tall", "(M * $F)", "($F)[g]", "($F)[h]", "($L + $L)", "($L + $R)", "($R * $L)",
         "($L .* x)"}}},
      {'C', {2, {"(a > 0)", "(z == 2)", "($R < $R)", "($C && $C)", "($C || $C)", "(!$C)"}}},
      {'S',
       {1,
        {"pull_lp(w);",
         "target += -0.1 * square($R);",
         "target += sin($R);",
         "target += dot_product(tanh($F) + X[:, 1], u);",
         "$L ~ normal($L, $P);",
         "x ~ normal($L, $P);",
         "x ~ student_t(4, $L, $P);",
         "flag ~ bernoulli_logit($L);",
         "g ~ poisson_log(tanh($L));",
         "{$F, $F, $F} ~ multi_normal($F, S);",
         "$F ~ multi_normal($F, A);",
         "target += dot_product([1, -2], diagonal(quad_form(A, X)));",
         "target += -sum(square(A - diag_post_multiply(X, o) * X'));",
         "target += -sum(log1p(square(tall + $R * x)));",
         "$R ~ bump($R);",
         "$R ~ uniform(-30, 30 + $P);",
         "($R + 20) ~ exponential($P);",
         "if ($R > 8) reject(\"too large\");",
         "if ($C) { $S } else { $S }",
         "if ($C) { $S }",
         "carry = 0.5 * carry + $R;",
         "local[z] += $R;",
         "local = reverse(local) + $F;",
         "local[{2, 2, 4}] = local[1:3] * $R;",
         "{ vector[24] t = $L; for (n in 2:24) { t[n] ~ normal(0.5 * t[n - 1], 2); } }",
         "{ vector[24] t = $L; for (n in 1:24) { carry += t[n] / 9; carry ~ normal(x[n], 5); } }",
         "for (t in $F) { if (t > 1) break; if (t < -1) continue; target += t; }",
         "target += 0.001 * target();"}}},
  };
  return rules;
}

std::string expand(std::string_view pattern, int depth, Rng& rng) {
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] != '$') {
      text += pattern[i];
      continue;
    }
    const char symbol = pattern[++i];
    const Rules& rules = grammar().at(symbol);
    const std::size_t count = depth > 0 ? rules.choices.size() : rules.leaves;
    text += expand(rules.choices[rng.below(count)], depth - 1, rng);
  }
  return text;
}

}  // namespace

std::string random_program(std::uint64_t seed) {
  Rng rng(seed);
  return expand(skeleton, 3, rng);
}

}  // namespace gssm::test
