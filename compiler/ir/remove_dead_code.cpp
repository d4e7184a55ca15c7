#include <utility>
#include <vector>

#include "compiler/ir/implications.hpp"
#include "compiler/ir/passes.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

using Fact = Implications::Fact;

/// Everything is dead until an output or an effect is found to need it.
class Liveness {
 public:
  Liveness(const Function& function, bool keep_target) : function_(function), live_(function) {
    for (BufferId id = 0; id < std::ssize(function.buffers); ++id) {
      const Storage storage = function.buffers[id].storage;
      if (id == function.target ? keep_target : storage != Storage::Cell && storage != Storage::Local)
        live_.assume(live_.of_buffer(id));
    }
    trace(function.body, live_.fresh());
  }

  /// Goes through the statements in the same order as `trace`.
  void sweep(Block& block) {
    Block kept;
    for (Statement& statement : block) {
      const bool is_live = live_.holds(statements_[swept_++]);
      for_each_block(statement, [&](Block& inner) { sweep(inner); });
      if (is_live) kept.push_back(std::move(statement));
    }
    block = std::move(kept);
  }

 private:
  /// When the statement is needed for itself, whatever lies under it.
  void add_own_need(const Statement& statement, const Access& access, Fact self) {
    std::visit(Overloaded{
                   [&](const Let& let) { live_.add_rule(Implications::of_value(let.value), self); },
                   [&](const Leave& leave) { live_.add_rule(live_.of_label(leave.label), self); },
                   [&](const Recur& recur) { live_.add_rule(live_.of_label(recur.label), self); },
                   [&](const Report&) { live_.assume(self); },
                   [&](const Request&) { live_.assume(self); },
                   [&](const auto&) {
                     if (access.writes) live_.add_rule(live_.of_buffer(*access.writes), self);
                   },
               },
               statement.node);
  }

  /// `holder` is that the statement around the block is live.
  void trace(const Block& block, Fact holder) {
    for (const Statement& statement : block) {
      const Fact self = statements_.emplace_back(live_.fresh());
      const Access access = access_of(function_, statement);
      add_own_need(statement, access, self);
      live_.add_rule(self, holder);
      if (const auto label = label_of(statement)) live_.add_rule(self, live_.of_label(*label));
      for (const ValueId value : access.values) live_.add_rule(self, Implications::of_value(value));
      for (const BufferId buffer : access.reads) live_.add_rule(self, live_.of_buffer(buffer));
      for_each_block(statement, [&](const Block& inner) { trace(inner, self); });
    }
  }

  const Function& function_;
  Implications live_;
  std::vector<Fact> statements_;
  std::size_t swept_ = 0;
};

}  // namespace

Function remove_dead_code(Function function, bool keep_target) {
  Liveness(function, keep_target).sweep(function.body);
  return function;
}

}  // namespace gssm::compiler::ir
