#pragma once

// The language's words and operators, as tables.

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "compiler/syntax/syntax_tree.hpp"
#include "gssm/model/description.hpp"

namespace gssm::compiler::syntax {

/// A type that a declaration can name.
struct TypeWord {
  std::string_view name;
  Element element = Element::Real;
  Constraint constraint = Constraint::None;
  std::size_t size_count = 0;  ///< How many sizes are written: one for a square matrix.
  bool is_reserved = true;     ///< Words that Stan lacks are types only where a type is expected.
};

std::span<const TypeWord> type_words();

/// Null if there is no such type.
const TypeWord* find_type(std::string_view name);

/// The type that has this constraint, which is not `None`.
std::string_view name_of(Constraint constraint);

/// One of Stan's types that we do not have.
bool is_unsupported_type(std::string_view name);

/// The library's `Any`, `Num`, `Vec`, `Seq`, `Dense`, `Ints` or `Reals`, perhaps with a digit after it.
bool is_type_variable(std::string_view name);

/// A word that starts or continues a statement, and so cannot start an expression.
bool is_keyword(std::string_view name);

/// A word that may not name a user's variable or function.
bool is_reserved(std::string_view name);

inline constexpr std::array<std::string_view, 7> block_names = {
    "functions",           "data", "transformed data", "parameters", "transformed parameters", "model",
    "generated quantities"};

constexpr std::string_view name_of(BlockKind kind) { return block_names[static_cast<std::size_t>(kind)]; }

/// From the loosest to the tightest. Prefix operators bind between `LeftDivision` and `Power`.
enum class Precedence { Or, And, Equality, Comparison, Sum, Product, LeftDivision, Power };

struct InfixOperator {
  std::string_view text;
  Precedence precedence = Precedence::Or;
  std::string_view function;  ///< The library function that it calls. Empty for `&&` and `||`.
};

/// Null if there is no such operator.
const InfixOperator* find_infix(std::string_view text);

}  // namespace gssm::compiler::syntax
