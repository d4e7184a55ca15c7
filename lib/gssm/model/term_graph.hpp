#pragma once

// A log density with its data put in: polynomials and scalar functions of the sampler's inputs.
//
// Loops, indices, locals and user functions have all been resolved, so what a term reads is exactly what can
// be reached from it, and two spellings of one formula give one graph. The compiler makes it, and the runtime
// plans its moves on it.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "gssm/model/abi.hpp"
#include "gssm/model/description.hpp"

namespace gssm::terms {

using NodeId = std::int32_t;

/// A short list of nodes, with repeats for powers.
class Factors {
 public:
  static constexpr int capacity = 8;

  Factors() = default;
  Factors(std::initializer_list<NodeId> ids) {
    for (const NodeId id : ids) push_back(id);
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const NodeId* begin() const { return ids_.data(); }
  [[nodiscard]] const NodeId* end() const { return ids_.data() + size_; }
  NodeId* begin() { return ids_.data(); }
  NodeId* end() { return ids_.data() + size_; }
  NodeId operator[](int i) const { return ids_[i]; }

  void push_back(NodeId id) { ids_.at(size_++) = id; }
  void append(const Factors& more) {
    for (const NodeId id : more) push_back(id);
  }
  void sort() {
    for (int i = 1; i < size_; ++i) {
      for (int j = i; j > 0 && ids_[j] < ids_[j - 1]; --j) std::swap(ids_[j], ids_[j - 1]);
    }
  }

  /// Shorter lists come first.
  friend auto operator<=>(const Factors&, const Factors&) = default;

 private:
  std::int32_t size_ = 0;
  std::array<NodeId, capacity> ids_{};
};

/// The most factors in a monomial as the compiler makes it, which leaves room for multiplying squares out.
inline constexpr int max_traced_degree = 5;

/// Folds one more number into a hash.
constexpr std::size_t mix(std::size_t hash, std::uint64_t value) {
  const std::uint64_t product = (hash ^ value) * 0x9e3779b97f4a7c15U;
  return product ^ (product >> 29);
}

struct FactorsHash {
  std::size_t operator()(const Factors& factors) const {
    std::size_t hash = 1;
    for (const NodeId id : factors) hash = mix(hash, id);
    return hash;
  }
};

struct Monomial {
  double coefficient = 0;
  Factors factors;
  std::int32_t site = 0;  ///< Of a term that it came from.
};

using Polynomial = std::vector<Monomial>;

enum class Kind : std::uint8_t {
  Input,
  Sum,  ///< A polynomial in other nodes.
  // Scalar functions of the arguments. A comparison gives 0 or 1.
  Reciprocal,
  Product,  ///< Where a factor is an infinite constant, which must not be multiplied out.
  Less,
  LessEqual,
  Equal,
  NotEqual,
  Select,
  Primitive,  ///< `index` is its position in `Graph::primitives`.
  Routine,    ///< `index` is its position in `Graph::routines`. It has no value of its own, only results.
  Result,     ///< Entry `index` of the routine that is its argument.
};

struct Node {
  Kind kind = Kind::Input;
  std::int32_t index = 0;
  std::int32_t site = 0;  ///< Of a term that reads it.
  std::int32_t family =
      0;  ///< Shared by the nodes that one operation of the model made, in a loop or a vector.
  Polynomial polynomial;
  std::vector<NodeId> arguments;
};

struct Shape {
  int rows = 1;
  int cols = 1;

  [[nodiscard]] int size() const { return rows * cols; }
  friend auto operator<=>(const Shape&, const Shape&) = default;
};

/// How a routine's flat list of arguments divides into operands.
struct RoutineCall {
  int primitive = 0;
  Shape result;
  std::vector<Shape> operands;

  friend bool operator==(const RoutineCall&, const RoutineCall&) = default;
};

struct Primitive {
  std::string name;
  abi::PrimitiveCode code;
};

/// The density is zero unless lowest <= value <= highest, which NaN never is.
struct Condition {
  NodeId node = 0;
  double lowest = 0;
  double highest = 0;
  std::int32_t site = 0;
};

/// A manifold parameter among the inputs, stored by columns from `first`.
struct Part {
  Constraint constraint = Constraint::None;
  NodeId first = 0;
  int rows = 0;
  int cols = 0;
  /// An SPD matrix's inverse, followed by its log determinant. They are inputs too, which its moves keep up.
  /// The graph reads only the lower triangles.
  NodeId inverse = 0;

  [[nodiscard]] int size() const { return rows * cols; }
  [[nodiscard]] NodeId log_determinant() const { return inverse + size(); }
};

/// An input that holds an integer. The sampler keeps it within its bounds.
struct Integer {
  NodeId input = 0;
  int lower = 0;
  int upper = 0;
};

/// The first nodes of a graph: the sampler's state, then what is derived from its SPD parts.
struct Inputs {
  /// `manifolds` and `whole_numbers` are in order of position.
  Inputs(std::size_t positions, std::vector<Part> manifolds, std::vector<Integer> whole_numbers = {});

  /// Null unless the node is an integer input.
  [[nodiscard]] const Integer* integer(NodeId node) const {
    const auto found = std::ranges::lower_bound(integers, node, {}, &Integer::input);
    return found != integers.end() && found->input == node ? &*found : nullptr;
  }

  /// The part that holds this input or that it is derived from, or null. Any node may be asked about.
  [[nodiscard]] const Part* part_of(NodeId node) const {
    return node < count && owners_[node] >= 0 ? &parts[owners_[node]] : nullptr;
  }

  NodeId state_size;
  NodeId count;
  std::vector<Part> parts;
  std::vector<Integer> integers;

 private:
  std::vector<std::int32_t> owners_;
};

struct Graph {
  Inputs inputs;
  std::vector<Node>
      nodes;  ///< Each comes after all that it reads. The last is the log density, a polynomial.
  std::vector<Condition> conditions;
  std::vector<Primitive> primitives;
  std::vector<RoutineCall> routines;
  double compiled_cost = 0;  ///< Of the whole density in generated code, in the units of `cost`.

  [[nodiscard]] NodeId root() const { return static_cast<NodeId>(nodes.size()) - 1; }
};

/// Rough costs, in about a nanosecond. They choose between ways to evaluate, so that no choice depends on a
/// clock.
namespace cost {
inline constexpr double compiled_operation = 0.1;
inline constexpr double function = 3;
double routine(const RoutineCall& call);
}  // namespace cost

template <class Visit>
void for_each_operand(const Node& node, Visit&& visit) {
  for (const NodeId argument : node.arguments) visit(argument);
  for (const Monomial& monomial : node.polynomial) {
    for (const NodeId factor : monomial.factors) visit(factor);
  }
}

/// Sorts, adds like terms and drops those that vanish. Zero times NaN is NaN, so each computed node in a
/// dropped term leaves a condition that it be finite.
void normalise(Polynomial& polynomial, Graph& graph);

/// Keeps what `root` and the conditions read, in a valid order with `root` last, and one condition for each
/// node.
Graph pruned(Graph graph, NodeId root);

}  // namespace gssm::terms
