#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "runtime/io/output_file.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::test {

/// Runs each test in an empty working directory of its own.
class ScratchTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path(previous_);
    std::filesystem::remove_all(folder_);
  }

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::string folder_ = (std::filesystem::temp_directory_path() / "gssm-test-XXXXXX").string();
};

/// The message of the `RunError` that `action` throws.
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const runtime::RunError& error) {
    return error.what();
  }
  return "no error";
}

/// What `action` writes to standard error.
template <class Action>
std::string messages_of(Action action) {
  testing::internal::CaptureStderr();
  action();
  return testing::internal::GetCapturedStderr();
}

}  // namespace gssm::test
