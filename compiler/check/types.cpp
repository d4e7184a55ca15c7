#include "compiler/check/types.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>
#include <string_view>

#include "compiler/source/wording.hpp"

namespace gssm::compiler::typed {

Base base_of(Element element) {
  constexpr std::array bases = {Base::Int, Base::Real, Base::Vector, Base::RowVector, Base::Matrix};
  return bases[static_cast<std::size_t>(element)];
}

Type tuple_of(const std::vector<Type>& members, int array_rank) {
  static std::mutex mutex;
  static std::deque<std::vector<Type>> lists;
  const std::lock_guard lock(mutex);
  const auto found = std::find(lists.begin(), lists.end(), members);
  return {Base::Tuple, array_rank, found != lists.end() ? &*found : &lists.emplace_back(members)};
}

Type member_type(Type tuple, std::size_t index) {
  Type member = (*tuple.members)[index];
  member.array_rank += tuple.array_rank;
  return member;
}

std::string to_string(Type type) {
  constexpr std::array names = {"void", "string", "int", "real", "vector", "row_vector", "matrix", "closure"};
  const std::string name = type.members != nullptr ? "tuple" + to_string(*type.members)
                                                   : names[static_cast<std::size_t>(type.base)];
  return type.array_rank == 0 ? name : "array[" + std::string(type.array_rank - 1, ',') + "] " + name;
}

std::string to_string(const std::vector<Type>& types) {
  return "(" + join(types, [](Type type) { return to_string(type); }) + ")";
}

bool promotes(Type from, Type to) {
  if (from.members != nullptr && to.members != nullptr &&
      !std::equal(from.members->begin(), from.members->end(), to.members->begin(), to.members->end(),
                  promotes)) {
    return false;
  }
  return from.array_rank == to.array_rank &&
         (from.base == to.base || (from.base == Base::Int && to.base == Base::Real));
}

std::optional<Type> common_type(Type a, Type b) {
  if (promotes(a, b)) return b;
  if (promotes(b, a)) return a;
  return std::nullopt;
}

Type number_type_of(Type type) { return type.base == Base::Int ? int_type : real_type; }

Type element_of(Type container) {
  return container.array_rank > 0 ? Type{container.base, container.array_rank - 1, container.members}
                                  : real_type;
}

Type indexed_type(Type base, const std::vector<Index>& indices) {
  const auto is_dropped = [&](int dimension) {
    return dimension < std::ssize(indices) && indices[dimension].kind == Index::Kind::Single;
  };
  Type type = base;
  for (int dimension = 0; dimension < base.array_rank; ++dimension)
    type.array_rank -= is_dropped(dimension) ? 1 : 0;
  const bool drops_first = is_dropped(base.array_rank);
  if (base.base != Base::Matrix) {
    if (drops_first) type.base = Base::Real;
  } else if (is_dropped(base.array_rank + 1)) {
    type.base = drops_first ? Base::Real : Base::Vector;
  } else if (drops_first) {
    type.base = Base::RowVector;
  }
  return type;
}

std::vector<Type> types_of(const std::vector<ExprPtr>& expressions) {
  std::vector<Type> types;
  types.reserve(expressions.size());
  for (const ExprPtr& expression : expressions) types.push_back(expression->type);
  return types;
}

std::vector<ExprPtr> operands_of(const Expr& expression) {
  if (const auto* call = std::get_if<Call>(&expression.node)) return call->arguments;
  if (const auto* tuple = std::get_if<Tuple>(&expression.node)) return tuple->members;
  if (const auto* member = std::get_if<Member>(&expression.node)) return {member->tuple};
  if (const auto* closure = std::get_if<Closure>(&expression.node)) return closure->arguments;
  if (const auto* sequence = std::get_if<Sequence>(&expression.node)) return sequence->elements;
  if (const auto* choice = std::get_if<Conditional>(&expression.node)) {
    return {choice->condition, choice->if_true, choice->if_false};
  }
  std::vector<ExprPtr> operands;
  if (const auto* indexed = std::get_if<Indexed>(&expression.node)) {
    operands.push_back(indexed->base);
    for (const Index& index : indexed->indices) {
      if (index.first) operands.push_back(index.first);
      if (index.last) operands.push_back(index.last);
    }
  }
  return operands;
}

}  // namespace gssm::compiler::typed
