#pragma once

#include <optional>
#include <string>

#include "gssm/model/term_graph.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// The inputs that a graph of this model has.
terms::Inputs inputs_of(const Model& model);

/// A model's terms, or why there are none.
struct ModelTerms {
  std::optional<terms::Graph> graph;
  std::string why_absent;
  bool calls_solver = false;  ///< Then the cost of the density depends on the point.
};

}  // namespace gssm::runtime
