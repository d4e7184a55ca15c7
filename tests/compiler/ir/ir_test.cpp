// The builder and the passes, seen through the printed IR.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "compiler/compile.hpp"
#include "compiler/ir/builder.hpp"
#include "tests/compiler/fault_table.hpp"

namespace gssm::compiler {
namespace {

using ir::Op;
using ir::ValueId;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

class Builder : public testing::Test {
 protected:
  ValueId unknown(ir::Scalar type) {
    return builder.load(builder.add_buffer({"in", type, ir::Storage::Cell}), builder.integer(0));
  }
  std::string printed() { return ir::print({}, std::move(builder).finish()); }

  ir::Builder builder{"f"};
};

TEST_F(Builder, FoldsConstantsAndShifts) {
  EXPECT_EQ(builder.constant(builder.binary(Op::Divide, builder.integer(-7), builder.integer(2))), -3);
  EXPECT_EQ(builder.constant(builder.binary(Op::Divide, builder.integer(-7), builder.real(2))), -3.5);
  const ValueId n = unknown(ir::Scalar::Int);
  const ValueId next = builder.add(builder.integer(1), n);
  EXPECT_EQ(builder.subtract(next, builder.integer(1)), n);
  EXPECT_EQ(builder.constant(builder.subtract(next, n)), 1);
}

TEST_F(Builder, FoldsNothingThatNanWouldContradict) {
  const ValueId x = unknown(ir::Scalar::Real);
  EXPECT_FALSE(builder.constant(builder.multiply(x, builder.real(0))));
  EXPECT_FALSE(builder.constant(builder.subtract(x, x)));
  EXPECT_FALSE(builder.constant(builder.binary(Op::Equal, x, x)));
}

TEST_F(Builder, HoistsOutOfLoopsAllButWhatCanTrap) {
  const ValueId n = unknown(ir::Scalar::Int);
  builder.loop(n, false, [&](ValueId i) {
    builder.multiply(builder.multiply(n, n), i);
    builder.multiply(n, n);
    builder.binary(Op::Modulo, n, n);
  });
  EXPECT_EQ(printed(),
            "f:\n  %1 = in#1\n  %3 = %1 * %1\n  for %2 < %1:\n    %4 = %3 * %2\n    %5 = %1 % %1\n");
}

TEST_F(Builder, SharesNoValueOfOneArmWithTheOther) {
  const ValueId n = unknown(ir::Scalar::Int);
  ValueId first = 0;
  builder.branch(
      n, [&] { first = builder.multiply(n, n); }, [&] { EXPECT_NE(builder.multiply(n, n), first); });
}

std::string log_density(const std::string& model, const std::string& functions = "") {
  Compilation compilation({"m", "functions {" + functions +
                                    "} data { int N; vector[N] y; array[N] int g; real s; matrix[3, 2] F; }"
                                    "parameters { real mu; vector[N] v; stiefel[3, 2] X; } model {" +
                                    model + "}"});
  const Translation translation = compilation.translate({});
  return ir::print(*translation.module, translation.module->log_density);
}

int count(const std::string& text, const std::string& word) {
  int found = 0;
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++found;
  return found;
}

struct Count {
  std::string model;
  int expected;
};

TEST(Lowering, ChecksOnlyTheIndicesThatLoopsDoNotProve) {
  for (const Count& row : {Count{"for (n in 1:N) target += v[n] * y[n];", 0},
                           {"for (n in 2:N) target += v[n] - v[n - 1];", 0},
                           {"for (n in 1:N) target += v[n + 1];", 1},
                           {"for (n in 1:N) target += v[n - 1];", 1},
                           {"for (n in 1:N) target += v[g[n]];", 1},
                           {"target += X[3, 2];", 0}}) {
    EXPECT_EQ(count(log_density(row.model), "fault("), row.expected) << row.model;
  }
}

TEST(Lowering, FusesElementwiseOperationsIntoOneLoop) {
  const std::string text = log_density("target += sum(exp(2 * v - y) .* v);");
  EXPECT_EQ(count(text, "for "), 1) << text;
  EXPECT_THAT(text, Not(HasSubstr("allocate")));
}

TEST(Lowering, CopiesOnlyWhereAnAssignmentOverlapsItsSource) {
  EXPECT_THAT(log_density("vector[N] w = v; w += y; target += w;"), Not(HasSubstr("temporary")));
  EXPECT_THAT(log_density("vector[N] w = v; w[2:] = w[:N - 1]; target += w;"), HasSubstr("temporary"));
}

TEST(Passes, DropOnlyTheTermsThatNoParameterAffects) {
  const std::string functions = "real d_lpdf(real x, real m) { return normal_lupdf(x | m, 2); }";
  for (const Count& row : {Count{"s ~ normal(mu, 2);", 1},
                           {"s ~ normal(0, mu);", 2},
                           {"s ~ normal(0, 2);", 0},
                           {"target += normal_lpdf(s | mu, 2);", 3},
                           {"target += normal_lupdf(s | mu, 2);", 1},
                           {"if (s > 0) s ~ normal(0, 2);", 0},
                           {"if (mu > 0) s ~ normal(0, 2);", 3},
                           {"for (n in 1:N) { s ~ normal(0, 2); if (v[n] > 0) break; }", 3},
                           {"real m = 0; if (mu > 0) m = 1; s ~ normal(m, 2);", 1},
                           {"s ~ normal(y[1 + (mu > 0)], 2);", 1},
                           {"s ~ d(mu);", 1},
                           {"target += d_lupdf(s | mu);", 1},
                           {"target += d_lpdf(s | mu);", 3}}) {
    EXPECT_EQ(count(log_density(row.model, functions), "term "), row.expected) << row.model;
  }
}

TEST(Passes, RemoveDeadCodeButNoCheck) {
  EXPECT_EQ(log_density("real unused = exp(mu); for (n in 1:N) unused += v[n];"), "log_density:\n");
  EXPECT_THAT(log_density("real unused = v[7];"), HasSubstr("fault("));
  EXPECT_THAT(log_density("1 ~ normal(0, s);"), HasSubstr("reject("));
}

TEST(Passes, ComputeANormaliserOnlyIfAParameterAffectsIt) {
  EXPECT_THAT(log_density("X ~ matrix_von_mises_fisher(F);"), Not(HasSubstr("normaliser")));
  EXPECT_THAT(log_density("X ~ matrix_bingham(F * F');"), Not(HasSubstr("normaliser")));
  EXPECT_THAT(log_density("if (mu > 0) X ~ matrix_bingham(F * F');"), HasSubstr("normaliser"));
  EXPECT_THAT(log_density("X ~ matrix_von_mises_fisher(mu * F);"), HasSubstr("normaliser"));
}

TEST(Lowering, StoresViewsBeforeTheyPileUp) {
  EXPECT_EQ(count(log_density("target += v[" + repeat("f(", 100) + "g" + repeat(")", 100) + "];",
                              "array[] int f(array[] int a) { return a[a]; }"),
                  "term "),
            1);
  std::string views = "vector[N] a0 = v;";
  for (int i = 0; i < 2000; ++i)
    views += "vector[N] a" + std::to_string(i + 1) + " = a" + std::to_string(i) + "[g];";
  EXPECT_EQ(count(log_density(views + "target += a2000;"), "term "), 1);
}

TEST(Lowering, BoundsTheNestingOfRecursiveFunctions) {
  std::string functions = "real f0(real x) { return x; }";
  for (int i = 1; i <= 33; ++i) {
    const std::string name = "f" + std::to_string(i);
    functions += "real " + name + "(real x) { return x > 0 ? " + name + "(x - 1) : f" +
                 std::to_string(i - 1) + "(x); }";
  }
  EXPECT_EQ(count(log_density("target += f32(mu);", functions), "term "), 1);
  EXPECT_THAT([&] { log_density("target += f33(mu);", functions); },
              ThrowsMessage<CompileError>(HasSubstr("more than 32 recursive functions")));
}

TEST(Passes, FollowInfluenceAgainstTheOrderOfALoop) {
  std::string text = "real a0 = 0;";
  std::string loop;
  for (int i = 0; i < 5000; ++i) {
    text += "real a" + std::to_string(i + 1) + " = 0;";
    loop += "a" + std::to_string(i) + " = a" + std::to_string(i + 1) + ";";
  }
  text += "for (n in 1:N) {" + loop;
  EXPECT_EQ(count(log_density(text + "a5000 = mu; } a0 ~ std_normal();"), "term "), 1);
  EXPECT_EQ(count(log_density(text + "a5000 = s; } a0 ~ std_normal();"), "term "), 0);
}

TEST(Emission, TakesNoStringAndNoBareNameFromTheModel) {
  const auto cpp = [](const std::string& file, const std::string& text, const std::string& name) {
    return Compilation({file, "parameters { vector[2] " + name + "; } model { profile(\"" + text +
                                  "\") { print(\"" + text + "\", " + name + "); } reject(\"" + text +
                                  "\"); fatal_error(\"" + text + "\"); }"})
        .translate({})
        .cpp;
  };
  EXPECT_EQ(cpp("m", "plain", "x"), cpp("\"\n#error `id`", "*/ ); system($(id)); // {} %s \\", "x"));
  for (const std::string name : {"class", "asm", "errno", "linux", "NULL"}) {
    const std::string code = cpp("m", "plain", name);
    EXPECT_EQ(count(code, name), count(code, "_" + name)) << name;
  }
}

TEST(Lowering, TakesTheLargestProgramsThatTheFrontEndAllows) {
  EXPECT_EQ(count(log_density("target += mu" + repeat(" + mu", 995) + ";"), "term "), 996);
  EXPECT_EQ(count(log_density("target += v" + repeat(" + y", 995) + ";"), "for "), 1);
  EXPECT_EQ(count(log_density("target += X" + repeat("'", 995) + ";"), "term "), 1);
  EXPECT_EQ(count(log_density("target += v" + repeat("[2:]", 995) + ";"), "term "), 1);
  EXPECT_EQ(count(log_density("target += " + repeat("f(", 190) + "v" + repeat(")", 190) + ";",
                              "vector f(vector x) { return 2 * x; }"),
                  "term "),
            1);
  EXPECT_EQ(count(log_density(repeat("if (mu > 0) ", 190) + "target += mu;"), "if "), 190);
}

TEST(Lowering, RefusesAProgramThatTheLibraryMakesTooLarge) {
  const auto nested = [](const std::string& name, const std::string& argument) {
    return repeat(name + "(", 40) + argument + repeat(")", 40) + ";";
  };
  const std::string functions =
      "real f(real x) { return student_t_lpdf(x | x, x, x); }"
      "real g(real x) { return " +
      nested("f", "x") + "} real h(real x) { return " + nested("g", "x") + "}";
  EXPECT_THAT([&] { log_density("target += " + nested("h", "mu"), functions); },
              ThrowsMessage<CompileError>(HasSubstr("too large once its function calls are written out")));
}

}  // namespace
}  // namespace gssm::compiler
