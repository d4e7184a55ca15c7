#pragma once

// The numbers behind one quantity's plots. Positions and heights take a byte each, which is finer than a plot
// can show.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace gssm::runtime {

/// A byte b stands for `origin + b * step`, except for `not_finite`.
struct Levels {
  static constexpr int top = 254;
  static constexpr std::uint8_t not_finite = 255;

  double origin = 0;
  double step = 1;
  std::vector<std::uint8_t> bytes;
};

/// A curve for each chain, on points that are evenly spaced from `low` to `high`.
struct Densities {
  double low = 0;
  double high = 0;
  /// If so, the points are consecutive integers and the heights are probabilities.
  bool is_discrete = false;
  bool is_clipped = false;  ///< Whether far outliers lie outside.
  Levels heights;
};

/// Each member holds the chains one after another. Draws that are not finite are left out of all.
struct Sketch {
  Levels trace;            ///< Integers are exact if they span no more than `Levels::top`.
  std::size_t stride = 1;  ///< The trace has a chain's first draw, and then one in this many.
  Levels ranks;            ///< Counts of a chain's draws in equal bins of the ranks over all chains.
  Densities densities;
  std::size_t left_out = 0;
};

struct Detail {
  std::size_t trace_points = 0;  ///< At most, in each chain.
  std::size_t density_points = 0;

  /// About the size of a sketch.
  [[nodiscard]] std::size_t bytes(std::size_t chains, std::size_t draws_per_chain) const;
};

/// `draws` holds the chains one after another. The sketch is empty if no draw is finite.
Sketch sketch_of(std::span<const double> draws, std::size_t chains, Detail detail);

/// As R's default. There must be a value.
double quantile_of_sorted(std::span<const double> sorted, double probability);

}  // namespace gssm::runtime
