#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// A node that reads another: as a factor of its monomial at `position`, or as an argument.
struct Reading {
  terms::NodeId node;
  std::int32_t position;

  friend auto operator<=>(const Reading&, const Reading&) = default;
};

/// What changes when some inputs move.
struct Dependents {
  std::vector<terms::NodeId> inputs;
  /// In the graph's order, with each monomial that changes. The root is not among them.
  std::vector<Reading> readings;
  /// The positions of the root's monomials that change, in order.
  std::vector<std::int32_t> terms;

  /// In proportion to the work of one evaluation.
  [[nodiscard]] std::size_t size() const { return readings.size() + terms.size(); }
};

/// A graph's edges, reversed. Finding dependents takes time in proportion to their number.
class Readers {
 public:
  explicit Readers(const terms::Graph& graph);

  [[nodiscard]] const terms::Graph& graph() const { return graph_; }
  Dependents dependents(std::vector<terms::NodeId> inputs);
  /// The terms that one input changes, in no order. Here the conditions count as terms, after the root's.
  std::vector<std::int32_t> terms_reading(terms::NodeId input);
  [[nodiscard]] std::size_t term_count() const { return term_epochs_.size() + graph_.conditions.size(); }
  /// The edges followed so far.
  [[nodiscard]] double work() const { return work_; }

 private:
  template <class Visit>
  void spread(std::span<const terms::NodeId> inputs, const Visit& visit);

  const terms::Graph& graph_;
  std::vector<std::size_t> starts_;
  std::vector<Reading> readings_;
  std::vector<int> node_epochs_;
  std::vector<int> term_epochs_;
  std::vector<std::int32_t> conditions_;  // By node: its condition as a term, or -1.
  int epoch_ = 0;
  double work_ = 0;
};

}  // namespace gssm::runtime
