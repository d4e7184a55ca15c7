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
};

std::vector<KeptPoint> kept_points(std::span<const ManifoldParameter> parameters, const ColumnReader& reader);

/// The aligned draws of a point, side by side.
struct PointDraws {
  PointDraws(const KeptPoint& point, const ColumnReader& reader, const Alignment& alignment);

  dense::Matrix points;
  bool is_aligned = false;
};

/// The mean and spread are NaN if a draw is not finite.
ManifoldSummary summarise_point(const KeptPoint& point, const PointDraws& draws);

/// Entries of the projectors XXᵀ of bases that stand side by side, with a row for each draw. They are the
/// whole diagonal, and the entries that join the few coordinates in which the diagonal varies most.
dense::Matrix projector_entries(ConstMatrixView bases, int rank);

}  // namespace gssm::runtime
