// Makes a test of each model in tests/cases, whose README describes the directives.

#include <algorithm>
#include <cmath>
#include <ostream>
#include <sstream>
#include <utility>

#include "gssm/diagnostics.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/split.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/output_folder.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;

constexpr double least_ess = 1000;
constexpr double most_standard_errors = 4.5;
constexpr double value_tolerance = 1e-9;

struct Case {
  fs::path file;
  Words extra_flags;
};

void PrintTo(const Case& model, std::ostream* stream) { *stream << model.file.filename().string(); }

std::string case_name(const testing::TestParamInfo<Case>& info) {
  return info.param.file.parent_path().filename().string() + '_' + info.param.file.stem().string();
}

/// Those of some folders, or of all.
std::vector<Case> all_cases(const Words& extra_flags, const Words& folders = {}) {
  std::vector<Case> cases;
  for (const auto& entry : fs::recursive_directory_iterator(GSSM_SOURCE_DIR "/tests/cases")) {
    const std::string folder = entry.path().parent_path().filename();
    const bool is_chosen =
        folders.empty() || std::find(folders.begin(), folders.end(), folder) != folders.end();
    if (is_chosen && entry.path().extension() == ".gssm") cases.push_back({entry.path(), extra_flags});
  }
  std::sort(cases.begin(), cases.end(), [](const Case& a, const Case& b) { return a.file < b.file; });
  return cases;
}

std::string without(std::string text, const std::string& part) {
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at))
    text.erase(at, part.size());
  return text;
}

std::vector<double> column_of(const runtime::DrawSource& draws, const std::string& dotted) {
  const Words& names = draws.names();
  const std::size_t column =
      std::find(names.begin(), names.end(), runtime::bracketed_name(dotted)) - names.begin();
  if (column == names.size()) throw std::out_of_range("there is no column " + dotted);
  std::vector<double> values(draws.chains() * draws.draws_per_chain());
  draws.read({&column, 1}, values);
  return values;
}

class KnownAnswer : public ScratchTest, public testing::WithParamInterface<Case> {
 protected:
  [[nodiscard]] Words directives(const std::string& kind) const {
    const std::string prefix = "// " + kind + ": ";
    Words found;
    for (const std::string_view line : runtime::split(text_, '\n')) {
      if (line.starts_with(prefix)) found.emplace_back(line.substr(prefix.size()));
    }
    return found;
  }

  [[nodiscard]] Words words(const std::string& kind) const {
    Words found;
    for (const std::string& directive : directives(kind)) {
      std::istringstream stream(directive);
      for (std::string word; stream >> word;) found.push_back(word);
    }
    return found;
  }

  [[nodiscard]] std::vector<std::pair<std::string, double>> equations(const std::string& kind) const {
    std::vector<std::pair<std::string, double>> found;
    for (const std::string& directive : directives(kind)) {
      const std::size_t equals = directive.find(" = ");
      found.emplace_back(directive.substr(0, equals),
                         runtime::parse_number(directive.substr(equals + 3)).value());
    }
    return found;
  }

  [[nodiscard]] Outcome run() const {
    Words command{"run", GetParam().file.string(), "--output", "out"};
    for (const Words& flags : {GetParam().extra_flags, words("flags")}) {
      command.insert(command.end(), flags.begin(), flags.end());
    }
    for (const auto& [flag, value] :
         {std::pair{"--chains", "4"}, {"--warmup", "1000"}, {"--draws", "10000"}, {"--seed", "1"}}) {
      if (std::find(command.begin(), command.end(), flag) == command.end())
        command.insert(command.end(), {flag, value});
    }
    for (const std::string& data : directives("data")) {
      runtime::write_file("data.json", data);
      command.insert(command.end(), {"--data", "data.json"});
    }
    return gssc(command);
  }

  void expect_words(const std::string& messages) const {
    // The path holds the case's name, which must not stand in for a word of the message.
    const std::string name = GetParam().file.filename().string();
    const std::string said = without(messages, GetParam().file.parent_path().string());
    for (const std::string& word : words("error")) {
      EXPECT_THAT(word.find(name) == std::string::npos ? without(said, name) : said,
                  testing::HasSubstr(word));
    }
  }

  void expect_draws(const runtime::DrawSource& draws) const {
    Diagnostics diagnose(draws.chains(), draws.draws_per_chain());
    for (const auto& [column, exact] : equations("mean")) {
      const Statistics found = diagnose(column_of(draws, column));
      EXPECT_GE(std::pow(found.sd / found.mcse, 2), least_ess) << column;
      EXPECT_NEAR(found.mean, exact, most_standard_errors * found.mcse) << column;
    }
    for (const auto& [column, exact] : equations("value")) {
      for (const double value : column_of(draws, column)) {
        if (value == exact) continue;
        ASSERT_NEAR(value, exact, value_tolerance * std::abs(exact)) << column;
      }
    }
  }

 private:
  std::string text_ = runtime::read_text(GetParam().file);
};

TEST_P(KnownAnswer, ComesOut) {
  const bool must_fail = !directives("error").empty();
  ASSERT_TRUE(must_fail || !directives("mean").empty() || !directives("value").empty())
      << "the case asserts nothing";
  const Outcome outcome = run();
  ASSERT_EQ(outcome.status, must_fail ? 1 : 0) << outcome.messages;
  if (must_fail) {
    expect_words(outcome.messages);
  } else {
    expect_draws(*runtime::read_draws(runtime::draws_files_in("out")));
  }
}

INSTANTIATE_TEST_SUITE_P(Cases, KnownAnswer, testing::ValuesIn(all_cases({})), case_name);
INSTANTIATE_TEST_SUITE_P(Verified, KnownAnswer,
                         testing::ValuesIn(all_cases({"--verify"},
                                                     {"core", "language", "moves", "optimiser"})),
                         case_name);
INSTANTIATE_TEST_SUITE_P(Unoptimised, KnownAnswer, testing::ValuesIn(all_cases({"--no-optimise"}, {"core"})),
                         case_name);

}  // namespace
}  // namespace gssm::test
