#pragma once

#include <cstddef>
#include <vector>

#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler::syntax {

enum class Dialect { User, Library };

struct Token : Name {
  enum class Kind { Boundary, Word, LibraryType, Int, Real, String, Punctuation, Include, HashComment };
  Kind kind = Kind::Boundary;
  /// For an opening bracket, how many tokens later its partner comes. Lookahead skips a group in one step.
  std::ptrdiff_t partner = 0;

  [[nodiscard]] bool is_word() const { return kind == Kind::Word || kind == Kind::LibraryType; }
};

/// A position among the tokens. It may step once to either side of any token but a `Boundary`.
using Cursor = const Token*;

struct Tokens {
  /// Between two of kind `Boundary`, with included files in their places, and with no comments.
  std::vector<Token> list;
  std::optional<Span> first_hash_comment;
};

inline constexpr std::size_t max_text_bytes = 1 << 20;
inline constexpr int max_include_depth = 32;
inline constexpr int max_includes = 1000;

/// Throws `CompileError` unless brackets balance.
Tokens tokenise(Span text, Dialect dialect, const Includer& includer);

}  // namespace gssm::compiler::syntax
