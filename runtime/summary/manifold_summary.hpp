#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "runtime/summary/alignment.hpp"
#include "runtime/summary/column_reader.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// One point on one manifold, all of whose entries were kept.
struct KeptPoint {
  const ManifoldParameter* parameter;
  std::string name;                  ///< "W" or "Gamma[3]"
  std::vector<std::size_t> columns;  ///< Of its entries, by columns.

  [[nodiscard]] std::size_t column_of(int row, int col) const {
    return columns[static_cast<std::size_t>(col) * parameter->rows + row];
  }
};

std::vector<KeptPoint> kept_points(std::span<const ManifoldParameter> parameters, const ColumnReader& reader);

/// The position of item i, when `taken` items are spread evenly over `count`.
inline int spaced(int i, int taken, int count) { return static_cast<int>(std::int64_t{i} * count / taken); }

/// The aligned draws of a point, side by side.
struct PointDraws {
  dense::Matrix points;
  bool is_aligned = false;
};

/// All draws, or as many `spaced` ones as have at most `max_values` entries in all; but at least one.
PointDraws read_points(const KeptPoint& point, const ColumnReader& reader, const Alignment& alignment,
                       std::size_t max_values);

/// The mean and spread are NaN if a draw is not finite. For a point so large that its draws would crowd the
/// memory, they come from evenly spaced draws.
ManifoldSummary summarise_point(const KeptPoint& point, const ColumnReader& reader,
                                const Alignment& alignment);

/// Of entries of a subspace's projector XXᵀ: the whole diagonal, and the entries that join the few
/// coordinates in which the diagonal varies most.
std::vector<ProjectorEntry> summarise_projector(const KeptPoint& point, const ColumnReader& reader,
                                                Diagnostics& diagnose);

/// The draws of one entry of that projector.
std::vector<double> projector_draws(const KeptPoint& point, int row, int col, const ColumnReader& reader);

}  // namespace gssm::runtime
