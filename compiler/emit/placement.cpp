#include "compiler/emit/placement.hpp"

#include <algorithm>
#include <limits>

#include "compiler/ir/walk.hpp"

namespace gssm::compiler {
namespace {

constexpr double max_stack_array = 1024;
constexpr double max_stack_total = 16 * 1024;

}  // namespace

Placement::Placement(const ir::Function& function) : function_(function) {
  Path path{&function.body};
  use(function.target, path);
  path.clear();
  visit(function.body, path);
  for (const auto& [buffer, common] : common_paths_) declared_[common.back()].push_back(buffer);

  double total = 0;
  for (const auto& [buffer, size] : largest_) {
    const bool fits = size <= max_stack_array && total + size <= max_stack_total;
    if (!fits || function.buffers[buffer].storage != ir::Storage::Local) continue;
    on_stack_[buffer] = std::max(1, static_cast<int>(size));
    total += size;
  }
}

void Placement::use(ir::BufferId buffer, const Path& path) {
  Path& common = common_paths_.try_emplace(buffer, path).first->second;
  common.erase(std::mismatch(common.begin(), common.end(), path.begin(), path.end()).first, common.end());
  // Only what one evaluation creates has a scope of its own.
  const ir::Storage storage = function_.buffers[buffer].storage;
  if (storage != ir::Storage::Cell && storage != ir::Storage::Local) common.resize(1);
}

void Placement::visit(const ir::Block& block, Path& path) {
  path.push_back(&block);
  for (const ir::Statement& statement : block) {
    const ir::Access access = ir::access_of(function_, statement);
    for (const ir::BufferId buffer : access.reads) use(buffer, path);
    if (access.writes) use(*access.writes, path);
    if (const auto* allocate = std::get_if<ir::Allocate>(&statement.node)) {
      const ir::Value& size = function_.values[allocate->size];
      double& largest = largest_[allocate->buffer];
      largest = size.op == ir::Op::Constant ? std::max(largest, size.constant)
                                            : std::numeric_limits<double>::infinity();
    }
    ir::for_each_block(statement, [&](const ir::Block& inner) { visit(inner, path); });
  }
  path.pop_back();
}

std::vector<ir::BufferId> Placement::declared_in(const ir::Block& block) const {
  const auto found = declared_.find(&block);
  return found != declared_.end() ? found->second : std::vector<ir::BufferId>{};
}

std::optional<int> Placement::stack_size(ir::BufferId buffer) const {
  const auto found = on_stack_.find(buffer);
  return found != on_stack_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace gssm::compiler
