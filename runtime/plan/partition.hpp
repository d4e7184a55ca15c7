#pragma once

#include <optional>
#include <vector>

#include "runtime/model/model.hpp"
#include "runtime/plan/readers.hpp"

namespace gssm::runtime {

using Coordinates = std::vector<terms::NodeId>;

/// A block learns its directions, at a cost that grows with the cube of its size.
inline constexpr std::size_t max_block_size = 160;

/// The Euclidean coordinates in blocks, each in order. Those that share most of their terms move together,
/// and so do neighbours in a variable that share any. One with a few terms of its own moves alone. Nothing if
/// the terms are so entangled that following each coordinate's would take too long.
std::optional<std::vector<Coordinates>> partition_by_terms(const Model& model, Readers& readers);

/// The same with no knowledge of terms.
std::vector<Coordinates> partition_in_order(const Model& model);

/// For each variable whose elements lie in many blocks, the sets of them that may shift as one: all of a
/// vector, and each row or column of a table, whichever are longer.
std::vector<Coordinates> scattered_groups(const Model& model, const std::vector<Coordinates>& blocks);

}  // namespace gssm::runtime
