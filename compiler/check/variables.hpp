#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler {

/// The variables in scope. No name shadows another, so one table serves all the open scopes.
class Variables {
 public:
  enum class Kind { Declared, Formal, LoopVariable };

  struct Entry {
    const typed::Symbol* symbol = nullptr;
    syntax::BlockKind block = syntax::BlockKind::Functions;
    Kind kind = Kind::Declared;
    bool is_data = false;  ///< It may be passed to a formal that is marked `data`.
    bool is_missing = false;
    typed::ExprPtr members;  ///< What the name of a declared tuple stands for.
  };

  /// Throws `CompileError` if the name is taken.
  void add(const Entry& entry);

  void mark_missing(std::string_view name) {
    Entry& entry = entries_.at(name);
    entry.is_data = false;
    entry.is_missing = true;
  }

  /// Null if there is none.
  [[nodiscard]] const Entry* find(std::string_view name) const;

  [[nodiscard]] const std::vector<std::string_view>& names() const { return names_; }

  void open_scope() { scope_starts_.push_back(names_.size()); }
  void close_scope();
  [[nodiscard]] bool is_top_level() const { return scope_starts_.empty(); }

 private:
  std::unordered_map<std::string_view, Entry> entries_;
  std::vector<std::string_view> names_;
  std::vector<std::size_t> scope_starts_;
};

}  // namespace gssm::compiler
