// Runs the commands on each example's page, and looks for the values that its data were simulated with.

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

/// Each name is among the draws of one of the example's runs.
const std::map<std::string, Truth> truths{
    {"alignment", {{"degrees", 60}, {"shift[2]", -2}, {"sigma", 0.3}}},
    {"change_point", {{"last_early", 30}, {"early", 4}, {"late", 1.5}}},
    {"covariance", {{"mu[3]", -2}, {"Sigma[1,1]", 4}, {"correlation[2,1]", 0.8}}},
    {"digits", {}},
    {"directions", {{"kappa", 4.3}}},
    {"eigenmodel", {{"lambda[1]", -40}, {"lambda[2]", 60}, {"intercept", -1}}},
    {"grassmann", {{"lambda", 6}, {"leverage[1]", 1}, {"overlap", 1.9}}},
    {"imputation", {{"intercept", 1}, {"slope", 0.5}, {"sigma", 0.7}}},
    {"low_rank", {{"d[1]", 8}, {"d[2]", 20}, {"sigma", 0.5}}},
    {"mixture", {{"centre[1]", -3}, {"centre[3]", 4}, {"share[2]", 0.5}, {"sigma", 0.8}}},
    {"networks", {{"links[1,54]", -2.23}, {"links[2,55]", 3.68}, {"links[3,45]", 2.86}}},
    {"pca", {}},
    {"spd", {{"centre[2,1]", 1}, {"centre[2,2]", 3}, {"sigma", 0.4}, {"log_det", 0}}},
    {"state_space", {{"H[1,1]", 0.5}, {"H[1,2]", 0}, {"H[8,2]", 0.5}, {"sigma", 0.3}}},
    {"stiefel", {{"F[1,1]", 12}, {"F[2,2]", 4}, {"F[3,1]", 0}, {"energy", 1.8}}},
};

std::vector<std::string> examples() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(GSSM_SOURCE_DIR "/models")) {
    if (entry.is_directory()) names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

/// Copies the example here, and returns the arguments of the commands that gssc then suggests.
std::vector<Words> commands_of(const std::string& example) {
  const std::string advice = gssc({"example", example, "."}).output;
  constexpr std::string_view program = "gssc ";
  std::vector<Words> commands;
  for (const std::string_view line : runtime::split(advice, '\n')) {
    if (!line.starts_with(program)) continue;
    const std::vector<std::string_view> words = runtime::split(line.substr(program.size()), ' ');
    commands.emplace_back(words.begin(), words.end());
  }
  return commands;
}

/// Removes from `truth` what it finds.
void expect_near(const fs::path& folder, Truth& truth) {
  const auto draws = runtime::read_draws(runtime::draws_files_in(folder));
  for (std::size_t column = 0; column < draws->names().size(); ++column) {
    const auto entry = truth.extract(draws->names()[column]);
    if (entry.empty()) continue;
    std::vector<double> values(draws->chains() * draws->draws_per_chain());
    draws->read({&column, 1}, values);
    const Statistics found = Diagnostics(draws->chains(), draws->draws_per_chain())(values);
    EXPECT_NEAR(found.mean, entry.mapped(), 4 * found.sd) << entry.key();
  }
}

class Example : public ScratchTest, public testing::WithParamInterface<std::string> {};

TEST_P(Example, ConvergesNearTheTruth) {
  Truth truth = truths.at(GetParam());
  const std::vector<Words> commands = commands_of(GetParam());
  ASSERT_FALSE(commands.empty());
  for (Words command : commands) {
    const bool is_run = command[0] == "run";
    command.insert(command.end(), {"--seed", "1"});
    if (is_run) command.insert(command.end(), {"--output", "out", "--overwrite"});
    const Outcome outcome = gssc(command);
    ASSERT_THAT(outcome, Succeeds());
    // As its page says, a few labels of the digits mix slowly.
    if (GetParam() != "digits") {
      EXPECT_THAT(outcome.messages, testing::Not(testing::HasSubstr("warning")));
    }
    if (is_run) expect_near("out", truth);
  }
  EXPECT_THAT(truth, testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Models, Example, testing::ValuesIn(examples()),
                         [](const auto& each) { return each.param; });

using Examples = ScratchTest;

TEST_F(Examples, AreListedAndReplaceNoFile) {
  for (const std::string& name : examples())
    EXPECT_THAT(gssc({"example"}).output, testing::HasSubstr(name + ' '));
  EXPECT_THAT(gssc({"example", "pac"}), Fails(2, "pca"));
  fs::create_directory("pca");
  runtime::write_file("pca/pca.gssm", "mine");
  EXPECT_THAT(gssc({"example", "pca"}), Fails(1, "pca.gssm: error: this file exists"));
  EXPECT_EQ(runtime::read_bytes("pca/pca.gssm"), "mine");
  EXPECT_FALSE(fs::exists("pca/cancer.json"));
}

TEST_F(Examples, NameTheManualInsteadOfLinkingToIt) {
  ASSERT_THAT(gssc({"example", "stiefel"}), Succeeds());
  EXPECT_THAT(runtime::read_bytes("stiefel/README.md"),
              testing::HasSubstr("needs the normaliser (the manual's normalisers.md)."));
}

}  // namespace
}  // namespace gssm::test
