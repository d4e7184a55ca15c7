#pragma once

#include <map>
#include <optional>
#include <vector>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler {

/// Where a function's buffers are declared, and which of them can live on the stack.
class Placement {
 public:
  explicit Placement(const ir::Function& function);

  /// The buffers for which this is the innermost block around all uses.
  [[nodiscard]] std::vector<ir::BufferId> declared_in(const ir::Block& block) const;
  /// The length of a local array that is small and fixed. The C++ compiler can keep such an array in
  /// registers.
  [[nodiscard]] std::optional<int> stack_size(ir::BufferId buffer) const;

 private:
  using Path = std::vector<const ir::Block*>;

  void visit(const ir::Block& block, Path& path);
  void use(ir::BufferId buffer, const Path& path);

  const ir::Function& function_;
  std::map<ir::BufferId, Path> common_paths_;
  std::map<ir::BufferId, double> largest_;  // Infinite if a size is not constant.
  std::map<const ir::Block*, std::vector<ir::BufferId>> declared_;
  std::map<ir::BufferId, int> on_stack_;
};

}  // namespace gssm::compiler
