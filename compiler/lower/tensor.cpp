#include "compiler/lower/tensor.hpp"

#include <numeric>
#include <utility>

#include "compiler/check/types.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// The dimensions from the slowest in memory to the fastest.
std::vector<std::size_t> storage_order(typed::Type type) {
  std::vector<std::size_t> order(type.rank());
  std::iota(order.begin(), order.end(), 0);
  if (type.base == typed::Base::Matrix) std::swap(order[order.size() - 1], order[order.size() - 2]);
  return order;
}

typed::Type element_type(typed::Type type) {
  if (type.array_rank > 0) return {type.base, type.array_rank - 1, type.members};
  return {type.base == typed::Base::Matrix ? typed::Base::RowVector : typed::Base::Real};
}

}  // namespace

Tensor tuple_from(typed::Type type, const std::function<Tensor(std::size_t)>& make) {
  Tensor tuple{type};
  for (std::size_t i = 0; i < type.members->size(); ++i) {
    tuple.members.push_back(make(i));
    tuple.is_view = tuple.is_view && tuple.members.back().is_view;
  }
  tuple.extents.assign(tuple.members[0].extents.begin(), tuple.members[0].extents.begin() + type.array_rank);
  return tuple;
}

Tensor Tensors::scalar(ValueId value) const {
  const bool is_int = builder_.type_of(value) == ir::Scalar::Int;
  return {{is_int ? typed::Base::Int : typed::Base::Real}, {}, [value](const Indices&) { return value; }};
}

Tensor Tensors::offsets(typed::Type type, const ir::Region& region) const {
  Tensor result{type, region.extents};
  result.flat = [this, start = region.offset](ValueId position) { return builder_.add(start, position); };
  result.at = [this, type, region](const Indices& indices) {
    return builder_.add(region.offset, offset(type, region.extents, indices));
  };
  return result;
}

Tensor Tensors::stored(typed::Type type, const ir::Region& region) const {
  Tensor result = offsets(type, region);
  const ir::BufferId buffer = region.buffer;
  result.flat = [this, buffer, where = result.flat](ValueId i) { return builder_.load(buffer, where(i)); };
  result.at = [this, buffer, where = result.at](const Indices& i) { return builder_.load(buffer, where(i)); };
  result.region = region;
  return result;
}

Tensor Tensors::promote(Tensor tensor, typed::Type type) const {
  if (type.members != nullptr)
    return tuple_from(type, [&](std::size_t i) { return promote(tensor.members[i], member_type(type, i)); });
  if (tensor.type.base != typed::Base::Int || type.base == typed::Base::Int) return tensor;
  if (tensor.extents.empty()) return scalar(builder_.to_real(tensor.scalar()));
  tensor.type.base = typed::Base::Real;
  tensor.region.reset();
  tensor.at = [this, at = tensor.at](const Indices& indices) { return builder_.to_real(at(indices)); };
  if (tensor.flat) tensor.flat = [this, flat = tensor.flat](ValueId i) { return builder_.to_real(flat(i)); };
  return tensor;
}

Tensor Tensors::reindex(const Tensor& source, typed::Type type, Indices extents,
                        std::function<Indices(const Indices&)> map, int inner_mappings) {
  // Views of views would otherwise pile up without end, and `a[a]` doubles them each time.
  constexpr int max_mappings = 32;
  Tensor result{type, std::move(extents)};
  result.at = [at = source.at, map = std::move(map)](const Indices& indices) { return at(map(indices)); };
  result.mappings = source.mappings + inner_mappings + 1;
  result.is_view = source.is_view && result.mappings <= max_mappings;
  return result;
}

void Tensors::inherit_layout(const Tensor& source, ValueId start, Tensor& part) const {
  if (source.flat) {
    part.flat = [this, start, flat = source.flat](ValueId i) { return flat(builder_.add(start, i)); };
  }
  if (source.region) {
    part.region = {source.region->buffer, builder_.add(source.region->offset, start), part.extents,
                   part.type.base == typed::Base::Matrix};
  }
}

Tensor Tensors::element(const Tensor& tensor, ValueId index) const {
  if (!tensor.members.empty())
    return tuple_from(element_type(tensor.type),
                      [&](std::size_t i) { return element(tensor.members[i], index); });
  if (tensor.extents.size() == 1) return scalar(tensor.at({index}));
  const Indices extents(tensor.extents.begin() + 1, tensor.extents.end());
  Tensor part = reindex(tensor, element_type(tensor.type), extents, [index](Indices indices) {
    indices.insert(indices.begin(), index);
    return indices;
  });
  if (tensor.type.array_rank > 0) {
    inherit_layout(tensor, builder_.multiply(index, size(extents)), part);
    part.constraint = tensor.constraint;
  }
  return part;
}

ValueId Tensors::size(const Indices& extents) const {
  ValueId product = builder_.integer(1);
  for (const ValueId extent : extents) product = builder_.multiply(product, extent);
  return product;
}

ValueId Tensors::offset(typed::Type type, const Indices& extents, const Indices& indices) const {
  ValueId position = builder_.integer(0);
  for (const std::size_t dimension : storage_order(type)) {
    position = builder_.add(builder_.multiply(position, extents[dimension]), indices[dimension]);
  }
  return position;
}

void Tensors::for_each(const Tensor& shape, bool flat, bool independent,
                       const std::function<void(const Position&)>& visit) const {
  if (flat && shape.extents.size() > 1) {
    builder_.loop(size(shape.extents), independent, [&](ValueId i) { visit({{}, i}); });
    return;
  }
  const std::vector<std::size_t> order = storage_order(shape.type);
  Position position{Indices(order.size())};
  const std::function<void(std::size_t)> descend = [&](std::size_t level) {
    if (level == order.size()) return visit(position);
    builder_.loop(shape.extents[order[level]], independent, [&](ValueId i) {
      position.indices[order[level]] = i;
      descend(level + 1);
    });
  };
  descend(0);
}

void Tensors::copy(const Tensor& value, ir::BufferId buffer, const Tensor& offsets, bool independent) const {
  for_each(offsets, value.flat && offsets.flat, independent, [&](const Position& position) {
    const ValueId entry = position.of(value);
    const ir::Buffer& into = builder_.buffer(buffer);
    if (into.type == ir::Scalar::Int && into.storage != ir::Storage::Cell) narrow_(entry);
    builder_.store(buffer, position.of(offsets), entry);
  });
}

void Tensors::copy(const Tensor& value, const ir::Region& region) const {
  copy(value, region.buffer, offsets(value.type, region));
}

ValueId Tensors::sum(const Tensor& tensor) const {
  if (tensor.extents.empty()) return tensor.scalar();
  const ir::BufferId total = cell("sum", builder_.convert(builder_.integer(0), scalar_of(tensor.type)));
  for_each(tensor, static_cast<bool>(tensor.flat), true, [&](const Position& position) {
    builder_.append({ir::Accumulate{total, position.of(tensor)}});
  });
  return read(total);
}

ir::BufferId Tensors::cell(const std::string& name, ValueId initial) const {
  const ir::BufferId id = builder_.add_buffer({name, builder_.type_of(initial), ir::Storage::Cell});
  builder_.store(id, builder_.integer(0), initial);
  return id;
}

ValueId Tensors::read(ir::BufferId cell) const { return builder_.load(cell, builder_.integer(0)); }

}  // namespace gssm::compiler
