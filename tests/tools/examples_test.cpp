// Runs the command on each example's page, and looks for the values that its data were simulated with.

#include <map>

#include "gssm/diagnostics.hpp"
#include "runtime/io/split.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/output_folder.hpp"
#include "tests/scratch.hpp"
#include "tests/tools/gssc.hpp"

namespace gssm::test {
namespace {

namespace fs = std::filesystem;
using Truth = std::map<std::string, double>;

const std::map<std::string, Truth> truths{
    {"alignment", {{"degrees", 60}, {"shift[2]", -2}, {"sigma", 0.3}}},
    {"change_point", {{"last_early", 30}, {"early", 4}, {"late", 1.5}}},
    {"imputation", {{"intercept", 1}, {"slope", 0.5}, {"sigma", 0.7}}},
    {"low_rank", {{"d[1]", 8}, {"d[2]", 20}, {"sigma", 0.5}}},
    {"mixture", {{"centre[1]", -3}, {"centre[3]", 4}, {"share[2]", 0.5}, {"sigma", 0.8}}},
    {"pca", {}},
};

std::vector<std::string> examples() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(GSSM_SOURCE_DIR "/models")) {
    if (entry.is_directory()) names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<std::string> command_of(const std::string& example) {
  const std::string page = runtime::read_text(GSSM_SOURCE_DIR "/models/" + example + "/README.md");
  const std::size_t first = page.find(" run ") + 1;
  const std::string line = page.substr(first, page.find('\n', first) - first);
  std::vector<std::string> words;
  for (const std::string_view word : runtime::split(line, ' ')) {
    words.push_back((word.starts_with("models/") ? GSSM_SOURCE_DIR "/" : "") + std::string(word));
  }
  return words;
}

class Example : public ScratchTest, public testing::WithParamInterface<std::string> {};

TEST_P(Example, ConvergesNearTheTruth) {
  std::vector<std::string> command = command_of(GetParam());
  command.insert(command.end(), {"--seed", "1", "--output", "out"});
  const Outcome outcome = gssc(command);
  ASSERT_THAT(outcome, Succeeds());
  EXPECT_THAT(outcome.messages, testing::Not(testing::HasSubstr("warning")));

  const auto draws = runtime::read_draws(runtime::draws_files_in("out"));
  for (const auto& [name, truth] : truths.at(GetParam())) {
    const std::size_t column = std::ranges::find(draws->names(), name) - draws->names().begin();
    ASSERT_LT(column, draws->names().size()) << name;
    std::vector<double> values(draws->chains() * draws->draws_per_chain());
    draws->read({&column, 1}, values);
    const Statistics found = Diagnostics(draws->chains(), draws->draws_per_chain())(values);
    EXPECT_NEAR(found.mean, truth, 4 * found.sd) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(Models, Example, testing::ValuesIn(examples()),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace gssm::test
