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

/// Runs the built program, as a user would, in the working directory.
inline Outcome gssc(std::vector<std::string> words) {
  words.insert(words.begin(), gssc_program());
  const int status = runtime::run_process(words, "stdout.txt", "stderr.txt");
  Outcome outcome{status, runtime::read_bytes("stdout.txt"), runtime::read_bytes("stderr.txt")};
  std::filesystem::remove("stdout.txt");
  std::filesystem::remove("stderr.txt");
  return outcome;
}

/// The header and the draws, without the comments.
inline std::vector<std::string> rows_of(const std::filesystem::path& file) {
  const std::string text = runtime::read_bytes(file);
  std::vector<std::string> rows;
  for (const std::string_view line : runtime::split(text, '\n')) {
    if (!line.empty() && line.front() != '#') rows.emplace_back(line);
  }
  return rows;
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
