// Giving values a place in memory.

#include <limits>

#include "compiler/check/types.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

using ir::ValueId;

void Lowerer::resize(ir::BufferId buffer, const Indices& extents) {
  // Counted in reals, which cannot wrap around.
  ValueId entries = builder_.real(1);
  for (const ValueId extent : extents) entries = builder_.multiply(entries, extent);
  require(builder_.binary(ir::Op::LessEqual, entries, builder_.real(std::numeric_limits<int>::max())),
          {"a value with ", entries, " entries is too large"});
  builder_.append({ir::Allocate{buffer, tensors_.size(extents)}});
}

ir::Region Lowerer::allocate(const std::string& name, typed::Type type, const Indices& extents,
                             ir::Storage storage) {
  if (storage == ir::Storage::Local && extents.empty()) storage = ir::Storage::Cell;
  const int slot = storage == ir::Storage::Global ? tables_.new_global() : 0;
  const ir::BufferId buffer = builder_.add_buffer({name, scalar_of(type), storage, slot});
  if (storage != ir::Storage::Cell) resize(buffer, extents);
  return {buffer, builder_.integer(0), extents, type.base == typed::Base::Matrix};
}

Tensor Lowerer::copy_of(const Tensor& value) {
  if (!value.members.empty()) {
    return tuple_from(value.type, [&](std::size_t i) {
      const Tensor& member = value.members[i];
      return member.type.is_scalar() ? member : copy_of(member);
    });
  }
  const ir::Region region = allocate("temporary", value.type, value.extents);
  tensors_.copy(value, region);
  return tensors_.stored(value.type, region);
}

ir::Region Lowerer::region_of(const Tensor& value) {
  const Tensor reals = tensors_.promote(value, {typed::Base::Real});
  return reals.region ? *reals.region : *copy_of(reals).region;
}

void Lowerer::Merged::list_buffers(std::vector<ir::BufferId>& list) const {
  for (const Merged& member : members) member.list_buffers(list);
  if (members.empty()) list.push_back(buffer);
  list.insert(list.end(), extents.begin(), extents.end());
}

Lowerer::Merged Lowerer::merged(typed::Type type) {
  if (type.members != nullptr) {
    Merged tuple{type};
    for (std::size_t i = 0; i < type.members->size(); ++i)
      tuple.members.push_back(merged(member_type(type, i)));
    return tuple;
  }
  const ir::Storage storage = type.is_scalar() ? ir::Storage::Cell : ir::Storage::Local;
  Merged result{type, builder_.add_buffer({"result", scalar_of(type), storage})};
  for (int i = 0; i < type.rank(); ++i) {
    result.extents.push_back(builder_.add_buffer({"extent", ir::Scalar::Int, ir::Storage::Cell}));
  }
  return result;
}

void Lowerer::give(const Merged& merged, const Tensor& value) {
  for (std::size_t i = 0; i < merged.members.size(); ++i) give(merged.members[i], value.members[i]);
  if (!merged.members.empty()) return;
  const ValueId zero = builder_.integer(0);
  for (std::size_t i = 0; i < merged.extents.size(); ++i)
    builder_.store(merged.extents[i], zero, value.extents[i]);
  if (!merged.extents.empty()) resize(merged.buffer, value.extents);
  tensors_.copy(value, {merged.buffer, zero, value.extents});
}

Tensor Lowerer::value_of(const Merged& merged) {
  if (!merged.members.empty())
    return tuple_from(merged.type, [&](std::size_t i) { return value_of(merged.members[i]); });
  if (merged.extents.empty()) return tensors_.scalar(tensors_.read(merged.buffer));
  Indices extents;
  for (const ir::BufferId cell : merged.extents) extents.push_back(tensors_.read(cell));
  return tensors_.stored(
      merged.type, {merged.buffer, builder_.integer(0), extents, merged.type.base == typed::Base::Matrix});
}

Tensor Lowerer::take(const Merged& merged) {
  const Tensor value = value_of(merged);
  return merged.type.is_scalar() ? value : copy_of(value);
}

}  // namespace gssm::compiler
