#pragma once

#include <string>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// A model's file, or one that it includes.
struct SourceText {
  std::string path;
  std::string text;

  void archive(Archive& archive) { archive(path, text); }
};

}  // namespace gssm::runtime
