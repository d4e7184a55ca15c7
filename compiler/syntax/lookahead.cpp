#include "compiler/syntax/lookahead.hpp"

#include "compiler/syntax/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler::syntax {
namespace {

bool at_infix(Cursor at, Precedence loosest, Precedence tightest) {
  const InfixOperator* infix = at->kind == Token::Kind::Punctuation ? find_infix(at->text) : nullptr;
  return infix != nullptr && loosest <= infix->precedence && infix->precedence <= tightest;
}

Cursor after_square_brackets(Cursor at) {
  while (at->text == "[") at += at->partner + 1;
  return at;
}

bool at_reserved_type(Cursor at) {
  const TypeWord* type = find_type(at->text);
  return (type != nullptr && type->is_reserved) || at->text == "array" || at->text == "tuple" ||
         is_unsupported_type(at->text);
}

}  // namespace

bool at_word(Cursor at) { return at->is_word(); }

bool at_identifier(Cursor at) { return at->is_word() && !is_keyword(at->text) && !at_reserved_type(at); }

bool at_literal(Cursor at) {
  return at->kind == Token::Kind::Int || at->kind == Token::Kind::Real || at_string(at);
}

bool at_string(Cursor at) { return at->kind == Token::Kind::String; }

bool at_end(Cursor at) { return at->kind == Token::Kind::Boundary; }

bool at_prefix_operator(Cursor at) { return at->text == "-" || at->text == "+" || at->text == "!"; }

bool at_left_associative_operator(Cursor at) {
  return at_infix(at, Precedence::Or, Precedence::LeftDivision);
}

bool at_arithmetic_operator(Cursor at) { return at_infix(at, Precedence::Sum, Precedence::LeftDivision); }

bool at_power_operator(Cursor at) { return at_infix(at, Precedence::Power, Precedence::Power); }

bool at_assignment_operator(Cursor at) {
  return at->kind == Token::Kind::Punctuation && at->text.ends_with('=') && find_infix(at->text) == nullptr;
}

bool at_bound_keyword(Cursor at) {
  return at->text == "lower" || at->text == "upper" || at->text == "offset" || at->text == "multiplier";
}

bool at_scope(Cursor at) {
  return at->text == "{" && after_square_brackets(at + at->partner + 1)->text != "~";
}

bool at_missing(Cursor at) { return at->text == "missing" && at[1].is_word(); }

bool at_message_keyword(Cursor at) {
  return at->text == "print" || at->text == "reject" || at->text == "fatal_error";
}

bool at_truncation(Cursor at) { return at->text == "T" && at[1].text == "["; }

bool at_member(Cursor at) {
  return at->kind == Token::Kind::Real && at->text.starts_with('.') &&
         at->text.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

bool at_call(Cursor at) { return at->is_word() && at[1].text == "(" && at_identifier(at); }

bool at_declaration(Cursor at) {
  if (!at->is_word() || is_keyword(at->text)) return false;
  if (at_reserved_type(at)) return true;
  if (at[1].text == "<") return at[2].is_word() && at[3].text == "=";
  return after_square_brackets(at + 1)->is_word();
}

bool at_arrow_assignment(Cursor at) {
  if (!at->is_word()) return false;
  const Cursor next = after_square_brackets(at + 1);
  return next->text == "<" && next[1].text == "-" && next->span.end == next[1].span.begin;
}

bool at_sized_type(Cursor at) {
  if (at->kind == Token::Kind::Word && find_type(at->text) == nullptr) throw errors::unknown_type(*at);
  return at->is_word();
}

bool at_unsized_type(Cursor at) {
  if (!at_sized_type(at)) return false;
  const TypeWord* type = find_type(at->text);
  if (type != nullptr && type->constraint != Constraint::None) throw errors::constrained_formal(*at);
  return true;
}

}  // namespace gssm::compiler::syntax
