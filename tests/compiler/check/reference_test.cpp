#include "compiler/check/reference.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace gssm::compiler {
namespace {

TEST(Reference, IsUpToDate) {
  const char* path = GSSM_SOURCE_DIR "/docs/functions.md";
  if (std::getenv("GSSM_UPDATE_DOCS") != nullptr) std::ofstream(path) << function_reference();
  std::ostringstream page;
  page << std::ifstream(path).rdbuf();
  EXPECT_TRUE(page.str() == function_reference())
      << "docs/functions.md is stale. Run: GSSM_UPDATE_DOCS=1 build/tests/check_test";
}

}  // namespace
}  // namespace gssm::compiler
