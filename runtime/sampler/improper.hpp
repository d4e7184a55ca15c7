#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// Stops a run, with a `RunError`, when warm-up carries a parameter far beyond any real scale.
class ImproperWatch {
 public:
  explicit ImproperWatch(const Model& model) : model_(model) {}

  /// After each sweep. `unbounded` is a position along which a search found the density never to fall.
  /// `is_thorough` also looks for bounded parameters that are huge once constrained.
  void check(std::span<const double> state, std::optional<std::size_t> unbounded = {},
             bool is_thorough = false) const;

 private:
  [[noreturn]] void fail(const SizedVariable& variable, const std::string& entry) const;
  void check_constrained(std::span<const double> state) const;

  const Model& model_;
};

}  // namespace gssm::runtime
