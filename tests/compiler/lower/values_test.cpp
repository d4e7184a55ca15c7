// What compiled statements compute, and how they fail. A table is one model, with a line for each row.

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "tests/compiler/lower/compiled.hpp"
#include "tests/scratch.hpp"

namespace gssm::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct Row {
  std::string statements;
  std::string expected;  ///< What they print, or a part of their error.
};

/// Sizes and values come from the data, so that little folds away.
const std::string operands =
    " data { int which, n; vector[n] v; matrix[2, n] M; array[3] int k; array[2] vector[2] A; } ";

std::string data_for(std::size_t which) {
  return R"({"n": 4, "v": [1, 2, 3, 4], "M": [[1, 2, 3, 4], [5, 6, 7, 8]], "k": [3, 1, 3], "A": [[1, 2], [3, 4]], "which": )" +
         std::to_string(which) + "}";
}

class Table : public testing::TestWithParam<const char*> {
 protected:
  void SetUp() override {
    try {
      compiler_.emplace(GetParam());
    } catch (const runtime::RunError& error) {
      GTEST_SKIP() << error.what();
    }
  }

  /// Row i stands on line i + 2.
  [[nodiscard]] Compiled compile(std::string functions, const std::string& block,
                                 std::span<const Row> rows) const {
    std::replace(functions.begin(), functions.end(), '\n', ' ');
    std::string text = "functions {" + functions + "}" + operands + block + " {\n";
    for (std::size_t i = 0; i < rows.size(); ++i)
      text += "if (which == " + std::to_string(i) + ") {" + rows[i].statements + "}\n";
    return Compiled(text + "}", *compiler_);
  }

  void expect_printed(const std::string& functions, const std::vector<Row>& rows) const {
    const Compiled compiled = compile(functions, "transformed data", rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::string error;
      const std::string printed =
          messages_of([&] { error = error_of([&] { return compiled.load(data_for(i)); }); });
      EXPECT_EQ(printed, rows[i].expected + "\n") << rows[i].statements << "\n" << error;
    }
  }

  /// A row's text starts with "reject: " or "fault: ".
  void expect_failures(const std::string& functions, const std::vector<Row>& rows) const {
    const Compiled compiled = compile(functions, "model", rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const runtime::Model model = compiled.load(data_for(i));
      runtime::Evaluator evaluator(model);
      double value = 0;
      std::string message = error_of([&] { value = evaluator.log_density({}); });
      EXPECT_THAT(rows[i].expected, StartsWith(std::isinf(value) ? "reject: " : "fault: "))
          << rows[i].statements;
      if (std::isinf(value)) message = evaluator.why_not_finite({});
      const std::string cause = rows[i].expected.substr(rows[i].expected.find(' ') + 1);
      const bool is_in_function = cause.starts_with("in a function: ");
      EXPECT_THAT(message, StartsWith("m:" + std::to_string(is_in_function ? 1 : i + 2) + ":"))
          << rows[i].statements;
      EXPECT_THAT(message.substr(0, message.find('\n')),
                  HasSubstr(is_in_function ? cause.substr(cause.find(':') + 2) : cause));
    }
  }

 private:
  std::optional<runtime::CxxCompiler> compiler_;
};

TEST_P(Table, IndexingAndAssignment) {
  expect_printed(
      "",
      {
          {"print(v[2:3], v[:2], v[3:], v[3:2], v[k], v[k][2:]);", "[2,3][1,2][3,4][][3,1,3][1,3]"},
          {"print(M[2], M[:, 3], M[:, 2:3], M[2, k], M[{2, 1}, k]);",
           "[5,6,7,8][3,7][[2,3],[6,7]][7,5,7][[7,5,7],[3,1,3]]"},
          {"print(M'[2:3], M'[4, 2], A[:, 2], A[2][1], A[{2, 2}]);", "[[2,6],[3,7]]8[2,4]3[[3,4],[3,4]]"},
          {"print({M, 2 * M}[2, :, 4], {M, -M}[:, 1, 2:3], [v', -v'][2, 1]);", "[8,16][[2,3],[-2,-3]]-1"},
          {"vector[n] w = v; w[2:] = w[:3]; print(w);", "[1,1,2,3]"},
          {"vector[n] w = v; w[:3] = w[2:]; print(w);", "[2,3,4,4]"},
          {"vector[n] w = v; w = w[{4, 3, 2, 1}]; print(w);", "[4,3,2,1]"},
          {"vector[n] w = v; w = w / w[1] + w[2]; print(w);", "[3,4,5,6]"},
          {"vector[n] w = v; w[k] = v[2:]; print(w);", "[3,2,4,4]"},
          {"vector[n] w = v; w[k] += v[2:]; print(w);", "[4,2,7,4]"},
          {"array[3] int p = {2, 3, 1}; p[p] = p; print(p);", "[1,2,3]"},
          {"matrix[2, 2] S = M[:, :2]; S = S'; print(S); ", "[[1,5],[2,6]]"},
          {"matrix[2, 2] S = M[:, :2]; S = S * S; print(S); ", "[[11,14],[35,46]]"},
          {"matrix[2, 2] S = M[:, :2]; S[2] = S[:, 1]'; print(S); ", "[[1,2],[1,5]]"},
          {"array[2] vector[2] B = A; B[:, 1] = B[{2, 1}, 1]; B[2][2] *= 2; print(B);", "[[3,2],[1,8]]"},
          {"vector[n] w = v; vector[n] u = w; w[1] = 9; real a = w[2]; w[2] = 0; print(u, a);", "[1,2,3,4]2"},
          {"array[3] real r = k; r[1] /= 2; real unset; print(r, unset);", "[1.5,1,3]nan"},
          {"print(-7 %/% k[1], -7 % k[1], n * 1000000000 %/% n, 2 ^ -n, -n ^ 2);", "-2-110000000000.0625-16"},
      });
}

TEST_P(Table, ControlAndCalls) {
  expect_printed(
      R"(
      int first_above(vector x, real a) { for (i in 1:rows(x)) if (x[i] > a) return i; return 0; }
      vector front(vector x, int m) { if (m > rows(x)) return x; else if (m < 0) return -x; return x[:m]; }
      vector twice(vector x) { vector[rows(x)] y = x; y *= 2; return y; }
      vector backwards(vector x) { return x[{4, 3, 2, 1}]; }
      real half(real x) { return x / 2; }
      void greet(int quiet) { if (quiet) return; print("hello"); }
      int loud() { print("once"); return 1; }
      real ramp_lpdf(real y, real a) { return a * y - 1; }
      real pair_rng() { return normal_rng(0, 1) - normal_rng(0, 1); })",
      {
          {"print(first_above(v, 2), first_above(v, 9));", "30"},
          {"print(front(v, n + 1), front(v, -n), front(v, n - 2));", "[1,2,3,4][-1,-2,-3,-4][1,2]"},
          {"print(twice(v) + twice(twice(v)), half(k[1]));", "[6,12,18,24]1.5"},
          {"vector[n] w = v; w = backwards(w); print(w);", "[4,3,2,1]"},
          {"greet(n); greet(n - 4);", "hello"},
          {"vector[n] w = v; w[loud()] += 1; if (n < 0 && loud()) w[1] = 0; if (n > 0 || loud()) "
           "print(w[1]);",
           "once\n2"},
          {"int s = 0; for (i in 1:n) { if (i == 2) continue; for (j in 1:n) { if (j > i) break; s += 1; } } "
           "print(s);",
           "8"},
          {"int s = 0; while (1) { s += 1; if (s < n) continue; break; } for (i in n:1) s = 0; print(s);",
           "4"},
          {"real s = 0; for (x in M[:, :2]) s = 10 * s + x; for (a in A) s += a[2]; for (i in k) s -= i; "
           "print(s);",
           "1525"},
          {"real s = 0; for (x in M') { if (x > 5) break; s = 10 * s + x; } print(s);", "12345"},
          {"print(n > 3 ? v[:2] : v, n > 4 ? M : M', n ? 1 : 0.5, n < 4 ? v[9] : 0);",
           "[1,2][[1,5],[2,6],[3,7],[4,8]]10"},
          {"print(ramp_lpdf(v[2] | n), pair_rng() != 0, size(normal_rng(v, 1)));", "714"},
          {"real s = 0; for (i in 1:n) { vector[i] w; s += is_nan(w[1]); w[1] = 0; } print(s);", "4"},
      });
}

TEST_P(Table, Tuples) {
  expect_printed(
      R"(
      tuple(vector, int) cut(vector x, int m) { if (m > rows(x)) return (x, 0); return (x[:m], m); }
      real total(array[] tuple(real, vector) t) { real s = 0; for (each in t) s += each.1 * sum(each.2); return s; }
      tuple(int, int) fibs(int m) { if (m == 0) return (0, 1); tuple(int, int) t = fibs(m - 1); return (t.2, t.1 + t.2); }
      int loud() { print("once"); return 2; })",
      {
          {"tuple(real, tuple(int, vector[n])) t = (1, (2, v)); t.2.2[3] *= 10; t.1 /= 2; print(t, t.2.1);",
           "(0.5,(2,[1,2,30,4]))2"},
          {"vector[2] w; int m; (w, m) = cut(v, n - 2); print(w, m, cut(v, n + 1).1);", "[1,2]2[1,2,3,4]"},
          {"vector[n] a = v; vector[n] b = -v; (a, b) = (b, a); print(a[1], b[1]);", "-11"},
          {"array[2] tuple(real, vector[2]) t = {(1, A[1]), (10, A[2])}; print(total(t), size(t), "
           "total(t[2:]));",
           "73270"},
          {"array[2] tuple(int, vector[2]) t; t[loud()] = (7, A[2]); t[1] = t[2]; t[1].2[1] = 0; print(t[1], "
           "t[2].2);",
           "once\n(7,[0,4])[3,4]"},
          {"print({(1, 2), (3, 4)}[loud()], n > 9 ? (1, v) : (2, A[1]), fibs(n + 6).1);",
           "once\n(3,4)(2,[1,2])55"},
      });
}

TEST_P(Table, DivisionOfTheLeastInteger) {
  expect_printed(
      "", {{"int least = (-2147483644 - n) * 65536 * 65536; print(least %/% (3 - n) < 0, least % (3 - n));",
            "10"},
           {"print(7 %/% (3 - n), 7 % (3 - n), 7 %/% (2 - n), 7 % (2 - n));", "-70-31"}});
}

TEST_P(Table, Recursion) {
  expect_printed(
      R"(
      int fib(int m) { return m < 2 ? m : fib(m - 1) + fib(m - 2); }
      int is_even(int m) { if (m == 0) return 1; int rest = is_odd(m - 1); return rest * (m > 0); }
      int is_odd(int m) { if (m == 0) return 0; if (m > 4) return is_odd(m - 2); return is_even(m - 1); }
      vector mirror(vector x) {
        int m = rows(x);
        if (m < 2) return x;
        vector[m %/% 2] left = x[:m %/% 2];
        return append_row(mirror(x[m %/% 2 + 1:]), mirror(left));
      }
      matrix power(matrix a, int m) { return m == 1 ? a : a * power(a, m - 1); }
      int swapped(int a, int b, int m) { return m == 0 ? 10 * a + b : swapped(b, a, m - 1); }
      void count(int m) { if (m > 0) { count(m - 1); print(m); } })",
      {
          {"print(fib(5 * n));", "6765"},
          {"print(is_even(n), is_odd(n), is_odd(n + 7), is_even(1000 + n + 1));", "1010"},
          {"print(mirror(to_vector(M)) + 10 * mirror(mirror(to_vector(M))));", "[18,54,27,63,36,72,45,81]"},
          {"print(power(M[:, :2], 3), swapped(1, 2, n + 1));", "[[81,106],[265,346]]21"},
          {"count(n - 1);", "1\n2\n3"},
      });
}

TEST_P(Table, FunctionsOfFunctions) {
  expect_printed(
      R"(
      int near(real a, real b) { return abs(a / b - 1) < 1e-5; }
      real part(array[] int x, int from, int to, vector w) { return dot_product(to_vector(x), w[from:to]); }
      vector job(vector phi, vector theta, data array[] real r, data array[] int i) { return phi[:i[1]] * theta[1] + r[1]; }
      vector spring(real t, vector y, real w) { return [y[2], -w * w * y[1]]'; }
      vector stiff(real t, vector y) { return -1e6 * (y - cos(t)) - sin(t); }
      vector drain(real t, vector y) { return -50 * sqrt(y) .* sqrt(y); }
      array[] real grow(real t, array[] real y, array[] real a, array[] real r, array[] int i) { return {a[1] * t * y[1], i[1]}; }
      real bell(real x, real gap, array[] real a, array[] real r, array[] int i) { return exp(-a[1] * x * x); }
      real pole(real x, real gap, array[] real a, array[] real r, array[] int i) { return inv(sqrt(x > 0.5 ? gap : 1 - x)); }
      real line(real x, real gap, array[] real a, array[] real r, array[] int i) { return a[1] * x; }
      vector circle(vector y, real r) { return [dot_self(y) - r * r, log(y[1] / y[2])]'; }
      vector cube(vector y, vector a, array[] real r, array[] int i) { return y .^ i[1] - a; }
      real twice(real x, real gap, array[] real a, array[] real r, array[] int i) { return integrate_1d(line, 0, x, a, r, i); })",
      {
          {"print(reduce_sum(part, k, 1, v), reduce_sum_static(part, k[:2], 9, v));", "145"},
          {"print(map_rect(job, v, A, {{0.5}, {0.0}}, {{1}, {3}}));", "[1.5,3,6,9]"},
          {"array[2] vector[2] y = ode_rk45(spring, [0, 1]', 0, {0.25, 0.5}, n); print(near(y[1, 2], "
           "cos(1)), near(y[2, 1], sin(2) / 4));",
           "11"},
          {"print(near(ode_ckrk_tol(spring, [1, 0]', 1, {4}, 1e-9, 1e-9, 1000, 1)[1, 1], cos(3)));", "1"},
          {"print(near(ode_bdf_tol(stiff, [2]', 0, {n}, 1e-8, 1e-8, 2000)[1, 1], cos(n)));", "1"},
          {"print(near(ode_adams(drain, [1]', 0, {0.1})[1, 1], exp(-5)));", "1"},
          {"array[2, 2] real y = integrate_ode_bdf(grow, {1, 0}, 0, {1, 2}, {0.5}, {0.0}, k); "
           "print(near(y[2, 1], e()), near(y[1, 2], 3));",
           "11"},
          {"print(near(integrate_1d(bell, negative_infinity(), positive_infinity(), {n}, {0.0}, k), "
           "sqrt(pi() / n)));",
           "1"},
          {"print(near(solve_newton(circle, [9, 0.1]', n)[2], sqrt(8)), "
           "near(solve_powell_tol(circle, [1, 2]', 1e-9, 1e-7, 50, 2)[1], sqrt(2)));",
           "11"},
          {"print(near(algebra_solver(cube, v, v, {0.0}, k)[2], cbrt(2)), "
           "near(algebra_solver_newton(cube, v, 2 * v, {0.0}, k, 1e-3, 1e-8, 99)[4], 2));",
           "11"},
          {"print(near(integrate_1d(bell, -1, 2, {1}, {0.0}, k, 1e-10), sqrt(pi()) / 2 * (erf(1) + "
           "erf(2))));",
           "1"},
          {"print(near(integrate_1d(pole, 0, 1, {1}, {0.0}, k), 2), near(integrate_1d(twice, 0, 3, {n}, "
           "{0.0}, k), 18));",
           "11"},
      });
}

TEST_P(Table, Failures) {
  expect_failures(
      R"(
      void refuse(vector x) { reject("x is ", x); }
      real endless(real x) { return 1 + endless(x); }
      real descend(int m) { if (m == 0) reject("at the bottom"); return descend(m - 1); }
      vector blow_up(real t, vector y, int m) { if (m == 1) reject("no slope"); return m == 2 ? y[2:] : m == 3 ? y[{9}] : y .* y; }
      vector rootless(vector y, int m) { return square(y[:m]) + 1; }
      real hyperbola(real x, real gap, array[] real a, array[] real r, array[] int i) { return 1 / x; })",
      {
          {"target += endless(n);", "fault: in a function: the calls of 'endless' are nested too deeply"},
          {"target += descend(n);", "reject: in a function: at the bottom"},
          {"target += ode_rk45(blow_up, v, 0, {2}, n)[1];",
           "reject: the ODE solver did not meet its tolerances"},
          {"target += ode_bdf(blow_up, v, 0, {2}, n - 3)[1];", "reject: in a function: no slope"},
          {"target += ode_rk45(blow_up, v, 0, {2}, n - 2)[1];",
           "fault: the state has size 4, but its derivative has size 3"},
          {"target += ode_rk45(blow_up, v, 0, {2}, n - 1)[1];",
           "fault: in a function: index 9 is out of range"},
          {"target += ode_rk45(blow_up, v, 3, {2}, n)[1];", "reject: the time 2 follows 3"},
          {"target += integrate_1d(hyperbola, 0, n, {0.0}, {0.0}, k);",
           "reject: did not reach its tolerance"},
          {"target += solve_powell(rootless, v, n);", "reject: the algebraic solver found no root"},
          {"target += solve_newton(rootless, v, 3);",
           "fault: the guess has size 4, but the function's value has size 3"},
          {"target += v[n + 1];", "fault: index 5 is out of range: 'v' has size 4"},
          {"target += v[n - 4:2];", "fault: index 0 is out of range"},
          {"target += A[k, 1];", "fault: index 3 is out of range: 'A' has size 2"},
          {"vector[n] w; w[:2] = v;", "fault: the left side has size 2, but the right side has size 4"},
          {"target += v + A[1];", "fault: operator +: the sizes must match, but are 4 and 2"},
          {"v ~ normal(A[1], 1);", "fault: one has size 4 and another has size 2"},
          {"vector[-n] w;", "fault: 'w' would have size -4"},
          {"matrix[n * 100000, n * 100000] w;", "fault: entries is too large"},
          {"target += 1 %/% (n - 4);", "fault: integer division by zero"},
          {"array[1] int big; big[1] = n * 1000000000;", "fault: is too large for an int"},
          {"fatal_error(\"n is \", n);", "fault: n is 4"},
          {"1 ~ normal(0, 3 - v);", "reject: sigma is 0"},
          {"target += log(-v[1]);", "reject: NaN"},
          {"refuse(v);", "reject: in a function: x is [1,2,3,4]"},
      });
}

INSTANTIATE_TEST_SUITE_P(Compilers, Table, testing::Values("g++", "clang++"),
                         [](const auto& each) { return each.index == 0 ? "Gcc" : "Clang"; });

}  // namespace
}  // namespace gssm::test
