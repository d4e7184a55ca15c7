#include "compiler/ir/builder.hpp"

#include <algorithm>
#include <bit>
#include <boost/container_hash/hash.hpp>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "compiler/ir/arithmetic.hpp"

namespace gssm::compiler::ir {

Builder::Builder(std::string name) : scopes_(1) {
  function_.name = std::move(name);
  function_.target = add_buffer({"target", Scalar::Real, Storage::Cell});
}

Function Builder::finish() && {
  function_.body = std::move(scopes_.front().block);
  return std::move(function_);
}

ValueId Builder::record(Value value, int scope) {
  const auto id = static_cast<ValueId>(function_.values.size());
  if (value.op != Op::Constant && value.op != Op::LoopIndex) scopes_[scope].block.push_back({Let{id}});
  function_.values.push_back(std::move(value));
  scope_of_.push_back(scope);
  is_pure_.push_back(false);
  return id;
}

int Builder::home_of(const Value& value) const {
  if (value.op == Op::Constant) return 0;
  int scope = 0;
  for (const ValueId operand : value.operands) scope = std::max(scope, scope_of_[operand]);
  while (scope + 1 < depth() && !scopes_[scope + 1].is_loop) ++scope;
  return scope;
}

Builder::Key Builder::key_of(const Value& value) {
  return {value.op, value.type, value.operands, value.subject, std::bit_cast<std::uint64_t>(value.constant)};
}

std::size_t Builder::KeyHash::operator()(const Key& key) const { return boost::hash<Key>{}(key); }

void Builder::share(ValueId id, int scope) {
  is_pure_[id] = true;
  if (shared_.emplace(key_of(value(id)), id).second) scopes_[scope].shared.push_back(id);
}

ValueId Builder::pure(Value value) {
  if (const auto found = shared_.find(key_of(value)); found != shared_.end()) return found->second;
  const int scope = home_of(value);
  const ValueId id = record(std::move(value), scope);
  share(id, scope);
  return id;
}

ValueId Builder::pinned(Value value) { return record(std::move(value), depth() - 1); }

ValueId Builder::integer(std::int64_t value) {
  return pure({Op::Constant, Scalar::Int, {}, 0, static_cast<double>(value)});
}

ValueId Builder::real(double value) { return pure({Op::Constant, Scalar::Real, {}, 0, value}); }

std::optional<double> Builder::constant(ValueId id) const {
  return value(id).op == Op::Constant ? std::optional(value(id).constant) : std::nullopt;
}

ValueId Builder::to_real(ValueId id) {
  const Value source = value(id);
  if (source.type == Scalar::Real) return id;
  if (source.op == Op::Constant) return real(source.constant);
  // Converting the operands is as exact, and needs no 64-bit conversion, which AVX2 cannot vectorise.
  const bool is_ring = source.op == Op::Add || source.op == Op::Subtract || source.op == Op::Multiply;
  if (is_ring && (constant(source.operands[0]) || constant(source.operands[1]))) {
    const ValueId first = to_real(source.operands[0]);
    return binary(source.op, first, to_real(source.operands[1]));
  }
  return pure({Op::ToReal, Scalar::Real, {id}});
}

ValueId Builder::negate(ValueId id) {
  if (type_of(id) == Scalar::Int) return subtract(integer(0), id);
  if (const auto known = constant(id)) return real(-*known);
  if (value(id).op == Op::Negate) return value(id).operands[0];
  return pure({Op::Negate, Scalar::Real, {id}});
}

Builder::Shifted Builder::shifted(ValueId id) const {
  const Value& sum = value(id);
  if (sum.op == Op::Constant) return {std::nullopt, sum.constant};
  if (sum.op == Op::Add && constant(sum.operands[1]))
    return {sum.operands[0], value(sum.operands[1]).constant};
  return {id, 0};
}

// Keeps every sum of ints in the form (a + b) + constant, so that one-based indices cancel against their
// offsets.
std::optional<ValueId> Builder::gather_shifts(Op op, ValueId a, ValueId b) {
  const Shifted x = shifted(a);
  const Shifted y = shifted(b);
  const double shift = apply(op, Scalar::Int, x.shift, y.shift);
  if (op == Op::Subtract && x.base == y.base) return integer(static_cast<std::int64_t>(shift));
  if (op == Op::Subtract && !x.base) return std::nullopt;
  const ValueId base = x.base && y.base ? pure({op, Scalar::Int, {*x.base, *y.base}})
                       : x.base         ? *x.base
                                        : *y.base;
  if (shift == 0) return base;
  return pure({Op::Add, Scalar::Int, {base, integer(static_cast<std::int64_t>(shift))}});
}

std::optional<ValueId> Builder::simplify(Op op, ValueId a, ValueId b) {
  const bool ints = type_of(a) == Scalar::Int;
  if (ints && (op == Op::Add || op == Op::Subtract)) return gather_shifts(op, a, b);
  if (ints && a == b && is_comparison(op)) return integer(op == Op::Equal || op == Op::LessEqual ? 1 : 0);
  if ((op == Op::Multiply || op == Op::Divide) && constant(b) == 1.0) return a;
  if (op == Op::Multiply && constant(a) == 1.0) return b;
  if (ints && op == Op::Multiply && (constant(a) == 0.0 || constant(b) == 0.0)) return integer(0);
  if (ints && op == Op::NotEqual && constant(b) == 0.0 && is_comparison(value(a).op)) return a;
  return std::nullopt;
}

ValueId Builder::binary(Op op, ValueId a, ValueId b) {
  const Scalar operands = type_of(a) == type_of(b) ? type_of(a) : Scalar::Real;
  const Scalar result = is_comparison(op) ? Scalar::Int : operands;
  a = convert(a, operands);
  b = convert(b, operands);
  const bool may_trap = operands == Scalar::Int && (op == Op::Divide || op == Op::Modulo);
  if (may_trap && constant(b).value_or(0) == 0) return pinned({op, result, {a, b}});
  if (constant(a) && constant(b)) {
    const double folded = apply(op, operands, value(a).constant, value(b).constant);
    constexpr double exact_integers = 0x1p53;
    if (result == Scalar::Real) return real(folded);
    if (std::abs(folded) < exact_integers) return integer(static_cast<std::int64_t>(folded));
    return pure({op, result, {a, b}});
  }
  if (const auto simpler = simplify(op, a, b)) return *simpler;
  return pure({op, result, {a, b}});
}

ValueId Builder::select(ValueId condition, ValueId if_true, ValueId if_false) {
  const Scalar type = type_of(if_true) == type_of(if_false) ? type_of(if_true) : Scalar::Real;
  if_true = convert(if_true, type);
  if_false = convert(if_false, type);
  if (const auto known = constant(condition)) return *known != 0 ? if_true : if_false;
  if (if_true == if_false) return if_true;
  return pure({Op::Select, type, {condition, if_true, if_false}});
}

ValueId Builder::is_within(ValueId index, ValueId count) {
  const Shifted position = shifted(index);
  if (const auto loop = position.base ? loop_counts_.find(*position.base) : loop_counts_.end();
      loop != loop_counts_.end() && position.shift >= 0) {
    const Shifted trips = shifted(loop->second);
    const Shifted limit = shifted(count);
    if (trips.base == limit.base && trips.shift + position.shift <= limit.shift) return integer(1);
  }
  const ValueId from_start = binary(Op::LessEqual, integer(0), index);
  return logical_and(from_start, binary(Op::Less, index, count));
}

ValueId Builder::fits_int(ValueId id) {
  const Value source = value(id);
  const bool is_narrow = source.op == Op::Load ? buffer(source.subject).storage != Storage::Cell
                                               : source.op == Op::LoopIndex || source.op == Op::Call ||
                                                     source.op == Op::Draw || is_comparison(source.op);
  if (is_narrow) return integer(1);
  const ValueId from_least = binary(Op::LessEqual, integer(std::numeric_limits<int>::min()), id);
  return logical_and(from_least, binary(Op::LessEqual, id, integer(std::numeric_limits<int>::max())));
}

BufferId Builder::add_buffer(Buffer buffer) {
  function_.buffers.push_back(std::move(buffer));
  return static_cast<BufferId>(function_.buffers.size()) - 1;
}

ValueId Builder::load(BufferId buffer, ValueId offset) {
  return pinned({Op::Load, function_.buffers[buffer].type, {offset}, buffer});
}

void Builder::store(BufferId buffer, ValueId offset, ValueId value) {
  append({Store{buffer, offset, convert(value, function_.buffers[buffer].type)}});
}

void Builder::append(Statement statement) { scopes_.back().block.push_back(std::move(statement)); }

Block Builder::enclose(bool is_loop, const Body& body) {
  scopes_.push_back({is_loop});
  if (body) body();
  return close();
}

Block Builder::close() {
  for (const ValueId id : scopes_.back().shared) shared_.erase(key_of(value(id)));
  Block block = std::move(scopes_.back().block);
  scopes_.pop_back();
  return block;
}

Block Builder::aside(const Body& body) { return enclose(false, body); }

void Builder::adopt(Block block) {
  for (const Statement& statement : block) {
    if (const auto* let = std::get_if<Let>(&statement.node)) scope_of_[let->value] = depth() - 1;
  }
  std::move(block.begin(), block.end(), std::back_inserter(scopes_.back().block));
}

void Builder::splice(Block block) {
  for (const Statement& statement : block) {
    const auto* let = std::get_if<Let>(&statement.node);
    if (let != nullptr && is_pure_[let->value]) share(let->value, depth() - 1);
  }
  adopt(std::move(block));
}

void Builder::dissolve() {
  Scope inner = std::move(scopes_.back());
  scopes_.pop_back();
  std::ranges::copy(inner.shared, std::back_inserter(scopes_.back().shared));
  adopt(std::move(inner.block));
}

void Builder::loop(ValueId count, bool independent, const std::function<void(ValueId)>& body) {
  ValueId index = 0;
  Block block = enclose(true, [&] {
    index = pinned({Op::LoopIndex, Scalar::Int});
    loop_counts_[index] = count;
    body(index);
  });
  append({For{index, count, independent, std::move(block)}});
}

void Builder::repeat(const Body& body) { append({Loop{enclose(true, body)}}); }

void Builder::branch(ValueId condition, const Body& then_body, const Body& else_body) {
  if (const auto known = constant(condition)) {
    if (const Body& taken = *known != 0 ? then_body : else_body) taken();
    return;
  }
  Block then_block = aside(then_body);
  Block else_block = aside(else_body);
  append({If{condition, std::move(then_block), std::move(else_block)}});
}

Label Builder::new_label() {
  label_used_.push_back(false);
  return static_cast<Label>(label_used_.size()) - 1;
}

void Builder::labelled(const std::function<void(Label)>& body) {
  const Label label = new_label();
  scopes_.emplace_back();
  body(label);
  if (label_used_[label]) {
    append({Labelled{label, close()}});
  } else {
    dissolve();
  }
}

void Builder::leave(Label label) {
  label_used_[label] = true;
  append({Leave{label}});
}

}  // namespace gssm::compiler::ir
