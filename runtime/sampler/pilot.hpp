#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "runtime/io/archive.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// Watches the last part of warm-up, to learn how slowly the chain mixes.
///
/// It follows the log density and a spread of coordinates, each in a form that sign flips and a subspace's
/// choice of basis leave alone, since those would hide slow mixing.
class Pilot {
 public:
  explicit Pilot(const Model& model);

  void observe(std::span<const double> state, double log_density);
  void clear();
  /// The longest integrated autocorrelation time, in sweeps.
  [[nodiscard]] double slowest_time() const;
  void archive(Archive& archive) { archive(std::span(series_)); }

 private:
  /// The value at `first`, or if `squares` is positive, the sum of that many squares, `stride` apart.
  struct Watched {
    std::size_t first;
    int squares = 0;
    int stride = 0;
  };

  void watch_part(const ManifoldPart& part, std::size_t count);

  std::vector<Watched> watched_;
  std::vector<std::vector<double>> series_;  // The log density's is last.
};

}  // namespace gssm::runtime
