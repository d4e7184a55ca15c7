#include <algorithm>
#include <utility>

#include "compiler/check/types.hpp"
#include "compiler/ir/walk.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// Whether a block may run although its result is not wanted.
bool is_speculable(const ir::Builder& builder, const ir::Block& block) {
  return std::all_of(block.begin(), block.end(), [&](const ir::Statement& statement) {
    const auto* let = std::get_if<ir::Let>(&statement.node);
    return let != nullptr && builder.value(let->value).op != ir::Op::Draw;
  });
}

}  // namespace

Tensor Lowerer::lower(const typed::Expr& expression) {
  const At at(*this, expression.span);
  const typed::Type type = expression.type;
  return std::visit(
      ir::Overloaded{
          [&](const typed::IntLiteral& literal) { return tensors_.scalar(builder_.integer(literal.value)); },
          [&](const typed::RealLiteral& literal) { return tensors_.scalar(builder_.real(literal.value)); },
          [&](const typed::StringLiteral& literal) { return Tensor{.type = type, .text = literal.text}; },
          [&](const typed::Reference& reference) { return current(reference.symbol); },
          [&](const typed::Call& node) { return call(node, type); },
          [&](const typed::Indexed& node) { return index(viewed(lower(*node.base)), node, type, false); },
          [&](const typed::Sequence& node) { return lower(node, type); },
          [&](const typed::Conditional& node) { return lower(node, type); },
          [&](const typed::Tuple& node) {
            return tuple_from(type, [&](std::size_t i) { return lower(*node.members[i]); });
          },
          [&](const typed::Member& node) { return Tensor(lower(*node.tuple).members[node.index]); },
          [&](const typed::Closure& node) { return lower(node, type); },
          [&](const typed::CurrentTarget&) { return tensors_.scalar(tensors_.read(builder_.target())); },
      },
      expression.node);
}

Indices Lowerer::scalars(const std::vector<typed::ExprPtr>& expressions) {
  Indices values;
  for (const typed::ExprPtr& expression : expressions) values.push_back(scalar(*expression));
  return values;
}

Tensor Lowerer::lower(const typed::Sequence& sequence, typed::Type type) {
  std::vector<Tensor> elements;
  for (const typed::ExprPtr& element : sequence.elements) elements.push_back(lower(*element));
  return gather(elements, type);
}

Tensor Lowerer::gather(const std::vector<Tensor>& elements, typed::Type type) {
  if (type.members != nullptr) {
    return tuple_from(type, [&](std::size_t i) {
      std::vector<Tensor> members;
      members.reserve(elements.size());
      for (const Tensor& element : elements) members.push_back(element.members[i]);
      return gather(members, member_type(type, i));
    });
  }

  Indices extents = elements.empty() ? Indices{} : elements.front().extents;
  for (const Tensor& element : elements) {
    require_same_extents(extents, element.extents,
                         "the elements must be of one size, but the first has size ",
                         " and another has size ");
  }
  extents.insert(extents.begin(), builder_.integer(std::ssize(elements)));

  const ir::Region region = allocate("literal", type, extents);
  const Tensor offsets = tensors_.offsets(type, region);
  for (std::ptrdiff_t i = 0; i < std::ssize(elements); ++i) {
    tensors_.copy(elements[i], region.buffer, tensors_.element(offsets, builder_.integer(i)));
  }
  return tensors_.stored(type, region);
}

Tensor Lowerer::lower(const typed::Conditional& conditional, typed::Type type) {
  const ValueId taken = condition(*conditional.condition);
  const auto arm = [&](bool which) {
    return tensors_.promote(lower(which ? *conditional.if_true : *conditional.if_false), type);
  };
  if (const auto known = builder_.constant(taken)) return arm(*known != 0);

  const Merged result = merged(type);
  ir::Block if_true = builder_.aside([&] { give(result, arm(true)); });
  ir::Block if_false = builder_.aside([&] { give(result, arm(false)); });
  const auto computes_only = [&](const ir::Block& block) {
    return type.is_scalar() && is_speculable(builder_, {block.begin(), block.end() - 1});
  };
  if (!computes_only(if_true) || !computes_only(if_false)) {
    builder_.append({ir::If{taken, std::move(if_true), std::move(if_false)}});
    return value_of(result);
  }
  // Each arm ends by storing its value. Compute both and choose, so that a loop around this has no branch.
  const auto hoist = [&](ir::Block& block) {
    const ValueId value = std::get<ir::Store>(block.back().node).value;
    block.pop_back();
    builder_.splice(std::move(block));
    return value;
  };
  const ValueId first = hoist(if_true);
  return tensors_.scalar(builder_.select(taken, first, hoist(if_false)));
}

}  // namespace gssm::compiler
