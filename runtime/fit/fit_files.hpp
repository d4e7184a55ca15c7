#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "runtime/fit/fit.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/settings.hpp"

namespace gssm::runtime {

/// Writes a fit's trace as it goes, and its estimates at the end. It leaves the folder alone until the first
/// step, so a fit that cannot start harms no earlier one. Progress goes to standard error.
class FitFiles {
 public:
  FitFiles(const Model& model, const Estimands& estimands, const FitSettings& settings,
           const Provenance& provenance, OutputFolder output);

  void add(const FitStep& step);
  void finish(const FitResult& result);

 private:
  using Clock = std::chrono::steady_clock;

  void show_progress(const FitStep& step);

  const Estimands& estimands_;
  Columns columns_;
  std::string header_;
  OutputFolder output_;
  std::filesystem::path folder_;
  std::optional<OutputFile> trace_;
  Clock::time_point start_ = Clock::now();
  Clock::duration next_progress_ = std::chrono::seconds(2);
};

/// For the terminal: how the estimates were found, and the first few of each variable.
std::string estimates_table(const Estimands& estimands, const FitResult& result);

}  // namespace gssm::runtime
