#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "runtime/report/quantities.hpp"
#include "runtime/report/run_facts.hpp"

namespace gssm::runtime {

/// Whether the draws can be trusted, in plain words.
struct Verdict {
  /// It is `Good` only if gssc has no warning, and the run is whole.
  enum class Grade { Good, Doubtful, Bad };
  struct Step {
    std::string text;
    std::string command;  ///< It may be empty.
  };

  Grade grade = Grade::Good;
  std::string headline;
  std::string evidence;
  std::vector<std::string> warnings;  ///< Those that gssc prints, word for word, and those about the folder.
  std::vector<Step> steps;            ///< What to try.
};

/// What the verdict needs to know besides the draws.
struct Circumstances {
  std::vector<RunFacts> parts;  ///< One for each run.json.
  /// The folders that `gssc resume` can go on with.
  std::vector<std::string> resumable;
};

Verdict judge(const Summary& summary, const std::vector<Quantity>& quantities, const Circumstances& run);

}  // namespace gssm::runtime
