#include <atomic>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <thread>

#include "runtime/io/split.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/draws_writer.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/progress.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/workers.hpp"
#include "tests/scratch.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;
using test::error_of;
using test::messages_of;
using testing::HasSubstr;
using Names = std::vector<std::string>;
using Values = std::vector<double>;
using RunFiles = test::ScratchTest;

/// Files as version 0.1 wrote them. They must stay readable, so they never change.
const fs::path format_1 = GSSM_SOURCE_DIR "/tests/runtime/run/format_1";

Values read_columns(const DrawSource& draws, const std::vector<std::size_t>& columns) {
  Values values(columns.size() * draws.chains() * draws.draws_per_chain());
  draws.read(columns, values);
  return values;
}

RunRecord sample_record() {
  return {{.program_version = "0.1.0",
           .command = {"gssc", "run", "my model.gssm"},
           .model = {"my model.gssm", "0123"},
           .data = {{"a\n=b.json", "4567"}}},
          {.sampler = {.seed = 7, .draws = 2}, .chains = 1},
          {{{"W", Constraint::Stiefel, {1}, 2, 1}}, {{"W[1,1,1]", "W[1,2,1]"}}},
          {{1, 150, 3, 0.00002, 1.5, {{{"W", 10, 26}}, {}}}},
          1.75};
}

TEST_F(RunFiles, AreWrittenAsTheSamplesOfTheirFormat) {
  const RunRecord record = sample_record();
  DrawsWriter writer("draws.csv", record, record.chains[0], {"lp__", "W[1,1,1]", "W[1,2,1]"});
  writer.write(Values{-1.5, 0.6, 0.8});
  writer.write(Values{-2, -1, 1e-20});
  writer.finish(record.chains[0]);
  // Within a format the header may gain comments, and a record members, but neither loses any.
  std::string draws = read_bytes(format_1 / "draws_1.csv");
  draws.insert(draws.find("# num_samples"), "# metric = none\n");
  // The stand-in for a warm-up that the chains chose is 1, where the sample has the 0 that cmdstanpy refuses.
  draws[draws.find("\n# save_warmup") - 1] = '1';
  EXPECT_EQ(read_bytes("draws.csv"), draws);
  std::string written = record_json(record);
  std::string sample = read_bytes(format_1 / "run.json");
  std::erase(written, ',');
  std::erase(sample, ',');
  EXPECT_THAT(split(written, '\n'), testing::IsSupersetOf(split(sample, '\n')));
}

TEST_F(RunFiles, OfFormat1StayReadable) {
  const auto draws = read_draws(draws_files_in(format_1));
  EXPECT_EQ(draws->names(), (Names{"lp__", "W[1,1,1]", "W[1,2,1]"}));
  EXPECT_EQ(read_columns(*draws, {2}), (Values{0.8, 1e-20}));
  RunRecord record = sample_record();
  record.structure = read_structure(format_1 / "run.json");
  EXPECT_EQ(record_json(record), record_json(sample_record()));
}

TEST_F(RunFiles, HoldEveryDoubleExactlyInMemoryOrSpilled) {
  constexpr std::size_t draws = 300;
  const Names names{"lp__", "a", "b[1]", "b[2]", "X[10,1]", "X[10,2]"};
  const Values awkward{std::numeric_limits<double>::infinity(),
                       -std::numeric_limits<double>::infinity(),
                       -NAN,
                       5e-324,
                       -2.2250738585072014e-308,
                       0};
  DrawTable written(names, 2);
  std::mt19937_64 bits(1);
  for (int chain = 0; chain < 2; ++chain) {
    DrawsWriter writer(draws_file(chain + 1), {}, {}, names);
    Values row = awkward;
    for (std::size_t draw = 0; draw < draws; ++draw) {
      writer.write(row);
      written.append(chain, row);
      for (double& value : row) value = std::bit_cast<double>(bits());
    }
    writer.finish({});
  }
  for (const std::size_t memory_limit : {draws_memory_limit, std::size_t{700}, std::size_t{0}}) {
    const auto read = read_draws(draws_files_in("."), memory_limit);
    EXPECT_EQ(read->names(), names);
    for (const std::vector<std::size_t>& batch :
         {std::vector<std::size_t>{0, 1}, {2}, {5, 3}, {5}, {1, 4}, {0}}) {
      EXPECT_THAT(read_columns(*read, batch),
                  testing::Pointwise(testing::NanSensitiveDoubleEq(), read_columns(written, batch)));
      EXPECT_EQ(read_columns(*read, batch).back(), read_columns(written, batch).back());
    }
  }
}

TEST_F(RunFiles, FromCmdStanLoseTheirWarmup) {
  write_file("a.csv",
             "\xEF\xBB\xBF#     num_warmup = 3\r\n#     save_warmup = true\r\n#     thin = 2 (Default)\r\n"
             "lp__,stepsize__,theta.1\r\n-9,1,9\r\n-8,1,8\r\n# Adaptation terminated\r\n# 0.5, 0.5\r\n"
             "-1.000000000000000000000000000000000000000000000000000000000000,1,+inf\r\n-2, 1, 0.25\r\n\r\n");
  for (const std::size_t memory_limit : {draws_memory_limit, std::size_t{0}}) {
    const auto draws = read_draws({"a.csv"}, memory_limit);
    EXPECT_EQ(read_columns(*draws, {0}), (Values{-1, -2}));
    EXPECT_EQ(read_columns(*draws, {2}), (Values{INFINITY, 0.25}));
  }
}

TEST_F(RunFiles, FromRStanOrASpreadsheetLoseTheirWarmup) {
  for (const char* text :
       {"# warmup=1\n# save_warmup=1\n# thin=1\nlp__,x\n-9,9\n-1,NA\n-2,3\n",
        "#  num_warmup = 1,\n#  save_warmup = 1,\n#,\nlp__,x\n-9,9\n#,\n-1,nan\n,\n-2,3\n,\n"}) {
    write_file("a.csv", text);
    EXPECT_THAT(read_columns(*read_draws({"a.csv"}), {0, 1}),
                testing::ElementsAre(-1, -2, testing::IsNan(), 3));
  }
}

TEST_F(RunFiles, ThatWereCutOffGetAWarning) {
  write_file("a.csv", "x\n1\n2\n3\n");
  write_file("b.csv", "x\n4\n5\n6.1");
  const std::string messages = messages_of([] {
    EXPECT_EQ(read_columns(*read_draws({"a.csv", "b.csv"}), {0}), (Values{1, 2, 4, 5}));
    EXPECT_EQ(read_columns(*read_draws({"a.csv", "b.csv"}, 0), {0}), (Values{1, 2, 4, 5}));
  });
  EXPECT_THAT(messages, HasSubstr("b.csv:4: warning: the last row"));
  EXPECT_THAT(messages, HasSubstr("only the first 2"));
}

TEST_F(RunFiles, ThatWereCutOffAnywhereLeaveTheRestReadable) {
  const std::string whole = "# seed = 1\nx,y\n1,2\n3,4\n";
  write_file("a.csv", whole);
  for (std::size_t length = 0; length < whole.size(); ++length) {
    write_file("b.csv", whole.substr(0, length));
    const bool has_draw = length >= whole.find("3,4");
    messages_of([&] {
      EXPECT_EQ(read_columns(*read_draws({"b.csv", "a.csv"}), {1}), (has_draw ? Values{2, 2} : Values{2, 4}));
    });
  }
  write_file("b.csv", "x,y\n1,2\n3\n");
  EXPECT_THAT(messages_of([] { read_draws({"b.csv"}); }),
              HasSubstr("b.csv:3: warning: the last row is cut off"));
  write_file("b.csv", "x,y\n");
  EXPECT_THAT(error_of([] { read_draws({"b.csv"}); }), HasSubstr("holds no draws"));
}

TEST_F(RunFiles, ThatAreNoDrawsAreRefused) {
  write_file("a.csv", "x,y\n1,2\n3,4\n");
  const std::vector<std::pair<std::string, std::string>> table{
      {"1,2\n3,4\n", "expected names"},
      {"x;y\n1;2\n", "expected names"},
      {"x,z\n1,2\n", "columns differ"},
      {"x,y\n1,2\n3\n4,5\n", "b.csv:3: error: expected 2 fields"},
      {"x,y\n1,two\n", "b.csv:2: error: expected a number, but found 'two'"},
      {"x,y\n1,2\n#NUM!,3\n", "found '#NUM!'"},
      {"# thin = 1\rx,y\r1,2\r", "LF or CRLF"},
      {"# gssm_draws_format = 2\nx,y\n1,2\n", "newer gssc"}};
  for (const auto& [text, message] : table) {
    write_file("b.csv", text);
    EXPECT_THAT(error_of([] { read_draws({"a.csv", "b.csv"}); }), HasSubstr(message));
  }
}

TEST_F(RunFiles, ThatAreNoRecordAreRefused) {
  for (const char* text : {"", "[]", R"({"format_version": 1, "manifolds": [{"name": 3}]})"}) {
    write_file("run.json", text);
    EXPECT_THAT(error_of([] { read_structure("run.json"); }), HasSubstr("not a record"));
  }
  write_file("run.json", R"({"format_version": 2})");
  EXPECT_THAT(error_of([] { read_structure("run.json"); }), HasSubstr("newer gssc"));
}

TEST_F(RunFiles, ReportAFullDiskAndNeverReplaceDraws) {
  EXPECT_THAT(error_of([] { write_file("/dev/full", "1"); }), HasSubstr("No space left"));
  write_file("draws.csv", "earlier");
  EXPECT_THAT(error_of([] { DrawsWriter("draws.csv", {}, {}, {"lp__"}); }), HasSubstr("exists"));
  EXPECT_EQ(read_bytes("draws.csv"), "earlier");
}

TEST_F(RunFiles, GetAWarningIfTheyMayNotFit) {
  EXPECT_THAT(messages_of([] { OutputFolder::named("a/b", false).require_room(0, 1e18); }),
              HasSubstr("a/b: warning: the draws need about 1e+09 GB"));
}

TEST_F(RunFiles, GoToAFolderNumberedAfterAllOthers) {
  fs::create_directories("output/m-9");
  fs::create_directories("output/m-70-1");
  const OutputFolder output = OutputFolder::numbered("output", "m");
  EXPECT_EQ(output.open(), "output/m-10");
  EXPECT_EQ(output.open(), "output/m-11");
}

TEST_F(RunFiles, AreAllThatOverwritingRemoves) {
  const Names ours{"draws_1.csv", "draws_12.csv", "run.json", "summary.csv", "manifolds.csv"};
  const Names theirs{"draws_01.csv", "draws_old.csv", "draws_1.csv.bak"};
  const OutputFolder chosen_while_empty = OutputFolder::named(".", false);
  for (const Names& names : {ours, theirs}) {
    for (const std::string& name : names) write_file(name, "");
  }
  EXPECT_THAT(error_of([&] { return chosen_while_empty.open(); }), HasSubstr("earlier run"));
  EXPECT_EQ(OutputFolder::named(".", true).open(), ".");
  for (const std::string& name : ours) EXPECT_FALSE(fs::exists(name)) << name;
  for (const std::string& name : theirs) EXPECT_TRUE(fs::exists(name)) << name;
}

TEST(Workers, RunEachJobOnce) {
  std::vector<int> counts(50);
  run_jobs(50, 3, [&](int index, const std::stop_token&) { ++counts[index]; });
  EXPECT_THAT(counts, testing::Each(1));
}

TEST(Workers, StopAtTheFirstFailureAndReportIt) {
  std::atomic<int> started = 0;
  const auto job = [&](int index, const std::stop_token& stop) {
    ++started;
    if (index == 1) throw RunError("the cause");
    while (!stop.stop_requested()) std::this_thread::yield();
    throw RunError("a consequence");
  };
  EXPECT_EQ(error_of([&] { run_jobs(4, 2, job); }), "the cause");
  EXPECT_EQ(started, 2);
}

TEST(Progress, RoundsDurationsUp) {
  EXPECT_EQ(describe_duration(0.2), "1 s");
  EXPECT_EQ(describe_duration(59.5), "1 min 0 s");
  EXPECT_EQ(describe_duration(7500), "2 h 5 min");
}

}  // namespace
}  // namespace gssm::runtime
