#include <set>
#include <vector>

#include "compiler/ir/passes.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

/// Everything is dead until an output or an effect is found to need it.
class Liveness {
 public:
  Liveness(const Function& function, bool keep_target)
      : function_(function), values_(function.values.size()), buffers_(function.buffers.size()) {
    for (std::size_t id = 0; id < buffers_.size(); ++id) {
      const Storage storage = function.buffers[id].storage;
      buffers_[id] = storage != Storage::Cell && storage != Storage::Local;
    }
    buffers_[function.target] = keep_target;
    do {
      changed_ = false;
      trace(function.body);
    } while (changed_);
  }

  void sweep(Block& block) const {
    for (Statement& statement : block) {
      for_each_block(statement, [&](Block& inner) { sweep(inner); });
    }
    std::erase_if(block, [&](const Statement& statement) {
      bool holds_any = false;
      for_each_block(statement, [&](const Block& inner) { holds_any = holds_any || !inner.empty(); });
      return !holds_any && !is_needed(statement);
    });
  }

 private:
  /// Whether the statement is needed for itself, whatever lies under it.
  [[nodiscard]] bool is_needed(const Statement& statement) const {
    return std::visit(Overloaded{
                          [&](const Let& let) -> bool { return values_[let.value]; },
                          [&](const Leave& leave) { return labels_.contains(leave.label); },
                          [&](const Recur& recur) { return labels_.contains(recur.label); },
                          [](const Report&) { return true; },
                          [](const Request&) { return true; },
                          [&](const auto&) {
                            const auto written = access_of(function_, statement).writes;
                            return written && buffers_[*written];
                          },
                      },
                      statement.node);
  }

  void mark(std::vector<bool>& marks, const std::vector<int>& ids) {
    for (const int id : ids) {
      changed_ = changed_ || !marks[id];
      marks[id] = true;
    }
  }

  /// Returns whether anything in the block is live. It goes backwards, so that most need is found in one
  /// round.
  bool trace(const Block& block) {
    bool any = false;
    for (auto statement = block.rbegin(); statement != block.rend(); ++statement) {
      bool live = is_needed(*statement);
      for_each_block(*statement, [&](const Block& inner) { live = trace(inner) || live; });
      if (!live) continue;
      any = true;
      if (const auto label = label_of(*statement)) changed_ = labels_.insert(*label).second || changed_;
      const Access access = access_of(function_, *statement);
      mark(values_, access.values);
      mark(buffers_, access.reads);
    }
    return any;
  }

  const Function& function_;
  std::vector<bool> values_;
  std::vector<bool> buffers_;
  std::set<Label> labels_;
  bool changed_ = false;
};

}  // namespace

Function remove_dead_code(Function function, bool keep_target) {
  Liveness(function, keep_target).sweep(function.body);
  return function;
}

}  // namespace gssm::compiler::ir
