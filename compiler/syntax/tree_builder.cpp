#include "compiler/syntax/tree_builder.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include <utility>

#include "compiler/source/wording.hpp"
#include "compiler/syntax/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler::syntax {
namespace {

/// The height of the tallest expression within a node.
struct Tallest {
  static int of(const ExprPtr& expression) { return expression ? expression->height : 0; }
  static int of(const std::vector<ExprPtr>& expressions) {
    int height = 0;
    for (const ExprPtr& expression : expressions) height = std::max(height, of(expression));
    return height;
  }

  int operator()(const IntLiteral& /*leaf*/) const { return 0; }
  int operator()(const RealLiteral& /*leaf*/) const { return 0; }
  int operator()(const StringLiteral& /*leaf*/) const { return 0; }
  int operator()(const Reference& /*leaf*/) const { return 0; }
  int operator()(const Call& node) const { return of(node.arguments); }
  int operator()(const Prefix& node) const { return of(node.operand); }
  int operator()(const Infix& node) const { return std::max(of(node.left), of(node.right)); }
  int operator()(const Transpose& node) const { return of(node.operand); }
  int operator()(const ArrayLiteral& node) const { return of(node.elements); }
  int operator()(const TupleLiteral& node) const { return of(node.elements); }
  int operator()(const Member& node) const { return of(node.base); }
  int operator()(const RowLiteral& node) const { return of(node.elements); }
  int operator()(const Conditional& node) const {
    return std::max({of(node.condition), of(node.if_true), of(node.if_false)});
  }
  int operator()(const Indexed& node) const {
    int height = of(node.base);
    for (const Index& index : node.indices) height = std::max({height, of(index.first), of(index.last)});
    return height;
  }
};

template <class Number>
Number value_of(const Token& numeral) {
  std::string digits(numeral.text);
  std::erase(digits, '_');
  Number value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
    throw errors::number_out_of_range(numeral);
  }
  return value;
}

/// Groups the operands from `next` on, for as long as operators bind tighter than `outer`, which may be null.
ExprPtr climb(const Chain& chain, std::size_t& next, const InfixOperator* outer) {
  ExprPtr left = chain.operands[next];
  while (next < chain.operators.size()) {
    const Name& op = chain.operators[next];
    const InfixOperator* infix = find_infix(op.text);
    if (outer != nullptr && infix->precedence <= outer->precedence) break;
    ++next;
    apply_infix(left, {.op = op, .right = climb(chain, next, infix)});
  }
  return left;
}

}  // namespace

void set_expression(ExprPtr& result, Expr expression) {
  expression.height = 1 + std::visit(Tallest(), expression.node);
  if (expression.height > max_height) throw errors::expression_too_long(expression.span);
  result = std::make_shared<const Expr>(std::move(expression));
}

void set_literal(ExprPtr& result, const Token& literal) {
  Expr expression = {.span = literal.span};
  switch (literal.kind) {
    case Token::Kind::Int: expression.node = IntLiteral{value_of<int>(literal)}; break;
    case Token::Kind::Real: expression.node = RealLiteral{value_of<double>(literal)}; break;
    default: expression.node = StringLiteral{literal.text.substr(1, literal.text.size() - 2)};
  }
  set_expression(result, std::move(expression));
}

void set_reference(ExprPtr& result, const Name& name) {
  set_expression(result, {name.span, Reference{name}});
}

void set_prefix(ExprPtr& result, Prefix prefix) {
  const Span span = cover(prefix.op.span, prefix.operand->span);
  set_expression(result, {span, std::move(prefix)});
}

void set_parenthesised(ExprPtr& result, const Parenthesised& group) {
  if (group.elements.size() > 1) return set_expression(result, {group.span, TupleLiteral{group.elements}});
  set_expression(result, {group.span, group.elements.front()->node});
}

void set_chain(ExprPtr& result, const Chain& chain) {
  std::size_t next = 0;
  result = climb(chain, next, nullptr);
}

void apply_infix(ExprPtr& left, Infix infix) {
  const Span span = cover(left->span, infix.right->span);
  infix.left = left;
  set_expression(left, {span, std::move(infix)});
}

void apply_conditional(ExprPtr& condition, Conditional conditional) {
  const Span span = cover(condition->span, conditional.if_false->span);
  conditional.condition = condition;
  set_expression(condition, {span, std::move(conditional)});
}

void apply_subscript(ExprPtr& base, Subscript subscript) {
  set_expression(base, {cover(base->span, subscript.span), Indexed{base, std::move(subscript.indices)}});
}

void apply_member(ExprPtr& base, const Token& number) {
  const Token digits{{number.text.substr(1), number.span}, Token::Kind::Int};
  set_expression(base, {cover(base->span, number.span), Member{base, value_of<int>(digits)}});
}

void apply_transpose(ExprPtr& operand, const Token& prime) {
  set_expression(operand, {cover(operand->span, prime.span), Transpose{operand}});
}

void set_evaluation(Stmt& statement, ExprPtr value) { statement.node = Evaluation{std::move(value)}; }

void apply_assignment(Stmt& statement, Assignment assignment) {
  assignment.target = std::get<Evaluation>(statement.node).value;
  statement.node = std::move(assignment);
}

void set_arrow(Assignment& assignment, const Token& less_than) {
  assignment.op = {"<-", {less_than.span.source, less_than.span.begin, less_than.span.end + 1}};
}

void apply_tilde(Stmt& statement, Tilde tilde) {
  tilde.variate = std::get<Evaluation>(statement.node).value;
  statement.node = std::move(tilde);
}

void set_shared(StmtPtr& result, Stmt statement) {
  result = std::make_shared<const Stmt>(std::move(statement));
}

void add_bound(SizedType& type, Bound bound) {
  const std::string_view word = bound.keyword.text;
  ExprPtr& slot = word == "lower"    ? type.lower
                  : word == "upper"  ? type.upper
                  : word == "offset" ? type.offset
                                     : type.multiplier;
  if (slot) throw errors::repeated_bound(bound.keyword);
  slot = std::move(bound.value);
  if ((type.lower || type.upper) && (type.offset || type.multiplier))
    throw errors::bound_with_offset(bound.keyword);
}

void add_dimension(UnsizedType& type, const Token& /*bracket_or_comma*/) { ++type.array_rank; }

void set_body(Function& function, Scope scope) { function.body = std::move(scope.body); }

void set_header(Block& block, const Header& header) {
  const std::string name = join(
      header.words, [](const Name& word) { return word.text; }, " ");
  const auto* const found = std::find(block_names.begin(), block_names.end(), name);
  if (found == block_names.end()) throw errors::unknown_block(header.span, name);
  block.kind = static_cast<BlockKind>(found - block_names.begin());
  block.header = header.span;
}

void add_block(Program& program, Block block) {
  const BlockKind previous = program.blocks.empty() ? BlockKind::Functions : program.blocks.back().kind;
  if (block.kind <= previous) throw errors::misplaced_block(block, previous);
  program.blocks.push_back(std::move(block));
}

void add_statement(Program& program, Stmt statement) {
  program.blocks.back().body.push_back(std::move(statement));
}

}  // namespace gssm::compiler::syntax
