#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

enum class KernelKind { Auto, Geodesic, GeodesicMetropolis, ProjectedMetropolis, IndependentMetropolis };

/// The work spent on one block of parameters.
struct BlockCost {
  std::string name;
  std::uint64_t moves = 0;
  std::uint64_t evaluations = 0;
  double seconds = 0;  ///< An estimate.

  void archive(Archive& archive) { archive(name, moves, evaluations, seconds); }
};

/// A Markov kernel that leaves the posterior invariant, with its chain's state. It has no means to adapt.
class Kernel {
 public:
  virtual ~Kernel() = default;

  virtual void sweep() = 0;
  [[nodiscard]] virtual std::span<const double> state() const = 0;
  /// At the state, as `abi::EntryPoints::log_density` defines it.
  virtual double log_density() = 0;
  /// From now on, holds the inputs of `Plan::is_held` at these values. Only the default kernel has such.
  virtual void hold(std::span<const double> /*inputs*/) {}
  /// Since the start of warm-up.
  [[nodiscard]] virtual std::vector<BlockCost> costs() const = 0;
  [[nodiscard]] virtual std::vector<std::string> warnings() const { return {}; }
  /// Whether `archive` may be called now. It may after `log_density`, and at least every few dozen sweeps.
  [[nodiscard]] virtual bool is_settled() const { return true; }
  /// All that decides the sweeps to come, given the model and the settings.
  virtual void archive(Archive& archive) = 0;
};

/// A kernel that is still being tuned, for a number of sweeps that it was told at its start. Its states are
/// no draws.
class Warmup {
 public:
  virtual ~Warmup() = default;

  virtual void sweep() = 0;
  [[nodiscard]] virtual std::span<const double> state() const = 0;
  virtual double log_density() = 0;
  /// In the units of `terms::cost`, if it can be told from the model without a clock.
  [[nodiscard]] virtual std::optional<double> sweep_cost() const { return std::nullopt; }
  /// As `Kernel::hold`.
  virtual void hold(std::span<const double> /*inputs*/) {}
  /// As `Kernel::archive`, after any sweep.
  virtual void archive(Archive& archive) = 0;
  /// Freezes the tuning and hands the chain over.
  virtual std::unique_ptr<Kernel> finish() && = 0;
};

}  // namespace gssm::runtime
