#pragma once

#include <cstddef>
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

/// The mean and spread are NaN if a draw is not finite. For a point so large that its draws would crowd the
/// memory, they come from evenly spaced draws.
ManifoldSummary summarise_point(const KeptPoint& point, const ColumnReader& reader,
                                const Alignment& alignment);

/// Of entries of a subspace's projector XXᵀ: the whole diagonal, and the entries that join the few
/// coordinates in which the diagonal varies most.
std::vector<Statistics> summarise_projector(const KeptPoint& point, const ColumnReader& reader,
                                            Diagnostics& diagnose);

}  // namespace gssm::runtime
