#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler::ir {

/// Writes one function. A pure value is folded if it can be, made only once, and placed outside every loop
/// that it does not depend on. That is safe because pure values cannot fail: checks are statements, and stay
/// put.
class Builder {
 public:
  using Body = std::function<void()>;

  explicit Builder(std::string name);
  Function finish() &&;

  // Values. An int meeting a real is promoted.
  ValueId integer(std::int64_t value);
  ValueId real(double value);
  ValueId to_real(ValueId value);
  ValueId convert(ValueId value, Scalar type) { return type == Scalar::Real ? to_real(value) : value; }
  ValueId negate(ValueId value);
  ValueId binary(Op op, ValueId a, ValueId b);
  ValueId add(ValueId a, ValueId b) { return binary(Op::Add, a, b); }
  ValueId subtract(ValueId a, ValueId b) { return binary(Op::Subtract, a, b); }
  ValueId multiply(ValueId a, ValueId b) { return binary(Op::Multiply, a, b); }
  ValueId select(ValueId condition, ValueId if_true, ValueId if_false);
  ValueId logical_not(ValueId condition) { return binary(Op::Equal, condition, integer(0)); }
  ValueId logical_and(ValueId a, ValueId b) { return select(a, b, integer(0)); }
  /// Whether 0 <= index < count. Folds to true where the bounds of a loop prove it.
  ValueId is_within(ValueId index, ValueId count);
  /// Whether an int has 32 bits. Folds to true for all but the results of arithmetic.
  ValueId fits_int(ValueId id);
  ValueId pure(Value value);
  /// A value that depends on when it is computed, and so stays where it is.
  ValueId pinned(Value value);

  [[nodiscard]] const Value& value(ValueId id) const { return function_.values[id]; }
  [[nodiscard]] Scalar type_of(ValueId id) const { return value(id).type; }
  [[nodiscard]] std::optional<double> constant(ValueId id) const;
  [[nodiscard]] std::size_t value_count() const { return function_.values.size(); }

  // Buffers.
  BufferId add_buffer(Buffer buffer);
  [[nodiscard]] const Buffer& buffer(BufferId id) const { return function_.buffers[id]; }
  [[nodiscard]] BufferId target() const { return function_.target; }
  ValueId load(BufferId buffer, ValueId offset);
  void store(BufferId buffer, ValueId offset, ValueId value);

  // Statements.
  void append(Statement statement);
  void loop(ValueId count, bool independent, const std::function<void(ValueId index)>& body);
  void repeat(const Body& body);
  /// Builds only the arm that is taken if the condition is constant.
  void branch(ValueId condition, const Body& then_body, const Body& else_body = {});
  /// Runs `body` with a label for `leave`. If nothing leaves, the label and its scope vanish.
  void labelled(const std::function<void(Label)>& body);
  void leave(Label label);

  /// Builds a block aside, to be inspected. Its values may be used afterwards only if it is given to
  /// `splice`.
  Block aside(const Body& body);
  void splice(Block block);
  /// Builds a block that may run any number of times, for a statement to hold.
  Block repeatable(const Body& body) { return enclose(true, body); }
  Label new_label();
  /// The number of open scopes.
  [[nodiscard]] int depth() const { return static_cast<int>(scopes_.size()); }

 private:
  using Key = std::tuple<Op, Scalar, std::vector<ValueId>, int, std::uint64_t>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };
  struct Scope {
    bool is_loop = false;
    Block block;
    std::vector<ValueId> shared;
  };
  /// An int as a value plus a constant. `base` is absent for a constant.
  struct Shifted {
    std::optional<ValueId> base;
    double shift = 0;
  };

  static Key key_of(const Value& value);
  ValueId record(Value value, int scope);
  void share(ValueId id, int scope);
  Block enclose(bool is_loop, const Body& body);
  /// Ends the innermost scope, whose values are then out of reach.
  Block close();
  /// Ends the innermost scope by making it a part of the one around it.
  void dissolve();
  void adopt(Block block);
  [[nodiscard]] int home_of(const Value& value) const;
  [[nodiscard]] Shifted shifted(ValueId id) const;
  std::optional<ValueId> simplify(Op op, ValueId a, ValueId b);
  std::optional<ValueId> gather_shifts(Op op, ValueId a, ValueId b);

  Function function_;
  std::vector<Scope> scopes_;
  std::vector<int> scope_of_;  // By value.
  std::vector<bool> is_pure_;  // By value.
  std::unordered_map<Key, ValueId, KeyHash> shared_;
  std::map<ValueId, ValueId> loop_counts_;  // By loop index.
  std::vector<bool> label_used_;
};

}  // namespace gssm::compiler::ir
