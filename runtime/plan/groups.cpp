#include "runtime/plan/groups.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Kind;
using terms::Monomial;
using terms::NodeId;

constexpr std::size_t min_members = 3;

/// A node that behaves as exp(exponent * input), at least while it is small.
struct Power {
  NodeId input;
  double exponent;
};

class GroupFinder {
 public:
  GroupFinder(const terms::Graph& graph, const std::vector<bool>& is_coordinate)
      : graph_(graph), is_coordinate_(is_coordinate), powers_(graph.nodes.size()) {}

  std::vector<ScaleGroup> run() {
    for (NodeId id = graph_.inputs.count; id <= graph_.root(); ++id) {
      powers_[id] = power_of(graph_.nodes[id]);
      for (const Monomial& monomial : graph_.nodes[id].polynomial) note_distance(monomial);
    }
    std::map<std::pair<NodeId, double>, std::size_t> totals;
    for (const auto& [key, distances] : candidates_)
      totals[{std::get<0>(key), std::get<1>(key)}] += distances.size();
    std::vector<ScaleGroup> groups;
    for (const auto& [key, distances] : candidates_) {
      ScaleGroup group{{std::get<0>(key)}, std::get<1>(key)};
      // A few distances among many that make no group are no funnel of their own.
      const bool is_substantial =
          distances.size() >= min_members && 8 * distances.size() >= totals[{std::get<0>(key), group.rate}];
      if (is_substantial && (find_members(distances, group) || find_combined_members(distances, group)))
        groups.push_back(std::move(group));
    }
    return groups;
  }

 private:
  [[nodiscard]] bool is_coordinate(NodeId id) const { return id < graph_.inputs.count && is_coordinate_[id]; }

  [[nodiscard]] std::optional<Power> raised(NodeId id, double exponent) const {
    if (!powers_[id]) return std::nullopt;
    return Power{powers_[id]->input, powers_[id]->exponent * exponent};
  }

  [[nodiscard]] std::optional<Power> power_of(const terms::Node& node) const {
    if (node.kind == Kind::Reciprocal) return raised(node.arguments[0], -1);
    if (node.kind == Kind::Primitive) {
      const std::string& name = graph_.primitives[node.index].name;
      if ((name == "exp" || name == "inv_logit") && is_coordinate(node.arguments[0]))
        return Power{node.arguments[0], 1};
      return name == "sqrt" ? raised(node.arguments[0], 0.5) : std::nullopt;
    }
    if (node.polynomial.size() != 1 || node.polynomial[0].factors.empty()) return std::nullopt;
    const terms::Factors& factors = node.polynomial[0].factors;
    return factors[0] == factors[factors.size() - 1] ? raised(factors[0], factors.size()) : std::nullopt;
  }

  /// Looks for (a power of a scale) * (a power of a distance).
  void note_distance(const Monomial& monomial) {
    std::optional<Power> scale;
    terms::Factors others;
    for (const NodeId factor : monomial.factors) {
      const std::optional<Power>& power = powers_[factor];
      if (power && scale && scale->input != power->input) return;
      if (power) {
        scale = {power->input, power->exponent + (scale ? scale->exponent : 0)};
      } else {
        others.push_back(factor);
      }
    }
    if (!scale || scale->exponent == 0 || others.empty() || others[0] != others[others.size() - 1]) return;
    candidates_[{scale->input, -scale->exponent / others.size(), graph_.nodes[others[0]].family}].insert(
        others[0]);
  }

  [[nodiscard]] terms::Polynomial definition_of(NodeId id) const {
    return graph_.nodes[id].kind == Kind::Sum ? graph_.nodes[id].polynomial : terms::Polynomial{{1, {id}}};
  }

  /// Each distance must be linear in a coordinate that no other reads, and read nothing but inputs.
  bool find_members(const std::set<NodeId>& distances, ScaleGroup& group) const {
    std::map<NodeId, int> readers;
    for (const NodeId distance : distances) {
      for (const Monomial& monomial : definition_of(distance)) {
        for (const NodeId factor : monomial.factors) {
          if (factor >= graph_.inputs.count || factor == group.log_scales.front()) return false;
          ++readers[factor];
        }
      }
    }
    for (const NodeId distance : distances) {
      terms::Polynomial centre = definition_of(distance);
      const auto own = std::ranges::find_if(centre, [&](const Monomial& monomial) {
        return monomial.factors.size() == 1 && is_coordinate(monomial.factors[0]) &&
               readers[monomial.factors[0]] == 1;
      });
      if (own == centre.end()) return false;
      const Monomial member = *own;
      centre.erase(own);
      for (Monomial& monomial : centre) monomial.coefficient /= -member.coefficient;
      group.members.push_back({member.factors[0], std::move(centre)});
    }
    return true;
  }

  /// Distances that only combine coordinates, as the entries of `L * z` do, stretch when all of those do.
  bool find_combined_members(const std::set<NodeId>& distances, ScaleGroup& group) const {
    std::set<NodeId> combined;
    for (const NodeId distance : distances) {
      for (const Monomial& monomial : definition_of(distance)) {
        if (monomial.factors.size() != 1 || !is_coordinate(monomial.factors[0])) return false;
        combined.insert(monomial.factors[0]);
      }
    }
    if (combined.size() < min_members || combined.contains(group.log_scales.front())) return false;
    group.members.clear();
    for (const NodeId input : combined) group.members.push_back({input, {}});
    return true;
  }

  const terms::Graph& graph_;
  const std::vector<bool>& is_coordinate_;
  std::vector<std::optional<Power>> powers_;
  std::map<std::tuple<NodeId, double, int>, std::set<NodeId>> candidates_;  // By scale, rate and family.
};

/// Joins groups without centres that have most of their members in common. A stretch with one of their scales
/// would be held back by all the others.
std::vector<ScaleGroup> joined(std::vector<ScaleGroup> groups) {
  std::vector<ScaleGroup> result;
  std::vector<std::set<NodeId>> inputs;  // Of each result: members and scales.
  const auto is_plain = [](const ScaleGroup& group) {
    return std::ranges::all_of(group.members,
                               [](const ScaleGroup::Member& each) { return each.centre.empty(); });
  };
  for (ScaleGroup& group : groups) {
    const auto takes = [&](std::size_t host) {
      if (result[host].rate != group.rate || inputs[host].contains(group.log_scales.front())) return false;
      std::size_t shared = 0;
      for (const ScaleGroup::Member& member : group.members) {
        if (std::ranges::count(result[host].log_scales, member.input) > 0) return false;
        shared += inputs[host].count(member.input);
      }
      return 2 * shared > group.members.size() && is_plain(group) && is_plain(result[host]);
    };
    // Those that belong together come from one variable, so it is enough to look at the last few.
    constexpr std::size_t reach = 8;
    std::size_t host = result.size() - std::min(result.size(), reach);
    while (host < result.size() && !takes(host)) ++host;
    if (host == result.size()) {
      result.push_back({{}, group.rate});
      inputs.emplace_back();
    }
    result[host].log_scales.push_back(group.log_scales.front());
    inputs[host].insert(group.log_scales.front());
    for (ScaleGroup::Member& member : group.members) {
      if (inputs[host].insert(member.input).second) result[host].members.push_back(std::move(member));
    }
  }
  return result;
}

}  // namespace

std::vector<ScaleGroup> find_scale_groups(const terms::Graph& graph, const std::vector<bool>& is_coordinate) {
  return joined(GroupFinder(graph, is_coordinate).run());
}

}  // namespace gssm::runtime
