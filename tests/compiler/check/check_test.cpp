#include "compiler/check/check.hpp"

#include <gtest/gtest.h>

#include <utility>

#include "compiler/check/print.hpp"
#include "compiler/check/types.hpp"
#include "compiler/syntax/parse.hpp"

namespace gssm::compiler {
namespace {

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

const char* const data_block = R"(data {
  int n; real x; vector[n] v; row_vector[n] r; matrix[n, n] M;
  array[n] int k; array[n] real a; array[n] vector[n] vs; array[n, n] matrix[n, n] Ms;
})";

std::string checked(const std::string& text) {
  const Source source = {"m", text};
  return print(check(parse(source)));
}

void expect_expressions(Cases cases) {
  for (const auto& [text, expected] : cases) {
    const Source source = {"m", data_block + ("generated quantities { print(" + text + "); }")};
    const typed::Program program = check(parse(source));
    EXPECT_EQ(print(*std::get<typed::Message>(program.generated_quantities.at(0).node).parts.at(0)),
              expected);
  }
}

TEST(Check, TurnsOperatorsIntoCalls) {
  expect_expressions({
      {"n + n", "add(n, n):int"},
      {"n - x", "subtract(n, x):real"},
      {"n^n", "pow(n, n):real"},
      {"n * v", "multiply.each(n, v):vector"},
      {"M / n", "divide.each(M, n):matrix"},
      {"x / M", "divide.each(x, M):matrix"},
      {"x ./ r", "elt_divide.each(x, r):row_vector"},
      {"v .^ 2", "pow.each(v, 2):vector"},
      {"-k", "minus.each(k):array[] int"},
      {"r * v", "multiply(r, v):real"},
      {"v * r", "multiply(v, r):matrix"},
      {"M * M", "multiply(M, M):matrix"},
      {"r / M", "divide(r, M):row_vector"},
      {"M \\ v", "mdivide_left(M, v):vector"},
      {"v'", "transpose(v):row_vector"},
      {"n && x", "(n ? logical_neq(x, 0):int : 0):int"},
      {"x || n", "(logical_neq(x, 0):int ? 1 : logical_neq(n, 0):int):int"},
      {"n ? k : a", "(n ? k : a):array[] real"},
  });
}

TEST(Check, TypesIndicesAndLiterals) {
  expect_expressions({
      {"M[1]", "M[1]:row_vector"},
      {"M[k]", "M[k]:matrix"},
      {"M[:, 1]", "M[.., 1]:vector"},
      {"M[1, 2:]", "M[1, 2..]:row_vector"},
      {"M[1, 2]", "M[1, 2]:real"},
      {"k[k]", "k[k]:array[] int"},
      {"vs[:, 1]", "vs[.., 1]:array[] real"},
      {"Ms[1]", "Ms[1]:array[] matrix"},
      {"Ms[k, 1, k, 1]", "Ms[k, 1, k, 1]:array[] vector"},
      {"{1, x}", "{1, x}:array[] real"},
      {"{k, k}", "{k, k}:array[,] int"},
      {"[1, 2]", "{1, 2}:row_vector"},
      {"[r, r]", "{r, r}:matrix"},
  });
}

TEST(Check, MapsAndBindsLibraryFunctions) {
  expect_expressions({
      {"exp(k)", "exp.each(k):array[] real"},
      {"exp(Ms)", "exp.each(Ms):array[,] matrix"},
      {"abs(k)", "abs.each(k):array[] int"},
      {"is_nan(v)", "is_nan.each(v):vector"},
      {"sum(k)", "sum(k):int"},
      {"rep_array(vs, 2)", "rep_array(vs, 2):array[,] vector"},
      {"append_array(k, a)", "append_array(k, a):array[] real"},
      {"normal_lpdf(x | 0, 1)", "normal_lpdf(x, 0, 1):real"},
      {"normal_lpdf(k | v, r)", "normal_lpdf.sum(k, v, r):real"},
      {"von_mises_fisher_lpdf(vs | v, x)", "von_mises_fisher_lpdf.sum(vs, v, x):real"},
      {"poisson_rng(v)", "poisson_rng.array(v):array[] int"},
  });
}

TEST(Check, RemovesSugar) {
  EXPECT_EQ(checked(R"(
    functions { real d_lpdf(real y) { return normal_lupdf(y | 0, 1); } }
    data { vector[2] low; real old[3]; }
    parameters { spd[2] S, T; array[3] vector<lower=low, upper=1>[2] y; }
    model { real t = 0; t += 1; ; t ~ d(); if (t) for (e in y) profile("p") { target += e; } })"),
            R"(real d_lpdf(real y) {
  return normal_lpdf.unnormalised(y, 0, 1):real
}
data {
  vector low[2]
  array[] real old[3]
}
parameters {
  matrix S[2, 2] spd
  matrix T[2, 2] spd
  array[] vector y[3, 2] lower rep_array(low, 3):array[] vector upper 1
}
model {
  real t = 0
  t = add(t, 1):real
  target += d_lpdf.unnormalised(t):real
  if logical_neq(t, 0):int {
    for vector e in y {
      target += e
    }
  }
}
)");
}

TEST(Check, DrawsTheIndexOfACompoundAssignmentOnce) {
  EXPECT_EQ(checked("generated quantities { array[9] int c; c[poisson_rng(1)] += 1; }"),
            R"(generated quantities {
  array[] int c[9]
  {
    int value = poisson_rng(1):int
    c[value]:int = add(c[value]:int, 1):int
  }
}
)");
}

TEST(Check, LetsAUsersFunctionHideALibraryRowFromUsersOnly) {
  const Source source = {
      "m",
      "functions { real add(real x, real y) { return 0; } } model { print(add(1., 2), 1. + 2, add(1, 2)); }"};
  const typed::Program program = check(parse(source));
  std::vector<bool> from_library;
  for (const typed::ExprPtr& part : std::get<typed::Message>(program.model.at(0).node).parts) {
    from_library.push_back(std::get<typed::Call>(part->node).function->is_library);
  }
  EXPECT_EQ(from_library, (std::vector{false, true, true}));
}

TEST(Check, AcceptsWhatStanAccepts) {
  for (const char* text : {
           "functions { real f(real a); real g() { return f(1); } real f(real b) { return b; } }",
           "functions { real g() { return f(); } real f() { return 1; } }",
           "functions { int f(int n) { return n; } real f(real x) { return x; } } transformed data { int n = "
           "f(1); }",
           "functions { real f(int n) { if (n) return 1; else reject(n); } }",
           "functions { real f() { while (1) { for (i in 1:2) break; return 1; } } }",
           "functions { real f_lp() { 1 ~ normal(0, 1); return target(); } } transformed parameters { real t "
           "= f_lp(); }",
           "functions { real f_rng() { return normal_rng(0, 1); } } transformed data { real t = f_rng(); }",
           "functions { void f(data real x) {} } data { real x; } model { int n = 1; f(x + n); }",
           "functions { void f(data real x) {} } parameters { real x; } generated quantities { f(x); }",
           "data { real rotation, missing, spd, stiefel, offset, lower, beta; } model { rotation ~ "
           "beta(beta, spd); }",
           "parameters { real a; real<upper=a> b; } model { real t; } generated quantities { real t; }",
           "model { for (i in 1:2) { vector[i] v; } for (i in 1:2) { real v; } }",
       }) {
    EXPECT_NO_THROW(checked(text)) << text;
  }
}

TEST(Check, WarnsOfIntegerDivision) {
  const Source source = {"m", "model { print(1 / 2, 1 %/% 2, 1.0 / 2); }"};
  const typed::Program program = check(parse(source));
  ASSERT_EQ(program.warnings.size(), 1);
  EXPECT_TRUE(render(program.warnings[0], "warning").starts_with("m:1:15: warning: this divides two ints"));
}

TEST(Instantiate, GivesOneFunctionForEachRowAndBinding) {
  typed::Program program;
  const typed::Function& sum = instantiate(program, "add", {typed::real_type, typed::int_type});
  EXPECT_EQ(sum.result, typed::real_type);
  EXPECT_EQ(&sum, &instantiate(program, "add", {typed::real_type, typed::real_type}));
  EXPECT_NE(&instantiate(program, "_rank", {typed::int_type}),
            &instantiate(program, "_rank", {typed::real_type}));
  EXPECT_THROW(instantiate(program, "add", {}), std::logic_error);
}

}  // namespace
}  // namespace gssm::compiler
