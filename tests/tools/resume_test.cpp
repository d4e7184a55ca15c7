#include <chrono>
#include <csignal>
#include <thread>

#include "gssm/rng.hpp"
#include "runtime/io/number.hpp"
#include "runtime/run/checkpoint.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/background.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using runtime::read_bytes;
using runtime::write_file;
using testing::HasSubstr;
using testing::Not;
using Seconds = std::chrono::duration<double>;

class Resume : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    write_file("m.gssm", R"(data { real y; } parameters { real mu; } model { y ~ normal(mu, 1); }
                            generated quantities { real again = normal_rng(mu, 1); })");
    write_file("d.json", R"({"y": 3})");
  }

  static Words run(const Words& more) {
    return Words{"run", "m.gssm", "--data", "d.json", "--seed", "5", "--chains", "2"} + more;
  }
};

TEST_F(Resume, GivesTheSameDrawsAfterAKillAtTwentyRandomMoments) {
  fs::copy_file(GSSM_SOURCE_DIR "/tests/tools/every_block.gssm", "all.gssm");
  const Words command{"run",       "all.gssm", "--seed",  "1",   "--chains",           "3",
                      "--threads", "2",        "--draws", "300", "--checkpoint-every", "0.02",
                      "--output"};
  ASSERT_THAT(gssc({"explain", "all.gssm"}), Succeeds());  // Compiling is not part of the length.
  const auto start = std::chrono::steady_clock::now();
  ASSERT_THAT(gssc(command + Words{"whole"}), Succeeds());
  const Seconds length = std::chrono::steady_clock::now() - start;
  const std::string expected = draws_in("whole", 3);

  Rng rng(1);
  int cut_short = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const std::string folder = "killed-" + std::to_string(trial);
    const int signal = std::array{SIGKILL, SIGINT, SIGKILL, SIGTERM}[trial % 4];
    Background first(Words{gssc_program()} + command + Words{folder});
    wait_until([&] { return fs::exists(folder + "/run.json"); });
    std::this_thread::sleep_for(length * rng.uniform());
    cut_short += first.stop(signal).status == -signal ? 1 : 0;
    if (trial % 3 == 0) {
      const Background second({gssc_program(), "resume", folder});
      std::this_thread::sleep_for(length * rng.uniform() / 4);
    }
    ASSERT_THAT(gssc({"resume", folder, "--threads", std::to_string(1 + trial % 2)}), Succeeds()) << trial;
    ASSERT_TRUE(draws_in(folder, 3) == expected) << trial;
  }
  EXPECT_GT(cut_short, 0);
}

TEST_F(Resume, FollowsCtrlCWhichPrintsTheSummarySoFar) {
  Background process(Words{gssc_program()} + run({"--draws", "1000000", "--thin", "10000", "--threads", "1",
                                                  "--keep", "mu", "--output", "my run"}));
  wait_until([] { return fs::exists("my run/draws_1.csv") && rows_of("my run/draws_1.csv").size() > 100; });
  EXPECT_THAT(gssc({"resume", "my run"}), Fails(1, "another gssc is still writing"));
  EXPECT_THAT(gssc(run({"--output", "my run", "--overwrite"})), Fails(1, "another gssc is still writing"));
  const Outcome outcome = process.stop(SIGINT);
  EXPECT_EQ(outcome.status, -SIGINT);
  EXPECT_THAT(outcome.messages, HasSubstr("gssc resume 'my run'"));
  EXPECT_THAT(outcome.messages, HasSubstr("The summary so far, from 1 of 2 chains"));
  EXPECT_THAT(outcome.output, HasSubstr("\nmu "));
  EXPECT_THAT(read_bytes("my run/run.json"), HasSubstr(R"("finished": false)"));

  const std::size_t draws = rows_of("my run/draws_1.csv").size() - 1;
  ASSERT_THAT(gssc({"resume", "my run", "--draws", std::to_string(draws)}), Succeeds());
  EXPECT_EQ(rows_of("my run/draws_2.csv").size() - 1, draws);
}

TEST_F(Resume, ExtendsAFinishedRunFromAnyDirectory) {
  ASSERT_THAT(gssc(run({"--draws", "120", "--output", "whole"})), Succeeds());
  const Outcome first = gssc(run({"--draws", "50", "--output", "results/part"}));
  EXPECT_EQ(gssc({"resume", "results/part"}).output, first.output);
  EXPECT_THAT(gssc({"resume", "results/part", "--draws", "40"}), Fails(2, "has 50 draws already"));
  fs::current_path("results");
  ASSERT_THAT(gssc({"resume", "part", "--draws", "120"}), Succeeds());
  EXPECT_EQ(draws_in("part", 2), draws_in("../whole", 2));
}

TEST_F(Resume, RefusesWhatHasChangedAndSaysWhich) {
  write_file("init.json", R"({"mu": 1})");
  ASSERT_THAT(gssc(run({"--draws", "20", "--init", "init.json", "--output", "out"})), Succeeds());
  const std::string before = draws_in("out", 2);
  const auto with = [](const fs::path& file, const std::string& text) {
    const std::string original = read_bytes(file);
    text.empty() ? static_cast<void>(fs::remove(file)) : write_file(file, text);
    Outcome outcome = gssc({"resume", "out", "--draws", "30"});
    write_file(file, original);
    return outcome;
  };
  const std::string checkpoint = read_bytes("out/checkpoint_2.bin");
  std::string flipped = checkpoint;
  flipped[flipped.size() / 2] ^= 1;
  EXPECT_THAT(with("m.gssm", read_bytes("m.gssm") + " "), Fails(1, "m.gssm: error: the model"));
  EXPECT_THAT(with("d.json", R"({"y": 4})"), Fails(1, "d.json: error: these data have changed"));
  EXPECT_THAT(with("out/draws_2.csv", "lp__,mu,again\n"),
              Fails(1, "draws_2.csv: error: this file has been changed"));
  EXPECT_THAT(with("out/checkpoint_2.bin", flipped),
              Fails(1, "checkpoint_2.bin: error: this checkpoint is damaged"));
  EXPECT_THAT(with("out/checkpoint_2.bin", checkpoint.substr(0, 99)), Fails(1, "damaged"));
  EXPECT_THAT(with("out/checkpoint_2.bin", "gssm checkpoint 2\n"), Fails(1, "needs a newer gssc"));
  EXPECT_THAT(with("out/checkpoint_1.bin", checkpoint), Fails(1, "belongs to another chain"));
  EXPECT_THAT(with("out/checkpoint_2.bin", ""), Fails(1, "checkpoint_2.bin: error: this file is missing"));
  EXPECT_THAT(with("out/run.json", ""), Fails(1, "holds no run.json"));
  EXPECT_EQ(draws_in("out", 2), before);
  EXPECT_THAT(with("init.json", ""), Succeeds());

  ASSERT_THAT(gssc({"generate", "m.gssm", "--data", "d.json", "--from", "out", "--output", "new"}),
              Succeeds());
  EXPECT_THAT(gssc({"resume", "new"}), Fails(1, "only what 'gssc run' began"));
}

TEST_F(Resume, TunesAfreshIfTheKernelIsAnother) {
  ASSERT_THAT(gssc(run({"--draws", "20", "--output", "out"})), Succeeds());
  const Words before = rows_of("out/draws_1.csv");
  runtime::Checkpoint checkpoint = runtime::decode_checkpoint(read_bytes("out/checkpoint_1.bin"), "");
  checkpoint.snapshot.memory += "of another release";
  write_file("out/checkpoint_1.bin", encode(checkpoint));
  const Outcome outcome = gssc({"resume", "out", "--draws", "2000"});
  EXPECT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, HasSubstr("tuned afresh"));
  const Words after = rows_of("out/draws_1.csv");
  ASSERT_EQ(after.size(), 2001U);
  EXPECT_TRUE(std::equal(before.begin(), before.end(), after.begin()));
  double sum = 0;
  for (const std::string& row : std::span(after).subspan(1))
    sum += runtime::parse_number(runtime::split(row, ',')[1]).value_or(0);
  EXPECT_NEAR(sum / 2000, 3, 4 / std::sqrt(2000));
}

// The sample was stopped with one chain sampling and the other in warm-up.
TEST_F(Resume, OpensARunWithCheckpointsOfFormat1) {
  fs::copy(GSSM_SOURCE_DIR "/tests/tools/checkpoint_format_1", "moved", fs::copy_options::recursive);
  const Words before = rows_of("moved/out/draws_1.csv");
  ASSERT_GT(before.size(), 2U);
  ASSERT_THAT(gssc({"resume", "moved/out", "--draws", "40"}), Succeeds());
  const Words after = rows_of("moved/out/draws_1.csv");
  ASSERT_EQ(after.size(), 41U);
  EXPECT_TRUE(std::equal(before.begin(), before.end(), after.begin()));
  EXPECT_EQ(rows_of("moved/out/draws_2.csv").size(), 41U);
}

TEST_F(Resume, IsHowARunGoesOnUntilItHasAnEss) {
  const Outcome outcome = gssc(run({"--draws", "10", "--until-ess", "3000", "--output", "out"}));
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, Not(HasSubstr("warning")));
  const Words summary = rows_of("out/summary.csv");
  for (const std::string& row : std::span(summary).subspan(1)) {
    const auto number = [&](int field) {
      return runtime::parse_number(runtime::split(row, ',')[field]).value_or(0);
    };
    EXPECT_GE(std::min(number(8), number(9)), 3000) << row;
    EXPECT_LT(number(10), 1.01) << row;
  }
  const std::size_t draws = rows_of("out/draws_1.csv").size() - 1;
  EXPECT_LT(draws, 10000U);
  ASSERT_THAT(gssc(run({"--draws", std::to_string(draws), "--output", "plain"})), Succeeds());
  EXPECT_EQ(draws_in("out", 2), draws_in("plain", 2));
}

TEST_F(Resume, IsOfferedToARunWithTooFewDraws) {
  for (const char* draws : {"5", "40"}) {
    EXPECT_THAT(gssc(run({"--draws", draws, "--output=-my run", "--overwrite"})).messages,
                HasSubstr(" resume './-my run' --until-ess 400\n"));
    const Outcome longer = gssc({"resume", "./-my run", "--until-ess", "400"});
    ASSERT_THAT(longer, Succeeds());
    EXPECT_THAT(longer.messages, Not(HasSubstr("warning")));
  }
  EXPECT_THAT(gssc(run({"--output", "enough"})).messages, Not(HasSubstr("resume")));
}

TEST_F(Resume, RaisesTheBoundAtWhichARunForAnEssGaveUp) {
  const Outcome outcome =
      gssc(run({"--draws", "100", "--until-ess", "2000", "--max-draws", "150", "--output", "out"}));
  EXPECT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, HasSubstr("warning: The run reached its bound of 150 draws"));
  EXPECT_THAT(gssc({"resume", "out", "--max-draws", "9000"}).messages, Not(HasSubstr("warning")));
  EXPECT_GT(rows_of("out/draws_1.csv").size(), 700U);
  EXPECT_THAT(gssc(run({"--max-draws", "150"})), Fails(2, "--until-ess"));
}

}  // namespace
}  // namespace gssm::test
