#include "runtime/plan/model_terms.hpp"

#include <utility>
#include <vector>

namespace gssm::runtime {

using terms::NodeId;

terms::Inputs inputs_of(const Model& model) {
  std::vector<terms::Part> parts;
  for (const ManifoldPart& part : model.manifold_parts()) {
    parts.push_back({part.constraint, static_cast<NodeId>(part.offset), part.rows, part.cols});
  }
  std::vector<terms::Integer> integers;
  for (const IntegerCoordinate& integer : model.integer_coordinates()) {
    integers.push_back({static_cast<NodeId>(integer.position), integer.lower, integer.upper});
  }
  return {model.state_size(), std::move(parts), std::move(integers)};
}

}  // namespace gssm::runtime
