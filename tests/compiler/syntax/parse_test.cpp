#include "compiler/syntax/parse.hpp"

#include <utility>

#include "compiler/syntax/print.hpp"
#include "tests/compiler/fault_table.hpp"

namespace gssm::compiler {
namespace {

void parse_only(const Source& source) { parse(source); }

std::string reprinted(const std::string& text) { return print(parse({"m", text})); }

TEST(Parse, GroupsOperatorsAsStanDoes) {
  const std::initializer_list<std::pair<std::string, std::string>> cases = {
      {"a - b - c", "((a - b) - c)"},
      {"a + b * c - d", "((a + (b * c)) - d)"},
      {"a * b .* c ./ d / e % f", "(((((a * b) .* c) ./ d) / e) % f)"},
      {"a * b \\ c", "(a * (b \\ c))"},
      {"a * b %/% c", "(a * (b %/% c))"},
      {"-a \\ b", "((-a) \\ b)"},
      {"-a^b", "(-(a ^ b))"},
      {"a^b.^c", "(a ^ (b .^ c))"},
      {"a^-b^c * d", "((a ^ (-(b ^ c))) * d)"},
      {"-a[1]'[2]^b'", "(-(a[1]'[2] ^ b'))"},
      {"!a == b < c + d", "((!a) == (b < (c + d)))"},
      {"a || b && c != d || e", "((a || (b && (c != d))) || e)"},
      {"a || b ? c : d ? e : f", "((a || b) ? c : (d ? e : f))"},
      {"(a + b) * +c", "((a + b) * (+c))"},
      {"a<-1", "(a < (-1))"},
      {"a[1, :, 2:, :3, i:j, , c ? 1 : 2]", "a[1, :, 2:, :3, i:j, :, (c ? 1 : 2)]"},
      {"{1, 1., .5, 1e-3, 2.5E+2, 1_000, 2147483647}", "{1, 1.0, 0.5, 0.001, 250.0, 1000, 2147483647}"},
      {"[[1, 2], []]", "[[1, 2], []]"},
      {"f() + g(a | b, c) + target()", "((f() + g(a | b, c)) + target())"},
      {"format /* * */ + // )\n iffy", "(format + iffy)"},
  };
  for (const auto& [text, grouped] : cases) {
    EXPECT_EQ(reprinted("model { x = " + text + "; }"), "model {\n  x = " + grouped + ";\n}\n");
  }
}

TEST(Parse, ReadsEveryBlockAndStatement) {
  const std::string text = R"(functions {
  real f(data real x, array[,] int n);
  void g_lp() {
    return;
  }
}
data {
  int<lower=0, upper=(n - 1)> k, m;
  array[n, 2] vector<upper=1>[k] y;
  real old[n];
}
transformed data {
  real a = 1, b;
  a .*= 2;
  ;
}
parameters {
  stiefel[n, k] X;
  array[2] rotation[3] rotation;
}
transformed parameters {
  rotation[1] = spd;
}
model {
  y[1] ~ normal(0, 1);
  target += 1;
  for (i in 1:n) for (e in y) if (a) break; else if (b) continue;
  while (1) profile("name") {
    g_lp();
  }
}
generated quantities {
  print("a \ // b", a);
  reject("no");
  fatal_error("no");
}
)";
  EXPECT_EQ(reprinted(text), text);
}

TEST(Parse, ReadsOtherSpellings) {
  EXPECT_EQ(reprinted("functions { real[] f(int[,] n); }"),
            "functions {\n  array[] real f(array[,] int n);\n}\n");
  EXPECT_EQ(reprinted("\xEF\xBB\xBF data { // a\r real<upper=1,lower=0> p; }"),
            "data {\n  real<lower=0, upper=1> p;\n}\n");
  EXPECT_EQ(reprinted(" // nothing"), "");
}

TEST(Parse, ExplainsFaultsInStatements) {
  expect_faults(
      parse_only, "model { ", " }",
      {
          {"real x@  real y;", "expected ';' after 'x'", "found 'real'"},
          {"x = f(1)@", "expected ';' after ')'", "found '}'"},
          {"x = @;", "expected an expression, found ';'"},
          {"x = 1 + @* 2;", "expected an expression, found '*'"},
          {"x = f(1 @2);", "expected ',' or ')', found '2'"},
          {"x = f(1, @);", "expected an expression, found ')'"},
          {"x = a ? b@;", "expected ':', found ';'"},
          {"x = {@};", "expected an expression, found '}'"},
          {"x = f@(1;", "this '(' is never closed"},
          {"x = f(1)@);", "this ')' closes nothing"},
          {"if (a @= 1) {}", "expected ')', found '='", "'=='"},
          {"@else {}", "expected a statement or '}', found 'else'", "no 'if'"},
          {"for (i @1:2) {}", "expected 'in', found '1'"},
          {"while (1) @}  data {", "expected a statement, found '}'"},
          {"y ~ @1;", "expected a distribution, found '1'"},
          {"real @1;", "expected a name, found '1'"},
          {"real<@low=0> x;", "expected 'lower', 'upper', 'offset' or 'multiplier', found 'low'"},
          {"real<lower=0, @lower=1> x;", "'lower' is given twice"},
          {"real<lower=0, @offset=1> x;", "a type takes either bounds, or an offset and a multiplier"},
          {"@vectr[3] x;", "there is no type named 'vectr'", "'vector'"},
          {"@rael<lower=0> x;", "there is no type named 'rael'", "'real'"},
          {"array[2] @double x;", "there is no type named 'double'", "'real'"},
          {"@Vec[2] x;", "there is no type named 'Vec'"},
          {"array[2] @array[2] real x;", "an array cannot hold arrays"},
          {"real f@(real x) {}", "a function cannot be defined here", "'functions' block"},
          {"x = @2147483648;", "this number is too large for an int"},
          {"x = @1e999;", "this number is beyond the range of a real"},
          {"x = @2y;", "'2y' is neither a number nor a name"},
          {"x = @_extent(y, 1);", "the name '_extent' does not start with a letter"},
          {"x = @\u22121;", "this character cannot stand here", "write a plain -"},
          {"real a@.b;", "this character cannot stand here", "names hold only"},
          {"print(@\"a);", "this string is not closed on its line"},
          {"@/* a", "this comment is never closed"},
      });
}

TEST(Parse, ExplainsFaultsInBlocksAndFunctions) {
  expect_faults(parse_only, "", "",
                {
                    {"@paramters {}", "there is no block named 'paramters'", "'parameters'"},
                    {"@generated quantity {}", "there is no block named 'generated quantity'",
                     "'generated quantities'"},
                    {"model {} @data {}", "the 'data' block must come before 'model'", "in order"},
                    {"data {} @functions { real f(); }", "the 'functions' block must come before 'data'"},
                    {"data {} @data {}", "there is a second 'data' block"},
                    {"data @{ model {}", "this '{' is never closed"},
                    {"data {} @}", "this '}' closes nothing"},
                    {"data {}@;", "expected a block such as 'model', found ';'"},
                    {"model@", "expected '{', found the end of the file"},
                    {"functions { real f(@x) {} }", "there is no type named 'x'"},
                    {"functions { real f(real x, @) {} }", "expected a type, found ')'"},
                    {"functions { real f(real x) @return x; }", "expected '{' or ';', found 'return'"},
                    {"functions { real f(vector[@3] x) {} }", "expected ']', found '3'", "no sizes"},
                    {"functions { real f(@spd x) {} }",
                     "a function cannot take or return the constrained type 'spd'", "'matrix'"},
                });
}

TEST(Parse, NamesWhatIsNotSupported) {
  expect_faults(parse_only, "model { ", " }",
                {
                    {"array[2] @complex z;", "the type 'complex' is not supported"},
                    {"tuple(real@) t;", "expected ',', found ')'"},
                    {"x = @2i;", "a complex number is not supported"},
                    {"@#include a.stan", "there is no file 'a.stan' to include"},
                });
}

TEST(Parse, RefusesTextThatWouldOverflowTheStack) {
  constexpr int many = 50'000;
  for (const std::string& deep :
       {repeat("(", many) + "1" + repeat(")", many), repeat("{", many) + repeat("}", many),
        repeat("f(", many) + repeat(")", many), repeat("-", many) + "1", repeat("1^", many) + "1",
        repeat("1?1:", many) + "1", repeat("if (1) ; else ", many), repeat("while (1) ", many)}) {
    EXPECT_NE(outcome_of(parse_only, "model { " + deep + "; }").find("more than 200 levels deep"),
              std::string::npos);
  }
  for (const char* link : {"+1", "'", "[1]", "&&1"}) {
    EXPECT_NE(
        outcome_of(parse_only, "model { x" + repeat(link, many) + "; }").find("more than 1000 operations"),
        std::string::npos);
  }
}

TEST(Parse, RefusesMoreThanAMegabyteOfText) {
  EXPECT_EQ(outcome_of(parse_only, std::string(1 << 20, ' ')), "accepted");
  EXPECT_NE(outcome_of(parse_only, std::string((1 << 20) + 1, ' ')).find("larger than 1 MB"),
            std::string::npos);
  const Phase parse_including = [](const Source& source) {
    const Source part{"part", std::string(400'000, ' ')};
    parse(source, [&](std::string_view, const Source&) { return &part; });
  };
  EXPECT_EQ(outcome_of(parse_including, repeat("#include part\n", 2)), "accepted");
  EXPECT_TRUE(
      outcome_of(parse_including, repeat("#include part\n", 3)).starts_with("m:3:1: error: the program"));
}

// A grammar that backtracked over its brackets would take 2^190 steps.
TEST(Parse, AcceptsTextWithinTheLimits) {
  EXPECT_EQ(outcome_of(parse_only, "model { " + repeat("a[(", 95) + "1" + repeat(")]", 95) + " = 1; }"),
            "accepted");
  EXPECT_EQ(outcome_of(parse_only, "model { x = 1" + repeat("+1", 999) + "; }"), "accepted");
  EXPECT_EQ(outcome_of(parse_only, "model { x = {1" + repeat(",1", 100'000) + "}; }"), "accepted");
}

}  // namespace
}  // namespace gssm::compiler
