#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::compiler {

/// A number during tracing: a constant, or a multiple of an entry of the tape.
struct Traced {
  static constexpr terms::NodeId none = -1;

  double scale = 0;  ///< The constant, if there is no entry.
  terms::NodeId entry = none;

  [[nodiscard]] bool is_constant() const { return entry == none; }
  [[nodiscard]] bool is(double constant) const { return is_constant() && scale == constant; }
  friend bool operator==(const Traced&, const Traced&) = default;
};

/// Why a model cannot be traced, in words for its author.
struct Untraceable {
  std::string reason;
};

/// The arithmetic that depends on parameters, in the order in which the model does it. Whatever is constant
/// is computed instead of recorded.
class Tape {
 public:
  enum class Form : std::uint8_t { Input, Sum, Product, Node };

  /// A sum is a + b + constant, where either of a and b may be zero. A product is a * b, both of scale 1.
  /// Anything else is a node of the graph, with its arguments in `Tape::arguments_of`.
  struct Entry {
    Form form = Form::Input;
    terms::Kind kind = terms::Kind::Input;
    bool is_polynomial = true;  ///< In the inputs alone.
    bool is_discrete = false;   ///< Made of integer inputs, by arithmetic, comparisons and choices.
    std::int32_t family = 0;
    std::int32_t index = 0;
    std::int32_t first_argument = 0;
    std::int32_t argument_count = 0;
    Traced a;
    Traced b;
    double constant = 0;
  };
  struct Term {
    Traced value;
    int site;
  };

  explicit Tape(terms::Graph empty);

  /// Marks the entries to come as the work of one operation of the model.
  void set_family(int family) { family_ = family; }

  Traced add(Traced a, Traced b);
  Traced multiply(Traced a, Traced b);
  Traced reciprocal(Traced a);
  Traced compare(terms::Kind kind, Traced a, Traced b);
  Traced select(Traced condition, Traced if_true, Traced if_false);
  Traced call(int primitive, std::span<const Traced> arguments);
  std::vector<Traced> call(const terms::RoutineCall& routine, std::span<const Traced> arguments);

  void add_term(Traced value, int site);
  /// Makes the density zero wherever the condition's truth is not `wanted`.
  void require(Traced condition, bool wanted, int site);

  /// For each position in a state, whether a condition reads it, or a term whose site is not ignored.
  [[nodiscard]] std::vector<bool> positions_read(const std::vector<bool>& is_ignored) const;

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::span<const terms::NodeId> arguments_of(const Entry& entry) const {
    return std::span(arguments_).subspan(entry.first_argument, entry.argument_count);
  }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// All but the nodes. Its conditions refer to entries.
  terms::Graph& graph() { return graph_; }
  [[nodiscard]] const terms::Graph& graph() const { return graph_; }

 private:
  Traced record(Entry entry);
  Traced node(terms::Kind kind, int index, std::span<const Traced> arguments);
  /// An entry whose value is `value` itself.
  terms::NodeId unscaled(Traced value);
  [[nodiscard]] bool is_polynomial(Traced value) const;
  [[nodiscard]] Traced argument(const Entry& entry, int i) const;
  bool require_parts(const Entry& entry, bool wanted, int site);

  terms::Graph graph_;
  std::vector<Entry> entries_;
  std::vector<terms::NodeId> arguments_;
  std::vector<Term> terms_;
  int family_ = 0;
};

}  // namespace gssm::compiler
