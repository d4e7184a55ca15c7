#pragma once

#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "runtime/summary/column_reader.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// For each sign symmetry, the sign by which each draw is multiplied to bring all draws into one mirror
/// image.
class Alignment {
 public:
  /// Leaves out a symmetry of Euclidean entries alone, if its mirror images merge into one mode at zero.
  Alignment(const ColumnReader& reader, const DrawStructure& structure, std::size_t threads);

  /// Aligns a column's draws, if a symmetry names it. Returns whether one does.
  bool apply(std::size_t column, std::span<double> draws) const;

  /// Aligns a quantity that no symmetry names, if its sign plainly follows that of one symmetry or of the
  /// product of two. Returns whether it does.
  bool apply_inherited(std::span<double> draws) const;

 private:
  std::vector<std::vector<double>> signs_;
  std::unordered_map<std::size_t, std::size_t> symmetry_of_;
};

}  // namespace gssm::runtime
