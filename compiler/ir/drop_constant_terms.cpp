#include <set>
#include <vector>

#include "compiler/ir/passes.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

/// Which values, buffers and labels a parameter can affect. A buffer is affected everywhere if it is
/// anywhere.
class Influence {
 public:
  explicit Influence(const Function& function)
      : function_(function), values_(function.values.size()), buffers_(function.buffers.size()) {
    for (std::size_t id = 0; id < buffers_.size(); ++id) {
      buffers_[id] = function.buffers[id].storage == Storage::State;
    }
    do {
      changed_ = false;
      spread(function.body, false);
    } while (changed_);
  }

  /// `controlled` is whether a parameter decides if the block runs.
  void prune(Block& block, bool controlled) const {
    for (Statement& statement : block) {
      for_each_block(statement, [&](Block& inner) { prune(inner, controlled || steers(statement)); });
    }
    std::erase_if(block, [&](const Statement& statement) {
      const auto* term = std::get_if<AddTerm>(&statement.node);
      return term != nullptr && term->droppable && !controlled && !values_[term->value];
    });
  }

 private:
  [[nodiscard]] bool reads_affected(const Access& access) const {
    bool affected = false;
    for (const ValueId value : access.values) affected = affected || values_[value];
    for (const BufferId buffer : access.reads) affected = affected || buffers_[buffer];
    return affected;
  }

  [[nodiscard]] bool steers(const Statement& statement) const {
    if (const auto label = label_of(statement); label && labels_.contains(*label)) return true;
    return reads_affected(access_of(function_, statement));
  }

  void mark(std::vector<bool>& marks, int id) {
    changed_ = changed_ || !marks[id];
    marks[id] = true;
  }

  void spread(const Block& block, bool controlled) {
    for (const Statement& statement : block) {
      const Access access = access_of(function_, statement);
      const bool affected = reads_affected(access);
      if (const auto* let = std::get_if<Let>(&statement.node); let != nullptr && affected) {
        mark(values_, let->value);
      }
      const bool jumps =
          std::holds_alternative<Leave>(statement.node) || std::holds_alternative<Recur>(statement.node);
      if (jumps && controlled) changed_ = labels_.insert(*label_of(statement)).second || changed_;
      if (access.writes && (affected || controlled)) mark(buffers_, *access.writes);
      for_each_block(statement, [&](const Block& inner) { spread(inner, controlled || steers(statement)); });
    }
  }

  const Function& function_;
  std::vector<bool> values_;
  std::vector<bool> buffers_;
  std::set<Label> labels_;
  bool changed_ = false;
};

}  // namespace

Function drop_constant_terms(Function function) {
  Influence(function).prune(function.body, false);
  return function;
}

}  // namespace gssm::compiler::ir
