#pragma once

#include <string>
#include <vector>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// How a function's values and buffers are written in C++. An int is a `long` in a register and an `int` in
/// an array.
class Spelling {
 public:
  Spelling(const ir::Module& module, const ir::Function& function) : module_(module), function_(function) {}

  [[nodiscard]] std::string value(ir::ValueId id) const;
  [[nodiscard]] std::string definition(const ir::Value& value) const;
  [[nodiscard]] std::string buffer(ir::BufferId id) const;
  [[nodiscard]] std::string element(ir::BufferId id, ir::ValueId offset) const;
  /// A routine's argument: a scalar, or a view in braces.
  [[nodiscard]] std::string argument(const ir::Argument& argument) const;
  [[nodiscard]] std::string pointer(const ir::Region& region) const;
  /// The values with commas between them, each cast to `type`.
  [[nodiscard]] std::string list(const std::vector<ir::ValueId>& values, const std::string& type) const;

  static const char* register_type(ir::Scalar type) { return type == ir::Scalar::Int ? "long" : "double"; }
  static const char* array_type(ir::Scalar type) { return type == ir::Scalar::Int ? "int" : "double"; }

 private:
  const ir::Module& module_;
  const ir::Function& function_;
};

}  // namespace gssm::compiler
