#pragma once

// Stan programs build a correlated quantity from standard normals: beta = mu + L z, or
// h[t] = mu + phi (h[t - 1] - mu) + sigma z[t]. Given z, strong data pin the hyperparameters down, and each z
// may reach every later term. With beta or h as the coordinates, neither is so. Moving in both forms in turn
// is the interweaving of Yu and Meng (2011), and mixes well if either form does.

#include <memory>
#include <optional>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/substitution.hpp"

namespace gssm::runtime {

struct Substitutions {
  Substitution centre;
  Substitution uncentre;  ///< Only this one gives its log Jacobian.
};

/// The same posterior, with some sums in the places of the coordinates that they scale.
struct Centring {
  enum class Role : char { Other, Hyperparameter, Member };

  terms::Graph graph;
  std::vector<Role> roles;  ///< By input.
  std::shared_ptr<const Substitutions> substitutions;
};

/// In a graph that is not yet collapsed, finds sums that are a triangular system in the coordinates that they
/// scale. A diagonal system is left to the stretches of a `ScaleGroup`.
std::optional<Centring> find_centring(const terms::Graph& graph, const std::vector<bool>& is_coordinate);

}  // namespace gssm::runtime
