#include <vector>

#include "compiler/ir/implications.hpp"
#include "compiler/ir/passes.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

using Fact = Implications::Fact;

/// Which values, buffers and labels a parameter can affect. A buffer is affected everywhere if it is
/// anywhere.
class Influence {
 public:
  explicit Influence(const Function& function) : function_(function), affected_(function) {
    for (BufferId id = 0; id < std::ssize(function.buffers); ++id) {
      if (function.buffers[id].storage == Storage::State) affected_.assume(affected_.of_buffer(id));
    }
    spread(function.body, affected_.fresh());
  }

  /// Goes through the blocks in the same order as `spread`.
  void prune(Block& block) {
    const bool is_controlled = affected_.holds(controls_[pruned_++]);
    for (Statement& statement : block) for_each_block(statement, [&](Block& inner) { prune(inner); });
    std::erase_if(block, [&](const Statement& statement) {
      const auto* term = std::get_if<AddTerm>(&statement.node);
      return term != nullptr && term->droppable && !is_controlled &&
             !affected_.holds(Implications::of_value(term->value));
    });
  }

 private:
  void follows_from_reading(const Access& access, Fact fact) {
    for (const ValueId value : access.values) affected_.add_rule(Implications::of_value(value), fact);
    for (const BufferId buffer : access.reads) affected_.add_rule(affected_.of_buffer(buffer), fact);
  }

  /// `control` is that a parameter decides if the block runs.
  void spread(const Block& block, Fact control) {
    controls_.push_back(control);
    for (const Statement& statement : block) {
      const Access access = access_of(function_, statement);
      const std::optional<Label> label = label_of(statement);
      if (const auto* let = std::get_if<Let>(&statement.node))
        follows_from_reading(access, Implications::of_value(let->value));
      if (std::holds_alternative<Leave>(statement.node) || std::holds_alternative<Recur>(statement.node))
        affected_.add_rule(control, affected_.of_label(*label));
      if (access.writes) {
        follows_from_reading(access, affected_.of_buffer(*access.writes));
        affected_.add_rule(control, affected_.of_buffer(*access.writes));
      }
      for_each_block(statement, [&](const Block& inner) {
        const Fact inner_control = affected_.fresh();
        affected_.add_rule(control, inner_control);
        follows_from_reading(access, inner_control);
        if (label) affected_.add_rule(affected_.of_label(*label), inner_control);
        spread(inner, inner_control);
      });
    }
  }

  const Function& function_;
  Implications affected_;
  std::vector<Fact> controls_;  ///< For each block.
  std::size_t pruned_ = 0;
};

}  // namespace

Function drop_constant_terms(Function function) {
  Influence(function).prune(function.body);
  return function;
}

}  // namespace gssm::compiler::ir
