#pragma once

#include <cstdint>
#include <vector>

#include "runtime/plan/readers.hpp"
#include "runtime/plan/restriction.hpp"

namespace gssm::runtime {

/// Makes the restrictions of one graph, each in time that follows its own size and not the graph's.
class Restrictor {
 public:
  explicit Restrictor(const terms::Graph& graph);

  /// To the inputs, readings and terms of `dependents`. Its outputs are all the nodes that it computes.
  Restriction restrict(const Dependents& dependents);
  /// Every node, and the log density with its constant.
  Restriction whole();

 private:
  class Builder;

  const terms::Graph& graph_;
  // By node.
  std::vector<std::int32_t> positions_;  // Lent to each `ChangingNodes`.
  std::vector<std::int32_t> conditions_;
  std::vector<std::int32_t> reader_counts_;
};

}  // namespace gssm::runtime
