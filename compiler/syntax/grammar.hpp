#pragma once

// Spirit X3 parsers over tokens, shared by the two halves of the grammar. Nothing outside this folder
// includes it.
//
// An alternative is chosen by its first tokens and then commits with `>`, so nothing is parsed twice. Values
// move only through actions: X3's automatic attributes are what makes a grammar slow to compile.

#include <boost/spirit/home/x3.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "compiler/source/wording.hpp"
#include "compiler/syntax/errors.hpp"
#include "compiler/syntax/lookahead.hpp"
#include "compiler/syntax/tree_builder.hpp"

namespace gssm::compiler::syntax::grammar {

namespace x3 = boost::spirit::x3;

struct Depth;
using Context = x3::context<Depth, int>;

/// One token, given by its text or by a test.
struct Terminal : x3::parser<Terminal> {
  using attribute_type = Token;
  static constexpr bool has_attribute = true;

  std::string_view text;
  bool (*test)(Cursor) = nullptr;
  std::string_view description;  ///< For messages. If it is empty, the text is quoted.

  template <class Parent, class Value>
  bool parse(Cursor& first, Cursor /*last*/, const Context& /*context*/, Parent& /*parent*/,
             Value& value) const {
    if (test != nullptr ? !test(first) : first->text != text) return false;
    value = *first++;
    return true;
  }
};

constexpr Terminal token(std::string_view text, std::string_view description = "") {
  return {{}, text, nullptr, description};
}
constexpr Terminal token(bool (*test)(Cursor), std::string_view description = "") {
  return {{}, "", test, description};
}

/// Builds a `Node`: the actions inside it work on that. A node that has a span gets that of its tokens.
template <class Node, class Subject>
struct Building : x3::unary_parser<Subject, Building<Node, Subject>> {
  using attribute_type = Node;
  static constexpr bool has_attribute = true;

  constexpr explicit Building(const Subject& inner) : x3::unary_parser<Subject, Building>(inner) {}

  template <class Parent>
  bool parse(Cursor& first, Cursor last, const Context& context, Parent& /*parent*/, Node& value) const {
    const Cursor start = first;
    if (!this->subject.parse(first, last, context, value, x3::unused)) return false;
    if constexpr (requires { value.span; }) value.span = cover(start->span, first[-1].span);
    return true;
  }
};

template <class Node, class Subject>
constexpr auto node(const Subject& subject) {
  return Building<Node, Subject>(subject);
}

/// Counts a level of nesting. Every cycle of the grammar passes through one.
template <class Subject>
struct Nested : x3::unary_parser<Subject, Nested<Subject>> {
  static constexpr bool is_pass_through_unary = true;

  constexpr explicit Nested(const Subject& inner) : x3::unary_parser<Subject, Nested>(inner) {}

  template <class Parent, class Value>
  bool parse(Cursor& first, Cursor last, const Context& context, Parent& parent, Value& value) const {
    int& depth = x3::get<Depth>(context);
    if (++depth > max_nesting) throw errors::nested_too_deeply(first->span);
    const bool matched = this->subject.parse(first, last, context, parent, value);
    --depth;
    return matched;
  }
};

template <class Subject>
constexpr auto nested(const Subject& subject) {
  return Nested<Subject>(subject);
}

// Actions.

/// Calls a function of tree_builder.hpp.
template <class Node, class Part>
constexpr auto call(void (*function)(Node&, Part)) {
  return [function](auto& context) { function(x3::_val(context), std::move(x3::_attr(context))); };
}

template <class Node, class Field>
constexpr auto set(Field Node::*field) {
  return [field](auto& context) { x3::_val(context).*field = std::move(x3::_attr(context)); };
}

template <class Node, class Element>
constexpr auto add(std::vector<Element> Node::*field) {
  return [field](auto& context) { (x3::_val(context).*field).push_back(std::move(x3::_attr(context))); };
}

template <class Node>
constexpr auto mark(bool Node::*flag) {
  return [flag](auto& context) { x3::_val(context).*flag = true; };
}

/// Makes what was parsed the rule's own value.
inline constexpr auto yield = [](auto& context) { x3::_val(context) = std::move(x3::_attr(context)); };

/// One or more, between commas.
template <class Item>
constexpr auto list(const Item& item) {
  return item >> *(token(",") > item);
}

using ExpressionRule = x3::rule<struct ExpressionTag, ExprPtr>;
using BoundRule = x3::rule<struct BoundTag, ExprPtr>;
using OperandRule = x3::rule<struct OperandTag, ExprPtr>;
inline constexpr ExpressionRule expression = "an expression";
inline constexpr BoundRule bound_expression = "an expression";
inline constexpr OperandRule operand = "an expression";
BOOST_SPIRIT_DECLARE(ExpressionRule, BoundRule, OperandRule)

}  // namespace gssm::compiler::syntax::grammar

// What a failed `>` says that it wanted.
namespace boost::spirit::x3 {

template <>
struct get_info<gssm::compiler::syntax::grammar::Terminal> {
  std::string operator()(const gssm::compiler::syntax::grammar::Terminal& terminal) const {
    return terminal.description.empty() ? gssm::compiler::quote(terminal.text)
                                        : std::string(terminal.description);
  }
};

/// A compound parser wants what its first part wants.
template <class Parser>
requires requires(Parser parser) { parser.subject; }
struct get_info<Parser> {
  std::string operator()(const Parser& parser) const { return what(parser.subject); }
};

template <class Parser>
requires requires(Parser parser) { parser.left; }
struct get_info<Parser> {
  std::string operator()(const Parser& parser) const { return what(parser.left); }
};

}  // namespace boost::spirit::x3
