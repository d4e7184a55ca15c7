#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "runtime/io/split.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/toolchain/process.hpp"

namespace gssm::test {

using Words = std::vector<std::string>;

inline Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

struct Outcome {
  int status = 0;
  std::string output;
  std::string messages;
};

/// tools/sanitise names an instrumented one.
inline std::string gssc_program() {
  const char* other = std::getenv("GSSM_PROGRAM");
  return other != nullptr ? other : GSSM_PROGRAM;
}

inline Outcome outcome_of(const Words& words) {
  const int status = runtime::run_process(words, "stdout.txt", "stderr.txt");
  Outcome outcome{status, runtime::read_bytes("stdout.txt"), runtime::read_bytes("stderr.txt")};
  std::filesystem::remove("stdout.txt");
  std::filesystem::remove("stderr.txt");
  return outcome;
}

/// Runs the built program, as a user would, in the working directory.
inline Outcome gssc(const Words& arguments) { return outcome_of(Words{gssc_program()} + arguments); }

/// The header and the draws, without the comments.
inline std::vector<std::string> rows_of(const std::filesystem::path& file) {
  const std::string text = runtime::read_bytes(file);
  std::vector<std::string> rows;
  for (const std::string_view line : runtime::split(text, '\n')) {
    if (!line.empty() && line.front() != '#') rows.emplace_back(line);
  }
  return rows;
}

/// All but the elapsed times.
inline std::string draws_in(const std::filesystem::path& folder, int chains) {
  std::string all;
  for (int chain = 1; chain <= chains; ++chain) {
    const std::string text = runtime::read_bytes(folder / ("draws_" + std::to_string(chain) + ".csv"));
    EXPECT_THAT(text, testing::HasSubstr("(Total)"));
    all += text.substr(0, text.find("#  Elapsed"));
  }
  return all + runtime::read_bytes(folder / "summary.csv");
}

MATCHER(Succeeds, "") {
  *result_listener << "status " << arg.status << ": " << arg.messages;
  return arg.status == 0;
}

MATCHER_P2(Fails, status, words, "") {
  *result_listener << "status " << arg.status << ": " << arg.messages;
  return arg.status == status && arg.output.empty() && arg.messages.find(words) != std::string::npos;
}

}  // namespace gssm::test
