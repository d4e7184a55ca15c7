// Tables on the command line, and the commands that start from an earlier run.

#include <sys/resource.h>

#include "runtime/run/draws_reader.hpp"
#include "runtime/run/output_folder.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using runtime::read_bytes;
using runtime::write_file;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using Values = std::vector<double>;

constexpr const char* groups_model = R"(data {
  int N;
  int J;
  int M;
  array[N] int<lower=1, upper=J> site;
  missing vector<lower=0>[N] y;
  matrix[M - 1, 2] X;
  real shift;
}
transformed data {
  real token = normal_rng(0, 1);
}
parameters {
  vector[J] mu;
  real<lower=0> sigma;
  matrix[2, 2] B;
  simplex[3] p;
}
model {
  mu ~ normal(0, 5);
  sigma ~ normal(0, 1);
  to_vector(B) ~ normal(0, 1);
  y ~ normal(mu[site], sigma + 0.5);
}
generated quantities {
  real first = mu[site[1]] + shift;
  real mixed = token + sum(y) + sigma * p[2] + X[1] * B[:, 1];
  real noise = normal_rng(0, 1);
  if (shift > 100) reject("too far");
}
)";

Values column(const fs::path& folder, const std::string& name) {
  const auto draws = runtime::read_draws(runtime::draws_files_in(folder));
  const std::size_t index =
      std::find(draws->names().begin(), draws->names().end(), name) - draws->names().begin();
  if (index == draws->names().size()) throw std::out_of_range("there is no column " + name);
  Values values(draws->chains() * draws->draws_per_chain());
  draws->read({&index, 1}, values);
  return values;
}

class StoredDraws : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    write_file("m.gssm", groups_model);
    write_file("t.csv", "Site;Y\r\nnorth;1,5\r\neast;NA\r\nnorth;2\r\n");
    write_file("x.csv", "1,2\n3,4\n");
  }

  static Outcome gssc_with(Words words, const std::string& shift = "0") {
    words.insert(words.end(), {"m.gssm", "--data", "t.csv", "--data", "X=x.csv", "--set", "shift=" + shift});
    return gssc(words);
  }

  static Outcome sample(Words flags = {}) {
    flags.insert(flags.begin(), {"run", "--draws", "50", "--seed", "1", "--output", "out"});
    return gssc_with(flags);
  }
};

TEST_F(StoredDraws, LeaveOutMissingEntriesThatNoTermReads) {
  write_file("u.gssm", R"(
    data { missing vector<lower=1>[4] y; missing array[2] int<lower=1, upper=3> z; missing array[2] cov_matrix[1] S; }
    parameters { vector[3] mu; }
    transformed parameters { vector[2] chosen = mu[z]; }
    model { mu ~ std_normal(); y[:2] ~ pareto(1, 3); chosen[1] ~ normal(0, 1); S[1] ~ inv_wishart(3, [[1]]); }
    generated quantities { real twice = 2 * y[3]; })");
  write_file("u.json", R"({"y": [2, null, null, null], "z": [null, null], "S": [[[null]], [[null]]]})");
  const Outcome outcome = gssc({"run", "u.gssm", "--data", "u.json", "--seed", "1", "--output", "out"});
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages,
              HasSubstr("no term reads the missing y[3] and 1 more of 'y', so they are not sampled"));
  EXPECT_THAT(outcome.messages, HasSubstr("no term reads the missing z[2], so it is not sampled"));
  ASSERT_THAT(gssc({"generate", "u.gssm", "--data", "u.json", "--from", "out", "--output", "again"}),
              Succeeds());
  for (const char* folder : {"out", "again"}) {
    for (const char* name : {"y[3]", "y[4]", "z[2]", "S[2,1,1]", "twice"})
      EXPECT_THAT(column(folder, name), testing::Each(testing::IsNan())) << name;
    EXPECT_THAT(column(folder, "z[1]"), testing::IsSupersetOf({1.0, 2.0, 3.0}));
    EXPECT_THAT(column(folder, "S[1,1,1]"), testing::Each(testing::Gt(0)));
    const Values y = column(folder, "y[2]");
    EXPECT_NEAR(std::ranges::count_if(y, [](double each) { return each > 2; }), 4000 / 8.0, 120);
  }
}

// A coordinate above log(1e100) has warm-up look at the constrained values too.
TEST_F(StoredDraws, DoNotTakeAnUnreadEntryForAnImproperOne) {
  write_file("u.gssm",
             "data { missing vector[2] y; } parameters { real mu; } model { y[1] ~ normal(mu, 1); }");
  write_file("u.json", R"({"y": [300, null]})");
  ASSERT_THAT(gssc({"run", "u.gssm", "--data", "u.json", "--seed", "1", "--output", "out"}), Succeeds());
  EXPECT_THAT(column("out", "mu"), testing::Each(testing::DoubleNear(300, 6)));
}

TEST_F(StoredDraws, ComeFromTablesWithTheirCodes) {
  const Outcome outcome = sample();
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages,
              HasSubstr("J = 2 from the labels of 'site', N = 3 from 'site', M = 3 from 'X'"));
  EXPECT_EQ(read_bytes("out/codes.csv"),
            "label,code,variable,bound\n\"east\",1,site,J\n\"north\",2,site,J\n");
  EXPECT_THAT(column("out", "y[1]"), testing::Each(1.5));
  EXPECT_EQ(column("out", "first"), column("out", "mu[2]"));

  write_file("t.csv", "site;y\nnorth;1.500\neast;NA\nnorth;2\n");
  EXPECT_THAT(gssc_with({"check"}), Fails(1, "t.csv:2: error: the mark in '1.500'"));
  EXPECT_THAT(gssc_with({"check", "--decimal", "point"}), Succeeds());
  for (const char* flag : {"--decimal", "--header", "--empty-rows", "--encoding", "--set"})
    EXPECT_THAT(gssc_with({"check", flag, "nonsense"}), Fails(2, flag));
}

TEST_F(StoredDraws, GiveTheSameQuantitiesAgainAndNewRandomOnes) {
  ASSERT_THAT(sample(), Succeeds());
  ASSERT_THAT(gssc_with({"generate", "--from", "out", "--output", "a", "--seed", "2", "--threads", "1"}),
              Succeeds());
  ASSERT_THAT(gssc_with({"generate", "--from", "a", "--output", "b", "--seed", "2", "--threads", "2"}),
              Succeeds());
  for (const char* name : {"lp__", "sigma", "p[2]", "B[2,1]"})
    EXPECT_EQ(column("a", name), column("out", name));
  for (const char* folder : {"a", "b"})
    EXPECT_THAT(column(folder, "mixed"), Pointwise(DoubleNear(1e-12), column("out", "mixed")));
  EXPECT_EQ(column("a", "noise"), column("b", "noise"));
  EXPECT_NE(column("a", "noise"), column("out", "noise"));
  EXPECT_EQ(gssc({"summary", "--csv", "a"}).output, read_bytes("a/summary.csv"));
}

TEST_F(StoredDraws, MeetNewDataUnderTheirOwnCodes) {
  ASSERT_THAT(sample(), Succeeds());
  write_file("t.csv", "site,y\nnorth,7\n");
  ASSERT_THAT(gssc_with({"generate", "--from", "out", "--keep", "first"}, "10"), Succeeds());
  Values expected = column("out", "mu[2]");
  for (double& value : expected) value += 10;
  EXPECT_EQ(column("output/m-1", "first"), expected);

  const Outcome rejected = gssc_with({"generate", "--from", "out"}, "200");
  EXPECT_THAT(rejected.messages, HasSubstr("50 of a chain's 50 draws were rejected"));
  EXPECT_THAT(column("output/m-2", "first"), testing::Each(testing::IsNan()));
}

TEST_F(StoredDraws, ThatDoNotFitAreRefused) {
  ASSERT_THAT(sample({"--keep", "mu,y,p"}), Succeeds());
  EXPECT_THAT(gssc_with({"generate", "--from", "out"}), Fails(1, "these draws lack sigma, B"));
  EXPECT_THAT(gssc_with({"generate", "--from", "out", "--output", "./out", "--overwrite"}),
              Fails(2, "--from"));
  EXPECT_THAT(gssc_with({"generate", "--from", "nowhere"}),
              Fails(1, "nowhere: error: there is no such folder"));
  write_file("t.csv", "site,y\nwest,7\n");
  EXPECT_THAT(gssc_with({"generate", "--from", "out"}),
              Fails(1, "'mu' ends at mu[2] in these draws, but at mu[3]"));
  EXPECT_FALSE(fs::exists("output"));
}

TEST_F(StoredDraws, StartEachChainWhereOneEnded) {
  fs::create_directory("old");
  write_file("old/draws_1.csv", "lp__,y.1,y.2,y.3,mu.1,mu.2\n0,1,1,1,1,1\n0,1.5,30,2,3,4\n0,1,1");
  write_file("old/draws_2.csv", "lp__,y.1,y.2,y.3,mu.1,mu.2\n0,1.5,50,2,5,6\n");
  const Outcome outcome =
      gssc_with({"run", "--init", "old", "--output", "out", "--chains", "3", "--draws", "1", "--warmup", "0",
                 "--thin", "1", "--kernel", "geodesic", "--width", "1e-9", "--max-steps", "1"});
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, HasSubstr("these draws lack sigma, B, p"));
  EXPECT_THAT(column("out", "mu[2]"), Pointwise(DoubleNear(1e-6), Values{4, 6, 4}));
  EXPECT_THAT(column("out", "y[2]"), Pointwise(DoubleNear(1e-6), Values{30, 50, 30}));
}

TEST_F(StoredDraws, StayReadableWhenTheRoomRunsOut) {
  ASSERT_THAT(gssc_with({"check"}), Succeeds());
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100000, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const Outcome outcome = gssc_with({"run", "--output", "out", "--threads", "1"});
  setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_THAT(outcome, Fails(1, "out/draws_1.csv: error: cannot write this file"));
  const Outcome summary = gssc({"summary", "out"});
  EXPECT_THAT(summary, Succeeds());
  EXPECT_THAT(summary.messages, testing::Not(HasSubstr("cut off")));
}

TEST_F(StoredDraws, ThatNoDiskCouldHoldAreNotBegun) {
  EXPECT_THAT(gssc_with({"run", "--chains", "10000", "--draws", "1000000000"}), Fails(1, "GB is free"));
  EXPECT_FALSE(fs::exists("output"));
}

}  // namespace
}  // namespace gssm::test
