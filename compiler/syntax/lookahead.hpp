#pragma once

// Tests of the tokens at a cursor, with which the grammar picks an alternative without backtracking.

#include "compiler/syntax/token.hpp"

namespace gssm::compiler::syntax {

bool at_word(Cursor at);
/// A word that can start an expression.
bool at_identifier(Cursor at);
bool at_literal(Cursor at);
bool at_string(Cursor at);
bool at_end(Cursor at);

bool at_prefix_operator(Cursor at);
/// Any infix operator but the powers.
bool at_left_associative_operator(Cursor at);
/// The same without comparisons and logic, since `>` closes a bound.
bool at_arithmetic_operator(Cursor at);
bool at_power_operator(Cursor at);
bool at_assignment_operator(Cursor at);

bool at_bound_keyword(Cursor at);
/// The word `missing` before a type.
bool at_missing(Cursor at);
bool at_message_keyword(Cursor at);
bool at_truncation(Cursor at);
/// The `.1` after a tuple, which reads as a number.
bool at_member(Cursor at);
bool at_call(Cursor at);
/// A brace that opens statements, and not the array in `{1, 2} ~ normal(mu, 1)`.
bool at_scope(Cursor at);
/// A reserved type, or any word that only makes sense as a type: `rotation[3] R`, but not `rotation[3] = 1`.
bool at_declaration(Cursor at);
/// `x <- y` or `x[i] <- y`, which would otherwise read as a comparison.
bool at_arrow_assignment(Cursor at);

// These match any word, and throw `CompileError` if it is not such a type.
bool at_sized_type(Cursor at);
bool at_unsized_type(Cursor at);

}  // namespace gssm::compiler::syntax
