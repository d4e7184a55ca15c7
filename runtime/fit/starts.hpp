#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/fit/fit.hpp"
#include "runtime/plan/planner.hpp"
#include "runtime/sampler/kernel.hpp"

namespace gssm::runtime {

/// Makes the chains that a fit starts from.
///
/// Each first samples the estimands too, for a while. That finds their scales and gets past the poorest
/// modes, where EM from a random point would crawl or stick. Start values for all of them take its place.
class Starts {
 public:
  struct Start {
    std::unique_ptr<Warmup> chain;  ///< It must not outlive this.
    double mean_log_density = 0;
  };

  Starts(const FitDensity& posterior, const Estimands& estimands, const FitSettings& settings);

  /// As many as were asked for, unless start values make them alike.
  [[nodiscard]] int count() const;
  [[nodiscard]] Start make(int index) const;
  /// The one with the highest density.
  [[nodiscard]] std::unique_ptr<Warmup> best() const;

 private:
  [[nodiscard]] const DataSet* values_of(int index) const;
  [[nodiscard]] bool is_given(const DataSet* values) const;

  const Model& model_;
  const Estimands& estimands_;
  const FitSettings& settings_;
  Planner planner_;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace gssm::runtime
