#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// The nodes that change with some inputs, each sum split into what changes and what multiplies that.
/// `Restrictor` lays them out as stages.
class ChangingNodes {
 public:
  static constexpr std::int32_t absent = -1;

  /// Some of a pool's items. A large model has millions of pieces, too many to allocate one by one.
  struct Stretch {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };

  /// A product of changing nodes, and the polynomial in fixed nodes that multiplies it.
  struct Piece {
    terms::Factors changing;  ///< Positions among the changing nodes, and later their slots.
    Stretch fixed;
  };

  struct Changing {
    terms::NodeId node;
    int level = 0;  ///< Above all that it reads. Nodes of one level and kind are computed together.
    std::int32_t slot = 0;
    Stretch pieces;
    bool is_summed = false;  ///< Only its sum with the others of its batch is needed.
  };

  /// The inputs come first, in the first slots. `positions` has an `absent` for each node of the graph, and
  /// is left so, which spares a small restriction a table of the graph's size.
  ChangingNodes(const terms::Graph& graph, std::span<std::int32_t> positions,
                std::span<const terms::NodeId> inputs);
  ChangingNodes(const ChangingNodes&) = delete;
  ChangingNodes& operator=(const ChangingNodes&) = delete;
  ~ChangingNodes();

  /// Adds a node, after all that it reads. Its monomials at these positions change.
  void add(terms::NodeId id, std::span<const std::int32_t> positions);
  /// Adds a node that does not change to the fixed polynomials.
  Stretch add_fixed(terms::NodeId id);

  std::span<Changing> all() { return nodes_; }
  /// Null for a node that does not change.
  Changing* find(terms::NodeId id) { return positions_[id] == absent ? nullptr : &nodes_[positions_[id]]; }
  std::span<Piece> pieces_of(const Changing& changing) {
    return std::span(pieces_).subspan(changing.pieces.first, changing.pieces.count);
  }
  /// The pool of the fixed polynomials.
  [[nodiscard]] std::span<const terms::Monomial> fixed() const { return fixed_; }
  [[nodiscard]] std::optional<double> constant_of(const Piece& piece) const {
    const terms::Monomial& first = fixed_[piece.fixed.first];
    return piece.fixed.count == 1 && first.factors.empty() ? std::optional(first.coefficient) : std::nullopt;
  }

 private:
  void enlist(const Changing& changing);
  void add_fixed_part(terms::NodeId id, std::span<const std::int32_t> positions);
  Stretch split(terms::NodeId id, std::span<const std::int32_t> positions);

  const terms::Graph& graph_;
  std::span<std::int32_t> positions_;  // By node: its position in `nodes_`.
  std::vector<Changing> nodes_;
  std::vector<Piece> pieces_;
  std::vector<terms::Monomial> fixed_;
  std::vector<std::pair<terms::Factors, terms::Monomial>> parts_;  // Scratch.
};

}  // namespace gssm::runtime
