#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "gssm/model/description.hpp"

namespace gssm::runtime {

/// The units of one `missing` variable that the data lack and no term reads, by the position among its values
/// at which each starts. Each has the number that stands in for its entries: NaN, unless they are ints.
using UnreadUnits = std::map<std::size_t, double>;

/// A variable with the sizes that the data gave it.
struct SizedVariable : Variable {
  std::vector<int> extents;
  std::size_t size = 0;    ///< The product of the extents.
  std::size_t offset = 0;  ///< Where it starts in a draw.
  std::size_t state_offset = 0;
  std::size_t state_size = 0;  ///< Zero unless it is sampled.
  /// Of `missing` data, the positions among its values at which a unit that the data lack starts, in order.
  std::vector<std::size_t> missing;
  UnreadUnits unread;  ///< These are not among `missing`, and are not sampled.

  /// Of one array element. A vector of either kind counts as a column.
  [[nodiscard]] int rows() const;
  [[nodiscard]] int cols() const;
  [[nodiscard]] std::size_t element_size() const { return static_cast<std::size_t>(rows()) * cols(); }

  /// A unit is what is sampled or missing as a whole: a constrained vector or matrix, or else one number.
  [[nodiscard]] std::size_t unit_size() const { return constraint == Constraint::None ? 1 : element_size(); }
  [[nodiscard]] std::size_t unit_coordinates() const;
  /// The position among its values at which the unit starts that has this coordinate, counted from
  /// `state_offset`.
  [[nodiscard]] std::size_t unit_at(std::size_t coordinate) const;

  /// The name of the number, such as "X[3,2,1]", or of the array element, "X[3]", at a position among its
  /// values.
  [[nodiscard]] std::string entry_name(std::size_t position) const;
  [[nodiscard]] std::string element_name(std::size_t position) const;
};

/// For a member of a tuple, such as "t:2" or "t[]:1", the name of the tuple. Any other name is as declared.
std::string declared_name(const std::string& name);

/// Throws `RunError` for sizes that the variable's type forbids.
SizedVariable with_extents(const Variable& variable, const int* extents);

enum class Fastest { FirstIndex, LastIndex };

/// The positions among a variable's stored values, in the order in which a file lists them.
std::vector<std::size_t> positions_in_order(const SizedVariable& variable, Fastest fastest);

/// How far apart, in storage, neighbours along each index are.
std::vector<std::size_t> strides(std::span<const int> extents, bool is_matrix);

}  // namespace gssm::runtime
