#include "compiler/lower/exports.hpp"

namespace gssm::compiler {

ExportedScalar Exporter::scalar(ir::ValueId value, const std::string& name) {
  ir::Builder& builder = load_.builder();
  const ir::Scalar type = builder.type_of(value);
  if (const auto constant = builder.constant(value)) return {type, std::nullopt, *constant};
  const auto [entry, is_new] = done_.try_emplace(value);
  if (is_new) {
    const ir::Region region =
        load_.allocate(name, load_.tensors().scalar(value).type, {}, ir::Storage::Global);
    builder.store(region.buffer, region.offset, value);
    entry->second = {type, builder.buffer(region.buffer).slot};
  }
  return entry->second;
}

std::vector<ExportedScalar> Exporter::extents(const Indices& values) {
  std::vector<ExportedScalar> exported;
  for (const ir::ValueId value : values) exported.push_back(scalar(value, "size"));
  return exported;
}

Exported Exporter::tensor(const Tensor& value, const std::string& name) {
  if (value.type == typed::Type{typed::Base::Int}) load_.require_int(value.scalar());
  if (value.type.is_scalar()) return {name, value.type, {scalar(value.scalar(), name)}};
  return {name, value.type, extents(value.extents), load_.builder().buffer(value.region->buffer).slot};
}

ir::ValueId Importer::scalar(const ExportedScalar& exported, const std::string& name) {
  ir::Builder& builder = lowerer_.builder();
  if (!exported.slot) return builder.pure({ir::Op::Constant, exported.type, {}, 0, exported.constant});
  const auto [entry, is_new] = done_.try_emplace(*exported.slot);
  if (is_new) {
    entry->second = lowerer_.tensors().read(
        builder.add_buffer({name, exported.type, ir::Storage::Global, *exported.slot}));
  }
  return entry->second;
}

Indices Importer::extents(const std::vector<ExportedScalar>& exported) {
  Indices values;
  for (const ExportedScalar& each : exported) values.push_back(scalar(each, "size"));
  return values;
}

Tensor Importer::tensor(const Exported& exported) {
  if (exported.type.is_scalar()) return lowerer_.tensors().scalar(scalar(exported.scalars[0], exported.name));
  ir::Builder& builder = lowerer_.builder();
  const ir::BufferId buffer =
      builder.add_buffer({exported.name, scalar_of(exported.type), ir::Storage::Global, exported.slot});
  return lowerer_.tensors().stored(exported.type, {buffer, builder.integer(0), extents(exported.scalars),
                                                   exported.type.base == typed::Base::Matrix});
}

}  // namespace gssm::compiler
