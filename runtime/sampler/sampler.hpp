#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/data/data_set.hpp"
#include "runtime/model/model.hpp"
#include "runtime/plan/model_terms.hpp"
#include "runtime/sampler/kernel.hpp"
#include "runtime/sampler/snapshot.hpp"

namespace gssm::runtime {

class Planner;
struct Plan;

/// What the user chose. Whatever is absent, the sampler chooses.
struct SamplerSettings {
  KernelKind kernel = KernelKind::Auto;
  std::uint64_t seed = 0;
  int draws = 1000;
  std::optional<int> warmup;
  std::optional<int> thin;
  std::optional<double> width;
  std::optional<int> max_steps;
  std::span<const DataSet> start_values;  ///< The chains take them in turn.
  bool optimise = true;                   ///< Else every move evaluates the whole density.
  bool verify = false;                    ///< Whether to hold every evaluation against the whole density.
  int threads_per_chain = 1;
};

/// Positions in a state whose joint change of sign leaves the density as it is.
struct SignSymmetry {
  std::vector<std::string> names;  ///< "W[:,1]", "u", "z[3]"
  std::vector<std::size_t> positions;
};

/// A chain at a moment from which it could later go on.
class Pausable {
 public:
  virtual ~Pausable() = default;

  /// It leaves the chain as it is.
  [[nodiscard]] virtual ChainSnapshot snapshot() = 0;
};

/// Hears from one chain, on that chain's thread. Throwing stops the chain.
class ChainObserver {
 public:
  virtual ~ChainObserver() = default;

  /// `planned` may grow while warm-up finds that it needs longer.
  virtual void warmup_progress(int sweeps, int planned) = 0;
  virtual void warmup_done(int sweeps, int sweeps_per_draw) = 0;
  /// `values` has the layout of `Model::outputs`.
  virtual void draw(double log_density, std::span<const double> values) = 0;
  /// At least every few dozen sweeps, and then after the last draw.
  virtual void pause(Pausable& /*chain*/) {}
  virtual void done(Pausable& /*chain*/) {}
};

struct ChainReport {
  std::vector<BlockCost> costs;
  std::vector<std::string> warnings;
};

/// What the chains of one run share.
class Sampler {
 public:
  /// Examines the model once. Throws `RunError` if it cannot be sampled.
  Sampler(const Model& model, ModelTerms terms, const SamplerSettings& settings);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// No two share a position.
  [[nodiscard]] const std::vector<SignSymmetry>& sign_symmetries() const { return symmetries_; }

  /// Runs chain `index`, counted from 1, until it has `draws`. They depend only on the settings and the
  /// index, whether it starts at its beginning or `from` a snapshot. Several threads may call this at once.
  ChainReport run_chain(int index, int draws, ChainObserver& observer,
                        const ChainSnapshot* from = nullptr) const;

 private:
  ChainReport resume_chain(int index, int draws, ChainObserver& observer, const ChainSnapshot& from) const;
  [[nodiscard]] std::unique_ptr<Warmup> warmup_from(std::vector<double> start, Rng rng) const;

  const Model& model_;
  SamplerSettings settings_;
  std::shared_ptr<const Planner> planner_;  // These two are for the default kernel.
  std::shared_ptr<const Plan> plan_;
  std::vector<std::string> warnings_;
  std::vector<SignSymmetry> symmetries_;
};

}  // namespace gssm::runtime
