#include "compiler/source/diagnostic.hpp"

#include <gtest/gtest.h>

#include "compiler/source/places.hpp"
#include "compiler/source/wording.hpp"

namespace gssm::compiler {
namespace {

Place place_of_word(const std::string& text, const std::string& word) {
  const Source source = {"m", text};
  return place_of({&source, text.find(word), text.find(word) + word.size()});
}

TEST(Diagnostic, ShowsTheLineWithCaretsAndAHint) {
  const Source source = {"pca.gssm", "model {\n  sigam ~ normal(0, 2);\n}\n"};
  EXPECT_EQ(render({{&source, 10, 15}, "no such name", "first\nsecond"}, "error"),
            "pca.gssm:2:3: error: no such name\n"
            "    2 |   sigam ~ normal(0, 2);\n"
            "      |   ^~~~~ first\n"
            "      |   second\n");
}

TEST(Diagnostic, CountsCharactersAndKeepsTabs) {
  const Place place = place_of_word("\t/* \u03C3\u00B2 */ x", "x");
  EXPECT_EQ(place.position, "m:1:11");
  EXPECT_EQ(place.excerpt, "    1 | \t/* \u03C3\u00B2 */ x\n      | \t         ^\n");
}

TEST(Diagnostic, KnowsEveryLineEndAndTheByteOrderMark) {
  for (const char* text : {"a\nb\nx\n", "a\r\nb\r\nx\r\n", "a\rb\rx\r"}) {
    EXPECT_EQ(place_of_word(text, "x").excerpt, "    3 | x\n      | ^\n");
  }
  EXPECT_EQ(place_of_word("\xEF\xBB\xBFx", "x").position, "m:1:1");
}

TEST(Diagnostic, UnderlinesOnlyTheFirstLineOfASpan) {
  EXPECT_EQ(place_of_word("a bc\nde", "bc\nde").excerpt, "    1 | a bc\n      |   ^~\n");
}

TEST(Diagnostic, PointsPastTheEndOfTheText) {
  const Source source = {"m", "ab"};
  EXPECT_EQ(place_of({&source, 2, 2}).excerpt, "    1 | ab\n      |   ^\n");
}

TEST(Diagnostic, ShowsAWindowOfALongLine) {
  const Place place = place_of_word(std::string(5000, 'a') + "x" + std::string(5000, 'b'), "x");
  EXPECT_EQ(place.position, "m:1:5001");
  EXPECT_EQ(place.excerpt, "    1 | ..." + std::string(40, 'a') + "x" + std::string(79, 'b') +
                               "...\n      | " + std::string(43, ' ') + "^\n");
}

TEST(Places, AreRightInAnyOrderThroughoutALongText) {
  Source source{"m", ""};
  std::vector<std::pair<std::size_t, std::string>> expected;
  for (int line = 1; line <= 40; ++line, source.text += line % 2 == 0 ? "\r\n" : "\n") {
    for (int column = 1; column <= line * line % 301; ++column, source.text += "\U0001D465")
      expected.emplace_back(source.text.size(), "m:" + std::to_string(line) + ":" + std::to_string(column));
  }
  Places places;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto& [offset, position] = expected[i * 7919 % expected.size()];
    ASSERT_EQ(places.of({&source, offset, offset + 4}).position, position);
  }
}

TEST(Diagnostic, MasksWhatCouldDriveATerminal) {
  EXPECT_EQ(place_of_word("\x1B[2J \xC2\x9B \xFF x", "x").excerpt,
            "    1 | \uFFFD[2J \uFFFD \uFFFD x\n      |          ^\n");
}

TEST(Wording, SuggestsOnlyNearNames) {
  EXPECT_EQ(suggest("sigam", {"mu", "sigma", "signal"}), "did you mean 'sigma'?");
  EXPECT_EQ(suggest("n", {"k", "N"}), "did you mean 'N'?");
  EXPECT_EQ(suggest("x", {"y"}), "");
  EXPECT_EQ(suggest("alpha", {"beta"}), "");
}

}  // namespace
}  // namespace gssm::compiler
