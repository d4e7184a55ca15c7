#include "compiler/syntax/grammar.hpp"
#include "compiler/syntax/parse.hpp"

namespace gssm::compiler::syntax::grammar {

constexpr x3::rule<struct SizedTypeTag, SizedType> sized_type = "a type";
constexpr x3::rule<struct UnsizedTypeTag, UnsizedType> unsized_type = "a type";
constexpr x3::rule<struct DeclarationTag, Declaration> declaration = "a declaration";
constexpr x3::rule<struct StatementTag, Stmt> statement = "a statement";
constexpr x3::rule<struct PrototypeTag, Prototype> prototype = "a function";
constexpr x3::rule<struct FunctionTag, Function> function = "a function";

constexpr auto name = token(at_word, "a name");
constexpr auto semicolon = token(";");
constexpr auto end_of_list = token(")", "',' or ')'");
constexpr auto end_of_body = token("}", "a statement or '}'");

/// `tuple(a, b, ...)`.
template <class Type, class Rule>
constexpr auto tuple_of(const Rule& type) {
  const auto member = nested(type[add(&Type::members)]);
  return token("tuple", "a type")[set(&Type::name)] > token("(") > member > token(",") > list(member) >
         end_of_list;
}

// Declarations.

template <class Node>
constexpr auto sizes(std::vector<ExprPtr> Node::*field) {
  return token("[") > list(expression[add(field)]) > token("]", "',' or ']'");
}

constexpr auto bound_keyword =
    token(at_bound_keyword, "'lower', 'upper', 'offset' or 'multiplier'")[set(&Bound::keyword)];
constexpr auto bound = node<Bound>(bound_keyword > token("=") > bound_expression[set(&Bound::value)]);
constexpr auto bounds = token("<") > list(bound[call(add_bound)]) > token(">", "',' or '>'");
constexpr auto plain_type = token(at_sized_type, "a type")[set(&SizedType::name)] > -bounds >
                            -sizes(&SizedType::sizes);
constexpr auto sized_type_def = node<SizedType>(-(token("array") > sizes(&SizedType::array_sizes)) >
                                                (tuple_of<SizedType>(sized_type) | plain_type))[yield];
constexpr auto declarator = node<Declarator>(name[set(&Declarator::name)] > -sizes(&Declarator::array_sizes) >
                                             -(token("=") > expression[set(&Declarator::initial)]));
constexpr auto misplaced_function = [](auto& context) {
  throw errors::misplaced_function(x3::_attr(context).span);
};
constexpr auto declaration_def = &token(at_declaration) > -token(at_missing)[mark(&Declaration::is_missing)] >
                                 sized_type[set(&Declaration::type)] >
                                 list(declarator[add(&Declaration::declarators)]) >
                                 -token("(")[misplaced_function] > semicolon;

// Statements.

constexpr auto branch = node<StmtPtr>(statement[call(set_shared)]);

constexpr auto if_statement =
    node<If>(token("if") > token("(") > expression[set(&If::condition)] > token(")") >
             branch[set(&If::then_branch)] > -(token("else") > branch[set(&If::else_branch)]));
constexpr auto for_statement = node<For>(
    token("for") > token("(") > name[set(&For::variable)] > token("in") > expression[set(&For::first)] >
    -(token(":") > expression[set(&For::last)]) > token(")") > branch[set(&For::body)]);
constexpr auto while_statement =
    node<While>(token("while") > token("(") > expression[set(&While::condition)] > token(")") >
                branch[set(&While::body)]);
constexpr auto break_statement = node<Break>(token("break") > semicolon);
constexpr auto continue_statement = node<Continue>(token("continue") > semicolon);
constexpr auto return_statement =
    node<Return>(token("return") > -expression[set(&Return::value)] > semicolon);
constexpr auto increment =
    node<Increment>((token("target") >> token("+=")) > expression[set(&Increment::value)] > semicolon);
constexpr auto message = node<Message>(token(at_message_keyword)[set(&Message::keyword)] > token("(") >
                                       list(expression[add(&Message::parts)]) > end_of_list > semicolon);
constexpr auto profile = token("profile") > token("(") > token(at_string, "a string")[set(&Scope::profile)] >
                         token(")") > &token("{");
constexpr auto scope =
    node<Scope>((-profile >> token(at_scope)) > *statement[add(&Scope::body)] > end_of_body);

constexpr auto assignment = node<Assignment>(token(at_assignment_operator)[set(&Assignment::op)] >
                                             expression[set(&Assignment::value)]);
constexpr auto arrow =
    node<Assignment>(token("<")[call(set_arrow)] > token("-") > expression[set(&Assignment::value)]);
constexpr auto truncation =
    node<Truncation>(token(at_truncation) > token("[") > -expression[set(&Truncation::lower)] > token(",") >
                     -expression[set(&Truncation::upper)] > token("]"));
constexpr auto tilde = node<Tilde>(token("~") > token(at_word, "a distribution")[set(&Tilde::distribution)] >
                                   token("(") > -list(expression[add(&Tilde::arguments)]) > end_of_list >
                                   -truncation[set(&Tilde::truncation)]);
constexpr auto expression_statement =
    (&token(at_arrow_assignment) > operand[call(set_evaluation)] > arrow[call(apply_assignment)] >
     semicolon) |
    (expression[call(set_evaluation)] > -(assignment[call(apply_assignment)] | tilde[call(apply_tilde)]) >
     semicolon);

constexpr auto as_statement = set(&Stmt::node);
constexpr auto statement_def = nested(
    node<Stmt>(semicolon | scope[as_statement] | if_statement[as_statement] | for_statement[as_statement] |
               while_statement[as_statement] | break_statement[as_statement] |
               continue_statement[as_statement] | return_statement[as_statement] | increment[as_statement] |
               message[as_statement] | declaration[as_statement] | expression_statement)[yield]);

// Functions and blocks.

constexpr auto dimensions = token("[")[call(add_dimension)] > *token(",")[call(add_dimension)] > token("]");
constexpr auto element_type =
    tuple_of<UnsizedType>(unsized_type) | token(at_unsized_type, "a type")[set(&UnsizedType::name)];
constexpr auto unsized_type_def =
    (token("array", "a type") > dimensions > element_type) | (element_type >> -dimensions);
constexpr auto void_type = node<UnsizedType>(token("void")[set(&UnsizedType::name)]);
constexpr auto formal =
    node<Formal>(((token("data", "a type")[mark(&Formal::is_data)] > unsized_type[set(&Formal::type)]) |
                  unsized_type[set(&Formal::type)]) > name[set(&Formal::name)]);
constexpr auto prototype_def = (void_type[set(&Prototype::result)] | unsized_type[set(&Prototype::result)]) >
                               name[set(&Prototype::name)] > token("(") >
                               -list(formal[add(&Prototype::formals)]) > end_of_list;
constexpr auto function_def = prototype[set(&Function::prototype)] >
                              ((&token("{", "'{' or ';'") >> scope[call(set_body)]) | semicolon);

constexpr auto functions_block = token("functions") > token("{") > *function[add(&Program::functions)] >
                                 token("}", "a function or '}'");
constexpr auto header = node<Block>(node<Header>(+name[add(&Header::words)])[call(set_header)]);
constexpr auto block = header[call(add_block)] > token("{") > *statement[call(add_statement)] > end_of_body;
constexpr auto program = node<Program>(-functions_block >> *block);

BOOST_SPIRIT_DEFINE(sized_type, unsized_type, declaration, statement, prototype, function)

namespace {

template <class Parser>
auto parse_all(const Parser& parser, const std::vector<Token>& tokens, Dialect dialect) {
  Cursor first = &tokens[1];
  int depth = 0;
  typename Parser::attribute_type result;
  try {
    if (parser.parse(first, &tokens.back(), Context{depth}, x3::unused, result) && at_end(first))
      return result;
  } catch (const x3::expectation_failure<Cursor>& failure) {
    throw errors::expected(failure.which(), failure.where());
  }
  throw errors::expected(dialect == Dialect::User ? "a block such as 'model'" : "one function", first);
}

template <class Parser>
auto parse_library(const Parser& parser, Span text) {
  return parse_all(parser, tokenise(text, Dialect::Library, {}).list, Dialect::Library);
}

}  // namespace
}  // namespace gssm::compiler::syntax::grammar

namespace gssm::compiler {

syntax::Program parse(const Source& source, const syntax::Includer& includer) {
  const syntax::Tokens tokens = tokenise({&source, 0, source.text.size()}, syntax::Dialect::User, includer);
  syntax::Program program =
      syntax::grammar::parse_all(syntax::grammar::program, tokens.list, syntax::Dialect::User);
  program.first_hash_comment = tokens.first_hash_comment;
  return program;
}

syntax::Function parse_library_function(Span row) {
  return syntax::grammar::parse_library(syntax::grammar::function, row);
}

syntax::Prototype parse_library_prototype(Span prototype) {
  return syntax::grammar::parse_library(syntax::grammar::prototype, prototype);
}

}  // namespace gssm::compiler
