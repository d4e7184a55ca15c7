#include "compiler/check/check.hpp"
#include "compiler/syntax/parse.hpp"
#include "tests/compiler/fault_table.hpp"

namespace gssm::compiler {
namespace {

void parse_and_check(const Source& source) { check(parse(source)); }

void expect_model_faults(std::initializer_list<Fault> faults) {
  expect_faults(parse_and_check,
                "data { real y; } parameters { real sigma; } "
                "model { int n; real x; vector[2] v; row_vector[2] r; matrix[2, 2] M; array[2] real a; ",
                " }", faults);
}

TEST(CheckErrors, Names) {
  expect_model_faults({
      {"@sigam ~ normal(0, 1);", "there is no variable named 'sigam'", "did you mean 'sigma'?"},
      {"x = @pi;", "there is no variable named 'pi'", "parentheses"},
      {"{ real t; } x = @t;", "there is no variable named 't'"},
      {"real t = @t;", "there is no variable named 't'"},
      {"@target = 1;", "'target' is no variable"},
      {"x = @sqtr(2);", "there is no function named 'sqtr'", "'sqrt'"},
      {"x = @normal(0, 1);", "'normal' is a distribution, not a function", "normal_lpdf"},
      {"x ~ @nromal(0, 1);", "there is no distribution named 'nromal'", "'normal'"},
      {"x ~ @normal_lpdf(0, 1);", "there is no distribution named 'normal_lpdf'", "'normal'"},
      {"real @data;", "'data' is a reserved word"},
      {"real @lp__;", "names that end in '__' are reserved for the sampler's output"},
      {"for (@n in 1:2) {}", "the name 'n' is already in use", "line 1"},
      {"@jacobian += 1;",
       "'jacobian +=' is allowed only in 'transformed parameters' and in functions that end in '_jacobian'"},
      {"1 ~ poisson(1) T[@0.5, ];", "a discrete distribution's bound must be an int, not a real"},
      {"1 ~ normal(0, 1) T[@{0}, ];", "a truncation's bound must be a scalar, not an array[] int"},
      {"1 ~ categorical([1]') @T[1, ];",
       "this truncation needs 'categorical_lccdf', but there is no such function"},
      {"x = @(1, 2.0).3;", "a tuple(int, real) has no member 3"},
      {"tuple(int, int) pair = @(1, 2.0);", "a tuple(int, real) cannot be assigned to a tuple(int, int)"},
      {"(x, @1) = (1, 2);", "only a variable, or a part of one, can be assigned"},
      {"target += @(1, 2);", "a term must be made of numbers alone, not a tuple(int, int)"},
      {"x = @dae(f, a, 1);", "the higher-order function 'dae' is not supported"},
      {"x = @fft(a);", "'fft', a function of complex numbers, is not supported"},
      {"x = @lower_bound_jacobian(x, 0);",
       "a call of 'lower_bound_jacobian' is allowed only in 'transformed parameters' and in functions that "
       "end in "
       "'_jacobian'"},
      {"x = reduce_sum(@exp, {1}, 1);", "this must name a function of the 'functions' block"},
      {"x = @ode_rk45_tol(f, 1);", "'ode_rk45_tol' cannot take these arguments", "int max_steps"},
  });
}

TEST(CheckErrors, Expressions) {
  expect_model_faults({
      {"v = v @* v;", "'*' does not apply to a vector and a vector", "'.*'"},
      {"v @*= v;", "'*' does not apply to a vector and a vector", "'.*'"},
      {"v = v @/ v;", "'/' does not apply to a vector and a vector", "'./'"},
      {"v = v@^2;", "'^' does not apply to a vector and an int", "'.^'"},
      {"v = v @+ r;", "'+' does not apply to a vector and a row_vector", "transpose"},
      {"M = M @.* v;", "'.*' does not apply to a matrix and a vector"},
      {"a = a @+ 1;", "'+' does not apply to an array[] real and an int", "to_vector"},
      {"n = x @% 2;", "'%' does not apply to a real and an int", "fmod"},
      {"n = v @< 1;", "'<' does not apply to a vector and an int"},
      {"n = @!v;", "'!' does not apply to a vector"},
      {"x = @x';", "transposition does not apply to a real"},
      {"n = n && @v;", "a condition must be a scalar, not a vector"},
      {"x = v[@x];", "an index must be an int or an array[] int, not a real", "to_int"},
      {"v = v[1:@x];", "a range's end must be an int, not a real"},
      {"x = @v[1, 1];", "a vector has 1 dimension, but there are 2 indices"},
      {"x = @x[1];", "a real cannot be indexed"},
      {"a = {1, @v};", "this element is a vector, but the one before it is an int"},
      {"M = [@v, v];", "an element of '[...]' must be a scalar or a row_vector, not a vector"},
      {"x = @n ? x : v;", "the two arms of '?:' differ in type: a real and a vector"},
      {"x = @\"a\";", "a string is allowed only in 'print', 'reject' and 'fatal_error'"},
  });
}

TEST(CheckErrors, Calls) {
  expect_model_faults({
      {"x = @dot_self(M);", "'dot_self' cannot take (matrix)", "Vec is vector or row_vector"},
      {"v = @rep_vector(0, x);", "'rep_vector' cannot take (int, real)", "an int is needed"},
      {"v = @fmax(v, r);", "'fmax' cannot take (vector, row_vector)", "containers of one type"},
      {"x ~ @poisson(1);", "'poisson' cannot take (real, int), counting the left side first",
       "poisson_lpmf(int"},
      {"M ~ @normal(0, 1);", "'normal' cannot take (matrix, int, int), counting the left side first"},
      {"x = @normal_lpdf(1, 0, 1);", "'normal_lpdf' needs '|' after its first argument"},
      {"x = @pow(1 | 2);", "'pow' takes no '|'"},
      {"x = @normal_rng(0, 1);", "'normal_rng' cannot be called here", "generated quantities"},
  });
}

TEST(CheckErrors, Statements) {
  expect_model_faults({
      {"n = @x;", "a real cannot be assigned to an int", "to_int"},
      {"@n += 0.5;", "a real cannot be assigned to an int"},
      {"v = @r;", "a row_vector cannot be assigned to a vector", "transpose"},
      {"vector[2] t = @0;", "an int cannot be assigned to a vector", "rep_vector"},
      {"@y = 1;", "'y' cannot be assigned", "'data' block"},
      {"@sigma = 1;", "'sigma' cannot be assigned", "'parameters' block"},
      {"@v' = r;", "only a variable, or a part of one, can be assigned"},
      {"for (i in 1:2) @i = 1;", "the loop variable 'i' cannot be assigned"},
      {"for (i in @n) {}", "a loop cannot run over an int"},
      {"for (i in 1:@x) {}", "a loop's bound must be an int, not a real"},
      {"while (@v) {}", "a condition must be a scalar, not a vector"},
      {"@normal_lpdf(x | 0, 1);", "this value is not used", "target +="},
      {"@break;", "'break' is allowed only in a loop"},
      {"while (1) {} @continue;", "'continue' is allowed only in a loop"},
      {"@return;", "'return' is allowed only in a function"},
      {"@real<lower=0> t;", "a local variable cannot have a constraint"},
      {"@stiefel[3, 2] t;", "a local variable cannot have a constraint", "plain matrix"},
  });
}

TEST(CheckErrors, Blocks) {
  expect_faults(
      parse_and_check, "", "",
      {
          {"data { real x; @x = 1; }", "the 'data' block holds only declarations"},
          {"parameters { real x = @1; }",
           "a variable of the 'parameters' block cannot be given a value here"},
          {"data { @matrix[2] x; }", "'matrix' takes 2 sizes, not 1"},
          {"data { @spd[2, 2] x; }", "'spd' takes 1 size, not 2"},
          {"data { @vector x; }", "'vector' takes 1 size, not 0"},
          {"data { @real[2] x; }", "'real' takes no sizes", "array[n] real"},
          {"data { vector[@2.0] x; }", "a size must be an int, not a real"},
          {"data { array[2] real @x[2]; }", "array sizes stand both before and after 'x'"},
          {"data { int<lower=@0.5> n; }", "a real cannot bound an int"},
          {"data { vector<lower=@[1]>[1] v; }", "a row_vector cannot bound a vector"},
          {"data { @ordered<lower=0>[2] x; }", "'ordered' takes no bounds"},
          {"parameters { @int<offset=1> n; }", "an int takes no offset or multiplier"},
          {"parameters { @missing real x; }", "only a variable of the 'data' block can be 'missing'"},
          {"data { missing real x; } transformed data { real y = @x; }",
           "'x' is 'missing' data, so it cannot be read here"},
          {"data { missing real x; real<lower=@x> y; }", "'x' is 'missing' data, so it cannot be read here"},
          {"data { missing int n; } parameters { vector[@n] y; }",
           "'n' is 'missing' data, so it cannot be read here"},
          {"parameters { int n; vector[@n] y; }",
           "a size at the top level of a block may depend only on data"},
          {"transformed parameters { @array[2] int n; }", "a transformed parameter cannot be an int"},
          {"parameters { real x; vector[@x > 0] v; }",
           "a size at the top level of a block may depend only on data"},
          {"generated quantities { int n; vector[@n] v; }",
           "a size at the top level of a block may depend only on data"},
          {"transformed data { vector[@poisson_rng(1)] v; }",
           "'poisson_rng' cannot be called in a size or a bound at the top level of a block"},
          {"transformed data { real x; } model { @x = 1; }", "'x' cannot be assigned here",
           "'transformed data'"},
          {"model { real x; } generated quantities { real y = @x; }", "there is no variable named 'x'"},
          {"transformed parameters { @1 ~ normal(0, 1); }",
           "'~' is allowed only in the model block and in functions that end in '_lp'"},
          {"generated quantities { real x = @target(); }",
           "'target()' is allowed only in the model block and in functions that end in '_lp'"},
          {"generated quantities { real x = @normal_lupdf(1 | 0, 1); }",
           "'normal_lupdf' is allowed only in the model block and in functions that end in '_lpdf', '_lpmf' "
           "or '_lp'"},
      });
}

TEST(CheckErrors, Functions) {
  expect_faults(
      parse_and_check, "functions { ", " }",
      {
          {"void f() {} void @f() {}", "'f' is already defined for these argument types"},
          {"void @f();", "'f' is declared but never defined"},
          {"int f(); real @f() {}", "overloads of 'f' must differ in their argument types", "int f()"},
          {"void f(real x, int @x) {}", "the name 'x' is already in use"},
          {"void f(real x) { @x = 1; }", "the argument 'x' cannot be assigned"},
          {"real @f(int n) { if (n) return 1; }", "'f' can reach its end without returning a real"},
          {"real @f() { for (i in 1:2) return 1; }", "'f' can reach its end without returning a real"},
          {"real @f() { while (1) { if (1) break; } }", "'f' can reach its end without returning a real"},
          {"int f() { return @0.5; }", "'f' must return an int, not a real"},
          {"void f() { return @1; }", "'f' must return nothing, not an int"},
          {"real f() { @return; }", "'f' must return a real, not nothing"},
          {"void f() {} void g() { print(@f()); }",
           "this function returns nothing, so its call has no value"},
          {"real f(real x) { return x; } void g() { print(@f([1])); }", "'f' cannot take (row_vector)"},
          {"real @d_lpdf(int n) { return 0; }", "the first argument of 'd_lpdf' must hold reals", "_lpmf"},
          {"real @d_lpmf(vector y) { return 0; }", "the first argument of 'd_lpmf' must hold ints"},
          {"real @d_lpdf() { return 0; }", "'d_lpdf' needs a first argument, the variate"},
          {"@int d_lpdf(real y) { return 0; }", "'d_lpdf' must return a real"},
          {"real @d_lupdf(real y) { return 0; }", "'d_lupdf' cannot be defined directly", "'d_lpdf'"},
          {"void f() { @target += 1; }",
           "'target +=' is allowed only in the model block and in functions that end in '_lp'"},
          {"void f_lp() {} void g() { @f_lp(); }", "'f_lp' cannot be called here"},
          {"real f() { return @normal_rng(0, 1); }", "'normal_rng' cannot be called here"},
          {"void f(data real x) {} void g(real y) { f(@2 * y); }", "this argument may depend on parameters"},
          {"void f(int a, real b) {} void f(real a, int b) {} void g() { @f(1, 1); }",
           "the call of 'f' with (int, int) is ambiguous", "void f(real a, int b)"},
          {"real f(real t, vector y) { return t; } void g() { print(ode_bdf(@f, [1]', 0, {1})); }",
           "'f' must return a vector to be used here, not a real"},
          {"vector f(real t, vector y) { return y; } void g() { print(@ode_bdf(f, [1], 0, {1})); }",
           "'ode_bdf' cannot take these arguments"},
          {"void f() { @g_jacobian(); } void g_jacobian() { jacobian += 1; }",
           "a call of 'g_jacobian' is allowed only in 'transformed parameters' and in functions that end in "
           "'_jacobian'"},
      });
}

/// f0 calls f1 `calls` times, f1 calls f2, and so on.
std::string call_chain(int length, int calls) {
  std::string text = "functions { void f" + std::to_string(length) + "() {}\n";
  for (int i = 0; i < length; ++i) {
    text +=
        "void f" + std::to_string(i) + "() { " + repeat("f" + std::to_string(i + 1) + "();", calls) + " }\n";
  }
  return text + "}";
}

TEST(CheckErrors, BoundsTheOverloadsOfAName) {
  std::string functions = "functions {";
  for (int rank = 0; rank < 100; ++rank) functions += "void f(array[" + repeat(",", rank) + "] int x) {}";
  EXPECT_EQ(outcome_of(parse_and_check, functions + "}"), "accepted");
  EXPECT_NE(outcome_of(parse_and_check, functions + "void f() {} }").find("more than 100 overloads"),
            std::string::npos);
}

TEST(CheckErrors, BoundsTheInlinedProgram) {
  EXPECT_EQ(outcome_of(parse_and_check, call_chain(500, 1)), "accepted");
  EXPECT_NE(outcome_of(parse_and_check, call_chain(10'000, 1)).find("more than 1500 levels deep"),
            std::string::npos);
  EXPECT_NE(outcome_of(parse_and_check, call_chain(80, 2)).find("more than 1000000 operations"),
            std::string::npos);
  EXPECT_EQ(outcome_of(parse_and_check, "model { target += 1" + repeat("+1", 999) + "; }"), "accepted");
  EXPECT_NE(outcome_of(parse_and_check, "data { real x[1" + repeat(",1", 200) + "]; }")
                .find("more than 200 dimensions"),
            std::string::npos);
}

}  // namespace
}  // namespace gssm::compiler
