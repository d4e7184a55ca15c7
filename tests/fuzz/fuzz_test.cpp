// Replays the kept corpus through the fuzz targets, then seeded mutations of it.

#include <gtest/gtest.h>

#include <filesystem>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "runtime/io/text_file.hpp"
#include "tests/fuzz/mutation.hpp"
#include "tests/fuzz/targets.hpp"

namespace gssm::fuzz {
namespace {

namespace fs = std::filesystem;

struct Target {
  std::string name;
  bool (*read)(std::string_view);
  int mutations;
};

void PrintTo(const Target& target, std::ostream* out) { *out << target.name; }

class Fuzz : public testing::TestWithParam<Target> {
 protected:
  /// The readers have much to say about such files.
  void SetUp() override { testing::internal::CaptureStderr(); }
  void TearDown() override { testing::internal::GetCapturedStderr(); }

  static std::set<fs::path> corpus() {
    return {fs::directory_iterator(GSSM_SOURCE_DIR "/tests/fuzz/corpus/" + GetParam().name), {}};
  }

  static bool accepts(const std::string& bytes) {
    try {
      return GetParam().read(bytes);
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what() << "\nfor " << testing::PrintToString(bytes);
      return false;
    }
  }
};

TEST_P(Fuzz, CorpusIsReadOrRefusedAsItsNamesSay) {
  for (const fs::path& path : corpus())
    EXPECT_EQ(accepts(runtime::read_bytes(path)), !path.filename().string().starts_with("refused_")) << path;
}

TEST_P(Fuzz, MutationsAreReadOrRefused) {
  std::vector<std::string> texts;
  for (const fs::path& path : corpus()) texts.push_back(runtime::read_bytes(path));
  const std::size_t seeds = texts.size();
  std::mt19937 random(1);
  for (int i = 0; i < GetParam().mutations && !HasFailure(); ++i) {
    const std::string& donor = texts[random() % seeds];
    const std::string& original = texts[random() % texts.size()];
    std::string text = mutate(original, donor, random());
    if (i % 4 == 0 && !text.empty()) {
      const std::size_t position = random() % text.size();
      text[position] = static_cast<char>(random());
    }
    if (accepts(text)) texts.push_back(std::move(text));
  }
  // Otherwise the mutations would try only the first line of defence.
  EXPECT_GT(texts.size() - seeds, GetParam().mutations / 20);
}

INSTANTIATE_TEST_SUITE_P(Readers, Fuzz,
                         testing::Values(Target{"model", model, 1000}, Target{"table", table, 1000},
                                         Target{"draws", draws, 1000},
                                         Target{"checkpoint", checkpoint, 1000}));

}  // namespace
}  // namespace gssm::fuzz
