#include "runtime/io/number.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using runtime::read_bytes;
using runtime::write_file;
using testing::HasSubstr;

class Build : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    write_file("m.gssm", "data { int N; vector[N] y; } parameters { real mu; }\n#include terms.gssm\n");
    write_file("terms.gssm", "model { y ~ normal(mu, 1); }");
    write_file("two.json", R"({"y": [1, 3]})");
    write_file("three.csv", "y\n4\n5\n9\n");
  }

  /// With no compiler, and no cache.
  static Outcome program(const Words& arguments) {
    return outcome_of(Words{"/usr/bin/env", "-i", "./program"} + arguments);
  }

  static void expect_mean(const fs::path& folder, double exact) {
    const std::string row = rows_of(folder / "summary.csv").back();
    const auto number = [&](int field) {
      return runtime::parse_number(runtime::split(row, ',')[field]).value_or(0);
    };
    EXPECT_NEAR(number(1), exact, 4 * number(2)) << row;
  }
};

TEST_F(Build, MakesAProgramThatNeedsNeitherCompilerNorModel) {
  ASSERT_THAT(gssc({"build", "m.gssm", "-o", "program", "--data", "two.json"}), Succeeds());
  fs::remove("m.gssm");
  fs::remove("terms.gssm");
  ASSERT_THAT(program({"--data", "two.json", "--seed", "1", "--output", "two"}), Succeeds());
  expect_mean("two", 2);
  ASSERT_THAT(program({"run", "--data", "three.csv", "--seed", "1", "--draws", "10", "--output", "three"}),
              Succeeds());
  ASSERT_THAT(program({"resume", "three", "--draws", "1000"}), Succeeds());
  expect_mean("three", 6);
  EXPECT_THAT(program({"summary", "three"}).output, HasSubstr("\nmu "));
  EXPECT_THAT(program({}), Fails(1, "'N'"));
  EXPECT_THAT(program({"--help"}).output, HasSubstr("This program samples m.gssm"));
  EXPECT_THAT(gssc({"resume", "three"}), Fails(1, "begun by another program"));
}

TEST_F(Build, GivesTheDrawsOfRunForThisProcessor) {
  ASSERT_THAT(gssc({"build", "m.gssm", "-o", "program", "--data", "two.json", "--target", "native"}),
              Succeeds());
  const Words flags{"--data", "two.json", "--seed", "1", "--output"};
  ASSERT_THAT(program(flags + Words{"built"}), Succeeds());
  ASSERT_THAT(gssc(Words{"run", "m.gssm"} + flags + Words{"run"}), Succeeds());
  EXPECT_TRUE(draws_in("built", 4) == draws_in("run", 4));

  std::string bytes = read_bytes("program");
  bytes[bytes.size() - 1000] ^= 1;
  write_file("program", bytes);
  EXPECT_THAT(program({"--version"}), Fails(1, "damaged"));
}

TEST_F(Build, RefusesAnUnknownTargetAndReplacesOnlyItsOwnFiles) {
  EXPECT_THAT(gssc({"build", "m.gssm", "-o", "program", "--target", "z80; touch x"}),
              Fails(1, "knows no target"));
  EXPECT_FALSE(fs::exists("program") || fs::exists("x"));
  EXPECT_THAT(gssc({"build", "m.gssm", "-o", "two.json"}), Fails(1, "choose another name"));
  EXPECT_EQ(read_bytes("two.json"), R"({"y": [1, 3]})");
}

#ifdef __x86_64__
TEST_F(Build, MakesAProgramThatNamesWhatTheProcessorLacks) {
  if (__builtin_cpu_supports("fma4") != 0) GTEST_SKIP() << "this processor has it";
  ASSERT_THAT(gssc({"build", "m.gssm", "-o", "program", "--target", "bdver1"}), Succeeds());
  EXPECT_THAT(program({"--data", "two.json"}), Fails(1, "built for bdver1, and this processor lacks"));
}
#endif

}  // namespace
}  // namespace gssm::test
