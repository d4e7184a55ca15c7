#pragma once

#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// Coordinates that terms read only through their distance from a centre, times a power of one scale
/// parameter. Stretching those distances as the scale changes moves along the funnel, where single
/// coordinates crawl.
struct ScaleGroup {
  struct Member {
    terms::NodeId input;
    terms::Polynomial centre;  ///< In inputs outside the group.
  };

  /// Several if they multiply much the same members, as the questions of a test do the students' abilities.
  std::vector<terms::NodeId> log_scales;
  /// Adding t to each of those multiplies the distances by exp(rate t). It is 1 for `theta ~ normal(mu,
  /// tau)`, and -1 for `tau * z`.
  double rate;
  std::vector<Member> members;
};

/// In a graph that is not yet collapsed. `is_coordinate` marks the Euclidean inputs.
std::vector<ScaleGroup> find_scale_groups(const terms::Graph& graph, const std::vector<bool>& is_coordinate);

}  // namespace gssm::runtime
