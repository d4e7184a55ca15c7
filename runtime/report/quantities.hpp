#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "runtime/report/posterior.hpp"
#include "runtime/report/sketch.hpp"

namespace gssm::runtime {

/// A row of the report's table.
struct Quantity {
  std::string name;
  Statistics statistics;
  bool is_aligned = false;
  Trouble trouble = Trouble::None;
  std::optional<Sketch> sketch;  ///< Absent if the quantity is constant, or the page has no room.
};

/// What the sketches may take, in bytes.
struct SketchBudget {
  std::size_t fine = std::size_t{2} << 20;
  std::size_t coarse = std::size_t{12} << 20;
};

/// The quantities that the summary judges: its columns, except that entries of a subspace's projector, named
/// "tcrossprod(X)[i,j]", stand in for its basis. Those in the worst trouble and the first entries of each
/// variable have first claim on the budget.
std::vector<Quantity> quantities_of(const Posterior& posterior, std::size_t threads,
                                    SketchBudget budget = {});

}  // namespace gssm::runtime
