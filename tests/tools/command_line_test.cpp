#include "runtime/io/split.hpp"
#include "runtime/run/output_folder.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using runtime::read_bytes;
using runtime::write_file;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr const char* frame_model = R"(data {
  int<lower=1> pick;
  matrix[3, 3] A;
}
parameters {
  stiefel[3, 2] W;
  real<lower=0> sigma;
}
model {
  target += 2 * quad_form(A, W[:, 1]) + quad_form(A, W[:, 2]);
  sigma ~ normal(0, 1);
}
generated quantities {
  real noisy = normal_rng(square(W[pick, 1]), sigma);
}
)";

std::string frame_data(int pick) {
  return R"({"A": [[9, 0, 0], [0, 4, 0], [0, 0, 0]], "pick": )" + std::to_string(pick) + "}";
}

class Gssc : public ScratchTest {
 protected:
  void SetUp() override {
    ScratchTest::SetUp();
    write_file("frame.gssm", frame_model);
    write_file("data.json", frame_data(1));
  }

  static Outcome run(const Words& flags) {
    Words words{"run", "--data", "data.json", "frame.gssm", "--draws", "200"};
    words.insert(words.end(), flags.begin(), flags.end());
    return gssc(words);
  }
};

TEST_F(Gssc, IncludesFilesAndCountsThemInTheModelsHash) {
  fs::create_directories("m/parts");
  fs::create_directories("shared");
  write_file("m/main.stan", "parameters { real x; }\nmodel {\n#include \"parts/a.stan\"\n}");
  write_file("m/parts/a.stan", "x ~\n#include b.stan // beside this file\n#include </c.stan>");
  write_file("m/parts/b.stan", "normal");
  EXPECT_THAT(gssc({"check", "m/main.stan"}).messages,
              StartsWith("m/parts/a.stan:3:1: error: there is no file '/c.stan'"));

  const auto hash_with = [](const std::string& text) {
    write_file("shared/c.stan", text);
    EXPECT_EQ(
        gssc({"run", "m/main.stan", "--include-path", "shared", "--output", "out", "--overwrite"}).status, 0);
    const std::string record = read_bytes("out/run.json");
    const std::size_t model = record.find("\"model\"");
    return record.substr(model, record.find('}', model) - model);
  };
  EXPECT_NE(hash_with("(0, 1);"), hash_with("(0, 2);"));

  write_file("m/parts/b.stan", "#include a.stan");
  EXPECT_THAT(gssc({"check", "m/main.stan"}).messages, HasSubstr("more than 32 levels deep"));
}

TEST_F(Gssc, PrintsHelpAndVersion) {
  EXPECT_THAT(gssc({"--version"}).output, testing::MatchesRegex("gssc [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  for (const std::string command : {"run", "generate", "check", "summary"}) {
    const Outcome help = gssc({command, "--help"});
    EXPECT_THAT(help, Succeeds());
    EXPECT_THAT(help.output, HasSubstr("Examples:\n  gssc " + command));
    EXPECT_THAT(gssc({"--help"}).output, HasSubstr(command));
  }
}

TEST_F(Gssc, ExitsWith2ForAWrongCommandLine) {
  const std::vector<std::pair<Words, std::string>> table{
      {{}, "a command is needed"},
      {{"rum"}, "did you mean 'run'?"},
      {{"run"}, "MODEL is required"},
      {{"run", "m", "--chain", "2"}, "did you mean '--chains'?"},
      {{"run", "m", "--data", "a", "b"}, "unexpected argument 'b'"},
      {{"run", "m", "--chains", "0"}, "--chains needs a whole number from 1"},
      {{"run", "m", "--draws", "1e3"}, "not '1e3'"},
      {{"run", "m", "--draws", "99999999999"}, "--draws needs"},
      {{"run", "m", "--draws", "1", "--draws", "2"}, "--draws"},
      {{"run", "m", "--seed", "-1"}, "--seed needs"},
      {{"run", "m", "--thin", "0"}, "--thin needs"},
      {{"run", "m", "--width", "nan"}, "--width needs a positive number"},
      {{"run", "m", "--kernel", "nuts"}, "one of auto, geodesic"},
      {{"run", "m", "--keep", "a,,b"}, "--keep needs"},
      {{"run", "m", "--output", ""}, "--output needs"},
      {{"run", "m", "--overwrite"}, "--output"},
      {{"check", "m", "--print", "asm"}, "one of syntax, typed, ir, cpp"},
      {{"summary"}, "PATH is required"},
      {{"summary", ".", "."}, "one folder"}};
  for (const auto& [words, message] : table) EXPECT_THAT(gssc(words), Fails(2, message));
  EXPECT_THAT(run({"--keep", "sigam"}), Fails(2, "did you mean 'sigma'?"));
}

TEST_F(Gssc, ExitsWith1ForAFaultAndLeavesNoFolder) {
  EXPECT_THAT(gssc({"run", "absent.gssm"}), Fails(1, "absent.gssm: error: cannot read"));
  EXPECT_THAT(gssc({"run", "frame.gssm"}), Fails(1, "--data"));
  EXPECT_THAT(gssc({"summary", "."}), Fails(1, "no draws"));
  EXPECT_THAT(run({"--output", "data.json/out"}), Fails(1, "cannot write the results here"));
  write_file("data.json", frame_data(0));
  EXPECT_THAT(run({}), Fails(1, "data.json: error: pick is 0, but must be at least 1"));
  write_file("data.json", frame_data(7));
  EXPECT_THAT(run({"--threads", "2"}), Fails(1, "frame.gssm:14:"));
  EXPECT_FALSE(fs::exists("output"));
}

TEST_F(Gssc, ChecksQuietlyAndPrintsStages) {
  for (const Outcome& outcome :
       {gssc({"check", "frame.gssm"}), gssc({"check", "frame.gssm", "--data", "data.json"})}) {
    EXPECT_THAT(outcome, Succeeds());
    EXPECT_EQ(outcome.output, "");
  }
  for (const char* stage : {"syntax", "typed", "ir"}) {
    EXPECT_THAT(gssc({"check", "frame.gssm", "--print", stage}).output, HasSubstr("sigma")) << stage;
  }
  EXPECT_THAT(gssc({"check", "frame.gssm", "--print", "cpp"}).output, HasSubstr("gssm_model.hpp"));
  write_file("data.json", R"({"pick": 1, "a": []})");
  EXPECT_THAT(gssc({"check", "frame.gssm", "--data", "data.json"}), Fails(1, "is 'a' meant to be it?"));
}

TEST_F(Gssc, NumbersItsOwnFolders) {
  ASSERT_THAT(run({}), Succeeds());
  ASSERT_THAT(run({}), Succeeds());
  EXPECT_NE(rows_of("output/frame-1/draws_1.csv"), rows_of("output/frame-2/draws_1.csv"));
}

TEST_F(Gssc, OverwritesOnlyWhenAskedAndAble) {
  ASSERT_THAT(run({"--output", "out"}), Succeeds());
  write_file("out/notes.txt", "mine");
  const std::string earlier = read_bytes("out/draws_4.csv");
  EXPECT_THAT(run({"--output", "out"}), Fails(1, "--overwrite"));
  write_file("data.json", frame_data(7));
  EXPECT_EQ(run({"--output", "out", "--overwrite"}).status, 1);
  EXPECT_EQ(read_bytes("out/draws_4.csv"), earlier);

  write_file("data.json", frame_data(1));
  ASSERT_THAT(run({"--output", "out", "--overwrite", "--chains", "2", "--keep", "sigma"}), Succeeds());
  EXPECT_EQ(runtime::draws_files_in("out").size(), 2);
  EXPECT_FALSE(fs::exists("out/manifolds.csv"));
  EXPECT_EQ(read_bytes("out/notes.txt"), "mine");
}

TEST_F(Gssc, GivesTheSameDrawsOnOneThreadAndOnTwo) {
  const Outcome one = run({"--seed", "5", "--threads", "1", "--output", "one"});
  const Outcome two = run({"--seed", "5", "--threads", "2", "--output", "two"});
  ASSERT_THAT(one, Succeeds());
  EXPECT_EQ(one.output, two.output);
  for (const char* file : {"draws_1.csv", "draws_2.csv", "draws_3.csv", "draws_4.csv", "summary.csv"}) {
    EXPECT_EQ(rows_of(fs::path("one") / file), rows_of(fs::path("two") / file)) << file;
  }
  EXPECT_NE(rows_of("one/draws_1.csv"), rows_of("one/draws_2.csv"));
}

TEST_F(Gssc, KeepsTheChosenColumnsOfTheSameDraws) {
  ASSERT_THAT(run({"--seed", "5", "--output", "all"}), Succeeds());
  ASSERT_THAT(run({"--seed", "5", "--output", "few", "--keep", "noisy, sigma"}), Succeeds());
  const Words all = rows_of("all/draws_1.csv");
  const Words few = rows_of("few/draws_1.csv");
  EXPECT_EQ(all.front(), "lp__,W.1.1,W.2.1,W.3.1,W.1.2,W.2.2,W.3.2,sigma,noisy");
  EXPECT_EQ(few.front(), "lp__,sigma,noisy");
  ASSERT_EQ(few.size(), 201);
  EXPECT_THAT(all.back(), testing::EndsWith(few.back().substr(few.back().find(','))));
}

TEST_F(Gssc, SummarisesAFolderAsItsRunDid) {
  const Outcome sampled = run({"--output", "out", "--seed", "1"});
  ASSERT_THAT(sampled, Succeeds());
  EXPECT_THAT(read_bytes("out/run.json"), HasSubstr("\"W[3,2]\""));
  EXPECT_EQ(gssc({"summary", "out"}).output, sampled.output);
  EXPECT_EQ(
      gssc({"summary", "--csv", "out/draws_1.csv", "out/draws_2.csv", "out/draws_3.csv", "out/draws_4.csv"})
          .output,
      read_bytes("out/summary.csv"));
}

TEST_F(Gssc, TreatsOddPathsAsText) {
  const std::string name = "it's a \"model\"; $(touch x)\n1,2";
  fs::rename("frame.gssm", name + ".gssm");
  fs::rename("data.json", name + ".json");
  const Outcome sampled = gssc({"run", name + ".gssm", "--data", name + ".json", "--draws", "10"});
  ASSERT_THAT(sampled, Succeeds());
  EXPECT_THAT(rows_of("output/" + name + "-1/draws_1.csv").front(), StartsWith("lp__,"));
  EXPECT_EQ(gssc({"summary", "output/" + name + "-1"}).output, sampled.output);
  EXPECT_FALSE(fs::exists("x"));
}

TEST_F(Gssc, ReadsAModelSavedOnWindows) {
  write_file("m.stan",
             "\xEF\xBB\xBFparameters {\r\n  real x;\r\n}\r\nmodel {\r\n  y ~ normal(0, 1);\r\n}\r\n");
  const Outcome outcome = gssc({"check", "m.stan"});
  EXPECT_THAT(outcome, Fails(1, "m.stan:5:3: error:"));
  EXPECT_THAT(outcome.messages, Not(HasSubstr("\r")));
}

TEST_F(Gssc, HintsAtCharactersPastedIntoAModel) {
  write_file("m.stan", "transformed data { real x = \u22121; }");
  EXPECT_THAT(gssc({"check", "m.stan"}), Fails(1, "write a plain -"));
  write_file("m.stan", "// caf\xE9\ntransformed data { print(\x93x\x94); }");
  EXPECT_THAT(gssc({"check", "m.stan"}), Fails(1, "write a plain \""));
}

TEST_F(Gssc, ChecksStartValues) {
  write_file("init.json", R"({"sigam": 1, "W": [[0.7071, 0], [0.7071, 0], [0, 1]]})");
  const Outcome outcome = run({"--init", "init.json"});
  EXPECT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, HasSubstr("warning: 'sigam' is not a parameter"));
  EXPECT_THAT(outcome.messages, HasSubstr("did you mean 'sigma'?"));
  write_file("init.json", R"({"sigma": 0})");
  EXPECT_THAT(run({"--init", "init.json"}), Fails(1, "init.json: error: sigma lies on a bound"));
  write_file("init.json", R"({"sigma": -1})");
  EXPECT_THAT(run({"--init", "init.json"}), Fails(1, "sigma is -1, but must be at least 0"));
}

TEST_F(Gssc, RunsAModelWithNoParameters) {
  write_file("m.gssm", R"(transformed data { print("M = ", [[1, 2], [3, 4.5]]); }
                          generated quantities { int n = 100000; })");
  const Outcome outcome = gssc({"run", "m.gssm", "--draws", "2", "--output", "out"});
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, HasSubstr("M = [[1,2],[3,4.5]]\n"));
  EXPECT_EQ(rows_of("out/draws_4.csv"), (Words{"lp__,n", "0,100000", "0,100000"}));
}

TEST_F(Gssc, SaysFirstThatARunWillWriteGigabytes) {
  write_file("m.gssm", R"(generated quantities { vector[100000] x; fatal_error("far enough"); })");
  EXPECT_THAT(gssc({"run", "m.gssm"}), Fails(1, "about 8.0 GB"));
}

TEST_F(Gssc, ExplainsEachBlock) {
  const Outcome outcome = gssc({"explain", "frame.gssm", "--data", "data.json"});
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.output,
              HasSubstr("W\n  moves: plane rotations, sign flips\n  level: 2, collapsed to a quadratic"));
  EXPECT_THAT(gssc({"explain", "frame.gssm", "--data", "data.json", "--no-optimise"}).output,
              StartsWith("Every move evaluates the whole density"));
  EXPECT_THAT(gssc({"explain", "frame.gssm", "--cpp"}).output, StartsWith("#include"));
}

}  // namespace
}  // namespace gssm::test
