#include "compiler/syntax/grammar.hpp"

namespace gssm::compiler::syntax::grammar {

constexpr x3::rule<struct PrimaryTag, ExprPtr> primary = "an expression";

constexpr auto argument = expression[add(&Call::arguments)];
constexpr auto later_arguments =
    (token("|")[mark(&Call::has_bar)] >> -list(argument)) | *(token(",") > argument);
constexpr auto function_call = node<Call>(token(at_call)[set(&Call::function)] > token("(") >
                                          -(argument >> later_arguments) > token(")", "',' or ')'"));

constexpr auto array_literal = node<ArrayLiteral>(
    token("{") > list(expression[add(&ArrayLiteral::elements)]) > token("}", "',' or '}'"));
constexpr auto row_literal =
    node<RowLiteral>(token("[") > -list(expression[add(&RowLiteral::elements)]) > token("]", "',' or ']'"));
constexpr auto parenthesised =
    node<Parenthesised>(token("(") > list(expression[add(&Parenthesised::elements)]) > token(")"));

constexpr auto primary_def = token(at_literal)[call(set_literal)] |
                             node<Expr>(function_call[set(&Expr::node)] | array_literal[set(&Expr::node)] |
                                        row_literal[set(&Expr::node)])[call(set_expression)] |
                             token(at_identifier)[call(set_reference)] |
                             parenthesised[call(set_parenthesised)];

constexpr auto index = node<Index>(-expression[set(&Index::first)] >>
                                   -(token(":")[mark(&Index::has_colon)] >> -expression[set(&Index::last)]));
constexpr auto subscript =
    node<Subscript>(token("[") > list(index[add(&Subscript::indices)]) > token("]", "',' or ']'"));
constexpr auto postfix = subscript[call(apply_subscript)] | token("'")[call(apply_transpose)] |
                         token(at_member)[call(apply_member)];

// A power groups to the right and binds tighter than a sign before it: -a^-b^c is -(a^(-(b^c))).
constexpr auto power =
    node<Infix>(token(at_power_operator)[set(&Infix::op)] > nested(operand[set(&Infix::right)]));
constexpr auto prefixed =
    node<Prefix>(token(at_prefix_operator)[set(&Prefix::op)] > nested(operand[set(&Prefix::operand)]));
constexpr auto operand_def =
    prefixed[call(set_prefix)] | (primary[yield] >> *postfix >> -power[call(apply_infix)]);

/// The other operators are read as a flat chain, which the table of precedence then groups.
constexpr auto chain(bool (*at_operator)(Cursor)) {
  constexpr auto link = operand[add(&Chain::operands)];
  return node<Chain>(link >> *(token(at_operator)[add(&Chain::operators)] > link))[call(set_chain)];
}

constexpr auto arms = node<Conditional>(token("?") > expression[set(&Conditional::if_true)] > token(":") >
                                        expression[set(&Conditional::if_false)]);
constexpr auto expression_def = nested(chain(at_left_associative_operator) >> -arms[call(apply_conditional)]);
constexpr auto bound_expression_def = chain(at_arithmetic_operator);

BOOST_SPIRIT_DEFINE(primary, operand, expression, bound_expression)
BOOST_SPIRIT_INSTANTIATE(ExpressionRule, Cursor, Context)
BOOST_SPIRIT_INSTANTIATE(BoundRule, Cursor, Context)
BOOST_SPIRIT_INSTANTIATE(OperandRule, Cursor, Context)

}  // namespace gssm::compiler::syntax::grammar
