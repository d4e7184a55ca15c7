// Indexing, on either side of an assignment.

#include <algorithm>
#include <utility>

#include "compiler/check/types.hpp"
#include "compiler/ir/walk.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

using ir::Op;
using ir::ValueId;

/// What one position in square brackets selects, checked and counted from zero.
struct Lowerer::Subscript {
  ValueId start = 0;
  std::optional<ValueId> count;  ///< Absent for a single index, which removes its dimension.
  std::optional<Tensor> list;    ///< A multiple index, still counted from one.
  bool is_whole = false;
};

namespace {

std::string describe(const typed::Expr& expression) {
  const typed::Symbol* symbol = indexed_variable(expression);
  return symbol != nullptr ? "'" + symbol->name + "'" : "this value";
}

bool has_multiple_index(const typed::Expr& expression) {
  const auto* indexed = std::get_if<typed::Indexed>(&expression.node);
  return indexed != nullptr &&
         (has_multiple_index(*indexed->base) ||
          std::any_of(indexed->indices.begin(), indexed->indices.end(),
                      [](const typed::Index& index) { return index.kind == typed::Index::Kind::Multiple; }));
}

/// Whether a loop that fills `buffer` reads from it only the entry that it is about to replace.
bool reads_in_place(const ir::Builder& builder, const ir::Block& loop, ir::BufferId buffer) {
  std::vector<ValueId> offsets;
  ir::walk(loop, [&](const ir::Statement& statement) {
    if (const auto* let = std::get_if<ir::Let>(&statement.node)) {
      const ir::Value& value = builder.value(let->value);
      if (value.op == Op::Load && value.subject == buffer) offsets.push_back(value.operands[0]);
    } else if (const auto* store = std::get_if<ir::Store>(&statement.node)) {
      if (store->buffer == buffer) offsets.push_back(store->offset);
    }
  });
  return std::adjacent_find(offsets.begin(), offsets.end(), std::not_equal_to()) == offsets.end();
}

}  // namespace

ValueId Lowerer::checked_index(ValueId one_based, ValueId extent, const std::string& name) {
  const ValueId index = builder_.subtract(one_based, builder_.integer(1));
  require(
      builder_.is_within(index, extent),
      {"index ", one_based,
       " is out of range: " + (origin_.in_library ? "the argument" : name) + " has size ", extent, " there"});
  return index;
}

Lowerer::Subscript Lowerer::subscript(const typed::Index& index, ValueId extent, const std::string& name,
                                      bool copy) {
  const ValueId zero = builder_.integer(0);
  const ValueId one = builder_.integer(1);
  if (index.kind == typed::Index::Kind::Single) return {checked_index(scalar(*index.first), extent, name)};
  if (index.kind == typed::Index::Kind::Multiple) {
    const Tensor list = copy ? copy_of(lower(*index.first)) : viewed(lower(*index.first));
    builder_.loop(list.extents[0], false, [&](ValueId i) { checked_index(list.at({i}), extent, name); });
    return {zero, list.extents[0], list};
  }
  const ValueId first = index.first ? scalar(*index.first) : one;
  const ValueId last = index.last ? scalar(*index.last) : extent;
  if (first == one && last == extent) return {zero, extent, std::nullopt, true};
  const ValueId has_entries = builder_.binary(Op::LessEqual, first, last);
  builder_.branch(has_entries, [&] {
    checked_index(first, extent, name);
    checked_index(last, extent, name);
  });
  const ValueId start = builder_.subtract(first, one);
  return {start, builder_.select(has_entries, builder_.subtract(last, start), zero)};
}

Tensor Lowerer::index(const Tensor& base, const typed::Indexed& indexed, typed::Type type,
                      bool for_assignment) {
  const std::string name = describe(*indexed.base);
  std::vector<Subscript> subscripts;
  for (std::size_t i = 0; i < indexed.indices.size(); ++i) {
    subscripts.push_back(subscript(indexed.indices[i], base.extents[i], name, for_assignment));
  }
  return select(base, std::move(subscripts), indexed, type);
}

Tensor Lowerer::select(const Tensor& base, std::vector<Subscript> subscripts, const typed::Indexed& indexed,
                       typed::Type type) {
  if (!base.members.empty()) {
    return tuple_from(type, [&](std::size_t i) {
      return select(base.members[i], subscripts, indexed, member_type(type, i));
    });
  }
  Indices extents;
  int list_mappings = 0;
  for (std::size_t i = 0; i < base.extents.size(); ++i) {
    if (i == subscripts.size())
      subscripts.push_back({builder_.integer(0), base.extents[i], std::nullopt, true});
    if (subscripts[i].count) extents.push_back(*subscripts[i].count);
    if (subscripts[i].list) list_mappings += subscripts[i].list->mappings;
  }

  auto map = [this, subscripts](const Indices& indices) {
    Indices mapped;
    auto next = indices.begin();
    for (const Subscript& each : subscripts) {
      if (each.list) {
        mapped.push_back(builder_.subtract(each.list->at({*next++}), builder_.integer(1)));
      } else {
        mapped.push_back(each.count ? builder_.add(each.start, *next++) : each.start);
      }
    }
    return mapped;
  };
  Tensor part = Tensors::reindex(base, type, extents, std::move(map), list_mappings);
  if (extents.empty()) return tensors_.scalar(part.scalar());
  if (std::ssize(indexed.indices) <= base.type.array_rank) part.constraint = base.constraint;

  // The part is dense if, in storage order, single indices come first, then one range, then whole dimensions.
  Indices starts;
  for (const Subscript& each : subscripts) starts.push_back(each.start);
  if (base.type.base == typed::Base::Matrix) std::swap(subscripts.end()[-1], subscripts.end()[-2]);
  const auto range =
      std::find_if(subscripts.begin(), subscripts.end(), [](const Subscript& s) { return s.count; });
  if (!range->list &&
      std::all_of(range + 1, subscripts.end(), [](const Subscript& s) { return s.is_whole; })) {
    tensors_.inherit_layout(base, tensors_.offset(base.type, base.extents, starts), part);
  }
  return part;
}

Tensor Lowerer::offsets_of(const typed::Expr& target) {
  const At at(*this, target.span);
  if (const auto* indexed = std::get_if<typed::Indexed>(&target.node)) {
    return index(offsets_of(*indexed->base), *indexed, target.type, true);
  }
  return tensors_.offsets(target.type, *bindings_.at(indexed_variable(target)).region);
}

void Lowerer::assign(const typed::Expr& target, const Tensor& value) {
  const ir::BufferId buffer = bindings_.at(indexed_variable(target)).region->buffer;
  const Tensor offsets = offsets_of(target);
  require_same_extents(offsets.extents, value.extents, "the left side has size ",
                       ", but the right side has size ");
  if (offsets.extents.empty()) return tensors_.copy(value, buffer, offsets);

  // A multiple index may name an entry twice, and then the order of the stores matters.
  const bool distinct = !has_multiple_index(target);
  if (distinct) {
    ir::Block direct = builder_.aside([&] { tensors_.copy(value, buffer, offsets); });
    if (reads_in_place(builder_, direct, buffer)) return builder_.splice(std::move(direct));
  }
  tensors_.copy(copy_of(value), buffer, offsets, distinct);
}

}  // namespace gssm::compiler
