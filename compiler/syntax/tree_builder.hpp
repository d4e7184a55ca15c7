#pragma once

// The grammar's actions. Each adds what was just parsed to the node that is being built, its first argument.
// They are plain functions, so that little is compiled inside Spirit's templates.

#include <vector>

#include "compiler/syntax/token.hpp"

namespace gssm::compiler::syntax {

/// Operands and the left-associative operators between them, not yet grouped by precedence.
struct Chain {
  std::vector<ExprPtr> operands;
  std::vector<Name> operators;
};

/// What follows an operand.
struct Subscript {
  Span span;
  std::vector<Index> indices;
};

struct Parenthesised {
  Span span;
  std::vector<ExprPtr> elements;  ///< More than one make a tuple.
};

struct Bound {
  Name keyword;
  ExprPtr value;
};

/// The words before a block's brace.
struct Header {
  Span span;
  std::vector<Name> words;
};

void set_expression(ExprPtr& result, Expr expression);
void set_literal(ExprPtr& result, const Token& literal);
void set_reference(ExprPtr& result, const Name& name);
void set_prefix(ExprPtr& result, Prefix prefix);
void set_parenthesised(ExprPtr& result, const Parenthesised& group);
void set_chain(ExprPtr& result, const Chain& chain);

// These make the expression so far the first operand of a new one.
void apply_infix(ExprPtr& left, Infix infix);
void apply_conditional(ExprPtr& condition, Conditional conditional);
void apply_subscript(ExprPtr& base, Subscript subscript);
void apply_member(ExprPtr& base, const Token& number);
void apply_transpose(ExprPtr& operand, const Token& prime);

/// A statement that starts with an expression is an `Evaluation` until `=` or `~` shows otherwise.
void set_evaluation(Stmt& statement, ExprPtr value);
void apply_assignment(Stmt& statement, Assignment assignment);
void set_arrow(Assignment& assignment, const Token& less_than);
void apply_tilde(Stmt& statement, Tilde tilde);
void set_shared(StmtPtr& result, Stmt statement);

void add_bound(SizedType& type, Bound bound);
void add_dimension(UnsizedType& type, const Token& bracket_or_comma);
void set_body(Function& function, Scope scope);
void set_header(Block& block, const Header& header);
void add_block(Program& program, Block block);
void add_statement(Program& program, Stmt statement);

}  // namespace gssm::compiler::syntax
