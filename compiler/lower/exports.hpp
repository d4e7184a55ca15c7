#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

/// A scalar that `load` computed: a constant, or the global that holds it.
struct ExportedScalar {
  ir::Scalar type = ir::Scalar::Int;
  std::optional<int> slot;
  double constant = 0;
};

/// A value that `load` computed, for the other entry points to use.
struct Exported {
  std::string name;
  typed::Type type;
  std::vector<ExportedScalar> scalars;  ///< The scalar itself, or a container's extents.
  int slot = 0;                         ///< The global that holds a container's entries.
};

/// Writes `load`'s results into globals. Each scalar goes once, so sizes that are the same value in `load`
/// are the same value everywhere, and checks that they match fold away.
class Exporter {
 public:
  explicit Exporter(Lowerer& load) : load_(load) {}

  ExportedScalar scalar(ir::ValueId value, const std::string& name);
  std::vector<ExportedScalar> extents(const Indices& values);
  /// A container must already lie in a global.
  Exported tensor(const Tensor& value, const std::string& name);

 private:
  Lowerer& load_;
  std::map<ir::ValueId, ExportedScalar> done_;
};

/// Reads them back, at the top level of another entry point.
class Importer {
 public:
  explicit Importer(Lowerer& lowerer) : lowerer_(lowerer) {}

  ir::ValueId scalar(const ExportedScalar& exported, const std::string& name);
  Indices extents(const std::vector<ExportedScalar>& exported);
  Tensor tensor(const Exported& exported);

 private:
  Lowerer& lowerer_;
  std::map<int, ir::ValueId> done_;
};

}  // namespace gssm::compiler
