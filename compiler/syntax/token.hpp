#pragma once

#include <cstddef>
#include <vector>

#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler::syntax {

enum class Dialect { User, Library };

struct Token : Name {
  enum class Kind { Boundary, Word, LibraryType, Int, Real, String, Punctuation };
  Kind kind = Kind::Boundary;
  /// For an opening bracket, how many tokens later its partner comes. Lookahead skips a group in one step.
  std::ptrdiff_t partner = 0;

  [[nodiscard]] bool is_word() const { return kind == Kind::Word || kind == Kind::LibraryType; }
};

/// A position among the tokens. It may step once to either side of any token but a `Boundary`.
using Cursor = const Token*;

/// The tokens of a text, between two of kind `Boundary`. Throws `CompileError` unless brackets balance.
std::vector<Token> tokenise(Span text, Dialect dialect);

}  // namespace gssm::compiler::syntax
