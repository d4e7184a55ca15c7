#include <string>

#include "tests/scratch.hpp"
#include "tests/tools/background.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using runtime::read_bytes;
using runtime::write_file;
using testing::HasSubstr;
using testing::Not;

class Cluster : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    write_file("m.gssm", R"(data { real y; } parameters { real mu; stiefel[3, 2] X; }
                            model { y ~ normal(mu + X[1, 1], 1); }
                            generated quantities { real again = normal_rng(mu, 1); })");
    write_file("d.json", R"({"y": 3})");
  }

  static Words run(const Words& more) {
    return Words{"run", "m.gssm", "--data", "d.json", "--seed", "5"} + more;
  }
};

using JobArray = Cluster;

TEST_F(JobArray, HasTheChainsOfOneRunAndItsSummary) {
  const Outcome whole = gssc(run({"--output", "whole"}));
  for (const char* ids : {"4", "1", "2-3"})
    ASSERT_THAT(gssc(run({"--chain-ids", ids, "--output", "out"})), Succeeds());
  EXPECT_EQ(rows_of("out/chains_1/draws_1.csv"), rows_of("whole/draws_1.csv"));
  EXPECT_EQ(rows_of("out/chains_2-3/draws_3.csv"), rows_of("whole/draws_3.csv"));
  EXPECT_EQ(rows_of("out/chains_4/draws_4.csv"), rows_of("whole/draws_4.csv"));
  EXPECT_EQ(gssc({"summary", "out"}).output, whole.output);
  EXPECT_EQ(gssc({"summary", "out", "--csv"}).output, read_bytes("whole/summary.csv"));

  for (const std::string from : {"out", "whole"}) {
    ASSERT_THAT(gssc({"generate", "m.gssm", "--data", "d.json", "--seed", "1", "--from", from, "--output",
                      from + "2"}),
                Succeeds());
  }
  EXPECT_EQ(read_bytes("out2/summary.csv"), read_bytes("whole2/summary.csv"));
}

TEST_F(JobArray, IsResumedPartByPart) {
  ASSERT_THAT(gssc(run({"--draws", "60", "--output", "whole"})), Succeeds());
  ASSERT_THAT(gssc(run({"--draws", "20", "--chain-ids", "3", "--output", "out"})), Succeeds());
  EXPECT_THAT(gssc({"resume", "out"}), Fails(1, "name one, such as out/chains_3"));
  ASSERT_THAT(gssc({"resume", "out/chains_3", "--draws", "60"}), Succeeds());
  EXPECT_EQ(rows_of("out/chains_3/draws_3.csv"), rows_of("whole/draws_3.csv"));
}

TEST_F(JobArray, WarnsOfAbsentChainsAndRefusesWhatIsNotOneRun) {
  const auto part = [](const char* ids) {
    return gssc(run({"--draws", "20", "--chain-ids", ids, "--output", "out"}));
  };
  ASSERT_THAT(part("1"), Succeeds());
  ASSERT_THAT(part("4"), Succeeds());
  EXPECT_THAT(part("4"), Fails(1, "--overwrite"));
  EXPECT_THAT(gssc({"summary", "out"}).messages, HasSubstr("no draws were found for these chains: 2-3"));
  ASSERT_THAT(part("3-4"), Succeeds());
  EXPECT_THAT(gssc({"summary", "out"}), Fails(1, "would count twice"));
  fs::remove_all("out/chains_3-4");
  write_file("d.json", R"({"y": 4})");
  ASSERT_THAT(part("2"), Succeeds());
  EXPECT_THAT(gssc({"summary", "out"}), Fails(1, "chains_2: error: these chains ran with other data"));
}

TEST_F(JobArray, NeedsASeedAFolderAndARange) {
  EXPECT_THAT(gssc({"run", "m.gssm", "--chain-ids", "1", "--output", "out"}), Fails(2, "--seed"));
  EXPECT_THAT(gssc(run({"--chain-ids", "1"})), Fails(2, "--output"));
  for (const char* ids : {"0", "3-2", "1-", "one", ""})
    EXPECT_THAT(gssc(run({"--output", "out", "--chain-ids", ids})), Fails(2, "--chain-ids")) << ids;
}

#ifdef GSSM_MPIEXEC

class Mpi : public Cluster {
 protected:
  /// Each rank leaves its process id in the file rank_N.
  static Words ranks(int count) {
    Words words{"/usr/bin/env", "OMPI_MCA_rmaps_base_oversubscribe=1", "OMPI_MCA_btl=self,vader",
                "OMPI_MCA_odls_base_sigkill_timeout=0"};
    if (geteuid() == 0) words = words + Words{"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1"};
    return words +
           Words{GSSM_MPIEXEC,  "-n", std::to_string(count),
                 "sh",          "-c", R"(echo $$ > rank_$OMPI_COMM_WORLD_RANK$PMI_RANK; exec "$0" "$@")",
                 gssc_program()};
  }

  static int occurrences(const std::string& text, const std::string& word) {
    int count = 0;
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
    return count;
  }
};

TEST_F(Mpi, GivesTheDrawsOfOneProcessAndOneSummary) {
  const Outcome alone = gssc(run({"--chains", "3", "--output", "alone"}));
  for (const int count : {2, 4}) {
    const std::string folder = std::to_string(count);
    const Outcome spread = outcome_of(ranks(count) + run({"--chains", "3", "--output", folder}));
    ASSERT_THAT(spread, Succeeds());
    EXPECT_TRUE(draws_in(folder, 3) == draws_in("alone", 3));
    EXPECT_EQ(spread.output, alone.output);
    EXPECT_EQ(occurrences(spread.messages, "MPI ranks"), 1) << spread.messages;
  }
}

TEST_F(Mpi, AgreesOnASeedAFolderAndWhenToStop) {
  const Words flags{"run", "m.gssm", "--data", "d.json", "--draws", "50", "--until-ess", "1500"};
  const Outcome spread = outcome_of(ranks(2) + flags);
  ASSERT_THAT(spread, Succeeds());
  const std::string seed =
      std::to_string(std::stoll(spread.messages.substr(spread.messages.find("seed ") + 5)));
  ASSERT_THAT(gssc(flags + Words{"--seed", seed}), Succeeds());
  EXPECT_GT(rows_of("output/m-1/draws_2.csv").size(), 200U);
  EXPECT_TRUE(draws_in("output/m-1", 4) == draws_in("output/m-2", 4));
}

TEST_F(Mpi, IsResumedAfterARankIsKilled) {
  const Words flags =
      run({"--chains", "2", "--draws", "2000", "--thin", "200", "--checkpoint-every", "0.02"});
  ASSERT_THAT(gssc(flags + Words{"--output", "whole"}), Succeeds());
  for (const std::string victim : {"0", "1"}) {
    Background job(ranks(2) + flags + Words{"--output", victim});
    wait_until([&] { return fs::exists(victim + "/checkpoint_2.bin"); });
    kill(std::stoi(read_bytes("rank_" + victim)), SIGKILL);
    EXPECT_NE(job.finish().status, 0);
    EXPECT_THAT(read_bytes(victim + "/run.json"), HasSubstr(R"("finished": false)"));
    // Once on as many ranks, and once alone.
    ASSERT_THAT(outcome_of((victim == "0" ? ranks(2) : Words{gssc_program()}) + Words{"resume", victim}),
                Succeeds());
    EXPECT_TRUE(draws_in(victim, 2) == draws_in("whole", 2));
  }
}

TEST_F(Mpi, ReportsAFaultOnce) {
  write_file("d.json", "{}");
  const Outcome outcome = outcome_of(ranks(2) + run({}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.messages, "error:"), 1) << outcome.messages;
  EXPECT_FALSE(fs::exists("output/m-1"));
}

TEST_F(Mpi, CanBeSwitchedOff) {
  const Outcome outcome =
      outcome_of(Words{"/usr/bin/env", "GSSM_MPI=0", "OMPI_COMM_WORLD_SIZE=2", gssc_program()} + run({}));
  EXPECT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, Not(HasSubstr("MPI")));
}

#else

TEST_F(Cluster, RefusesToBeOneOfSeveralRanksWithoutMpi) {
  const Outcome outcome =
      outcome_of(Words{"/usr/bin/env", "OMPI_COMM_WORLD_SIZE=2", gssc_program()} + run({}));
  EXPECT_THAT(outcome, Fails(1, "built without MPI"));
  EXPECT_THAT(outcome.messages, Not(HasSubstr("Sampling")));
}

#endif

}  // namespace
}  // namespace gssm::test
