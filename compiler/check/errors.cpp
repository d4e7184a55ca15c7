#include "compiler/check/errors.hpp"

#include <utility>

#include "compiler/check/hints.hpp"
#include "compiler/check/suffix.hpp"
#include "compiler/source/wording.hpp"
#include "compiler/syntax/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler::errors {
namespace {

using syntax::errors::unsupported;
using typed::Base;

CompileError error(Span span, std::string message, std::string hint = "") {
  return CompileError({span, std::move(message), std::move(hint)});
}

std::string quote(const Name& name) { return compiler::quote(name.text); }

std::string quote(BlockKind block) { return compiler::quote(name_of(block)); }

/// "a real", "an int".
std::string a(Type type) {
  return (type.array_rank > 0 || type.base == Base::Int ? "an " : "a ") + to_string(type);
}

}  // namespace

std::logic_error library_fault(const std::string& cause) {
  return std::logic_error("a fault in gssc's own library, not in your model: " + cause);
}

Diagnostic integer_division(Span span) {
  return {span, "this divides two ints, so the remainder is dropped",
          "make one a real, or write '%/%' if you mean that"};
}

Diagnostic older_form(Span span, const std::string& form, std::string_view replacement) {
  return {span, form + " is an older form that Stan has dropped", "write " + compiler::quote(replacement)};
}

Diagnostic newly_reserved(const Name& name) {
  return {name.span, quote(name) + " is a reserved word in newer versions of Stan",
          "give the variable another name"};
}

// Names.

CompileError unknown_variable(const Name& name, const Names& known, bool is_function) {
  if (name.text == "jacobian") return error(name.span, "'jacobian' is no variable", "write 'jacobian +='");
  if (name.text == "target")
    return error(name.span, "'target' is no variable", "write 'target +=' or 'target()'");
  std::string hint = suggest(name.text, known);
  if (hint.empty() && is_function) hint = "there is such a function, but a call needs parentheses";
  return error(name.span, "there is no variable named " + quote(name), hint);
}

CompileError unknown_function(const Name& name, const Names& known) {
  if (takes_a_function(name.text)) return unsupported(name.span, "the higher-order function " + quote(name));
  if (needs_complex_numbers(name.text))
    return unsupported(name.span, quote(name) + ", a function of complex numbers,");
  for (const std::string_view density : known) {
    if (suffix_of(density) != Suffix::Density || stem_of(density) != name.text) continue;
    const std::string hint = "write '" + std::string(density) + "(y | ...)'";
    return error(name.span, quote(name) + " is a distribution, not a function", hint);
  }
  return error(name.span, "there is no function named " + quote(name), suggest(name.text, known));
}

CompileError unknown_distribution(const Name& name, const Names& functions) {
  Names distributions;
  for (const std::string_view function : functions) {
    if (suffix_of(function) == Suffix::Density) distributions.push_back(stem_of(function));
  }
  return error(name.span, "there is no distribution named " + quote(name),
               suggest(stem_of(name.text), distributions));
}

CompileError reserved_name(const Name& name) { return error(name.span, quote(name) + " is a reserved word"); }

CompileError reserved_suffix(const Name& name) {
  return error(name.span, "names that end in '__' are reserved for the sampler's output");
}

CompileError redeclared(const typed::Symbol& symbol, const typed::Symbol& earlier) {
  return error(symbol.span, "the name " + compiler::quote(symbol.name) + " is already in use",
               "it is declared on line " + std::to_string(place_of(earlier.span).line));
}

// Declarations.

CompileError statement_among_declarations(Span span, BlockKind block) {
  return error(span, "the " + quote(block) + " block holds only declarations");
}

CompileError initial_value(const syntax::Declarator& declarator, BlockKind block) {
  return error(declarator.initial->span,
               "a variable of the " + quote(block) + " block cannot be given a value here",
               "compute it in 'transformed " + std::string(name_of(block)) + "'");
}

CompileError size_count(const syntax::SizedType& type, std::size_t wanted) {
  if (wanted == 0) {
    return error(type.span, quote(type.name) + " takes no sizes",
                 "write 'array[n] " + std::string(type.name.text) + "'");
  }
  return error(
      type.span,
      quote(type.name) + " takes " + count_of(wanted, "size") + ", not " + std::to_string(type.sizes.size()),
      "write '" + std::string(type.name.text) + (wanted == 1 ? "[n]'" : "[n, k]'"));
}

CompileError size_is_not_data(const Name& name, BlockKind block) {
  return error(name.span, "a size at the top level of a block may depend only on data",
               quote(name) + " is declared in " + quote(block));
}

CompileError effect_in_type(const Name& function) {
  return error(function.span,
               quote(function) + " cannot be called in a size or a bound at the top level of a block");
}

CompileError mixed_array_syntax(const Name& name) {
  return error(name.span, "array sizes stand both before and after " + quote(name),
               "put them all in 'array[...]'");
}

CompileError too_many_dimensions(const Name& name, int limit) {
  return error(name.span, quote(name) + " has more than " + std::to_string(limit) + " dimensions");
}

CompileError bound_type(const typed::Expr& bound, Type variable) {
  return error(
      bound.span, a(bound.type) + " cannot bound " + a(variable),
      "a bound is " + a(number_type_of(variable)) + (variable.is_scalar() ? "" : " or " + a(variable)));
}

CompileError bounds_on_constrained_type(const syntax::SizedType& type) {
  return error(type.span, quote(type.name) + " takes no bounds");
}

CompileError constrained_local(const syntax::SizedType& type) {
  const Type plain = {typed::base_of(syntax::find_type(type.name.text)->element)};
  return error(
      type.span, "a local variable cannot have a constraint",
      "write a plain " + to_string(plain) + ", or declare it at the top of a block other than 'model'");
}

CompileError missing_tuple(Span span) { return unsupported(span, "a 'missing' tuple"); }

CompileError affine_int(Span span) { return error(span, "an int takes no offset or multiplier"); }

CompileError misplaced_missing(Span span) {
  return error(span, "only a variable of the 'data' block can be 'missing'");
}

CompileError missing_read_too_soon(const Name& name) {
  return error(name.span, quote(name) + " is 'missing' data, so it cannot be read here",
               "its unknown entries are sampled: read it from 'parameters' on, and not in a block's sizes");
}

CompileError integer_transformed_parameter(Span span) {
  return error(span, "a transformed parameter cannot be an int", "make it a local, or a generated quantity");
}

// Functions.

CompileError redefined_function(const Name& name) {
  return error(name.span, quote(name) + " is already defined for these argument types");
}

CompileError undefined_function(const Name& name) {
  return error(name.span, quote(name) + " is declared but never defined");
}

CompileError conflicting_declaration(const Name& name, const Signature& earlier) {
  return error(name.span, "overloads of " + quote(name) + " must differ in their argument types",
               "there is already " + describe(earlier));
}

CompileError too_many_overloads(const Name& name, std::size_t most) {
  return error(name.span, quote(name) + " has more than " + std::to_string(most) + " overloads");
}

CompileError unnormalised_definition(const Name& name) {
  return error(name.span, quote(name) + " cannot be defined directly",
               "define " + compiler::quote(normalised_name(name.text)) + ", which provides it");
}

CompileError distribution_result(const syntax::Prototype& prototype) {
  return error(prototype.result.name.span, quote(prototype.name) + " must return a real");
}

CompileError no_variate(const Name& name) {
  return error(name.span, quote(name) + " needs a first argument, the variate");
}

CompileError variate_type(const Name& name, bool is_discrete) {
  return error(name.span,
               "the first argument of " + quote(name) + " must hold " + (is_discrete ? "reals" : "ints"),
               is_discrete ? "end the name in '_lpmf' for ints" : "end the name in '_lpdf' for reals");
}

CompileError missing_return(const Name& name, Type result) {
  return error(name.span, quote(name) + " can reach its end without returning " + a(result));
}

CompileError inlined_too_deep(Span span, int limit) {
  return error(
      span, "with its calls written out, the program is more than " + std::to_string(limit) + " levels deep");
}

CompileError inlined_too_large(Span span, std::int64_t limit) {
  return error(span,
               "written out, the calls up to here have more than " + std::to_string(limit) + " operations",
               "call the function from a loop");
}

// Statements.

CompileError not_assignable(Span span) {
  return error(span, "only a variable, or a part of one, can be assigned");
}

CompileError assignment_to_formal(const Name& name) {
  return error(name.span, "the argument " + quote(name) + " cannot be assigned",
               "copy it to a local variable");
}

CompileError assignment_to_loop_variable(const Name& name) {
  return error(name.span, "the loop variable " + quote(name) + " cannot be assigned");
}

CompileError assignment_outside_block(const Name& name, BlockKind block) {
  const bool is_given = block == BlockKind::Data || block == BlockKind::Parameters;
  return error(name.span, quote(name) + " cannot be assigned" + (is_given ? "" : " here"),
               "it belongs to the " + quote(block) + " block");
}

CompileError assignment_mismatch(const typed::Expr& value, Type target) {
  return error(value.span, a(value.type) + " cannot be assigned to " + a(target),
               conversion_hint(value.type, target));
}

CompileError unused_value(const syntax::Expr& expression) {
  const auto* call = std::get_if<syntax::Call>(&expression.node);
  const auto* infix = std::get_if<syntax::Infix>(&expression.node);
  std::string hint;
  if (call != nullptr && has_variate(suffix_of(call->function.text))) hint = "did you mean 'target +='?";
  if (infix != nullptr && infix->op.text == "==") hint = "write '=' to assign";
  return error(expression.span, "this value is not used", hint);
}

CompileError not_a_container(const typed::Expr& value) {
  return error(value.span, "a loop cannot run over " + a(value.type), "write a range, such as '1:n'");
}

CompileError outside_loop(Span span, std::string_view keyword) {
  return error(span, compiler::quote(keyword) + " is allowed only in a loop");
}

CompileError return_outside_function(Span span) {
  return error(span, "'return' is allowed only in a function");
}

CompileError return_mismatch(Span span, Type found, const typed::Function& function) {
  const auto phrase = [](Type type) { return type == typed::void_type ? "nothing" : a(type); };
  return error(
      span,
      compiler::quote(function.name) + " must return " + phrase(function.result) + ", not " + phrase(found),
      conversion_hint(found, function.result));
}

CompileError misplaced_target(Span span, std::string_view construct) {
  return error(span, std::string(construct) +
                         " is allowed only in the model block and in functions that end in '_lp'");
}

CompileError misplaced_jacobian(Span span, const std::string& construct) {
  return error(
      span,
      construct + " is allowed only in 'transformed parameters' and in functions that end in '_jacobian'");
}

CompileError cannot_truncate(Span span, const Name& distribution, std::string_view suffix) {
  return error(span, "this truncation needs " +
                         compiler::quote(std::string(distribution.text).append(suffix)) +
                         ", but there is no such function");
}

// Expressions.

CompileError wrong_type(const typed::Expr& value, std::string_view role, std::string_view wanted) {
  return error(value.span,
               std::string(role).append(" must be ").append(wanted).append(", not ") + a(value.type),
               conversion_hint(value.type, typed::int_type));
}

CompileError void_value(Span span) {
  return error(span, "this function returns nothing, so its call has no value");
}

CompileError misplaced_string(Span span) {
  return error(span, "a string is allowed only in 'print', 'reject' and 'fatal_error'");
}

CompileError mixed_elements(const typed::Expr& element, Type earlier) {
  return error(element.span,
               "this element is " + a(element.type) + ", but the one before it is " + a(earlier));
}

CompileError mixed_arms(Span span, Type if_true, Type if_false) {
  return error(span, "the two arms of '?:' differ in type: " + a(if_true) + " and " + a(if_false));
}

CompileError too_many_indices(Span span, Type base, std::size_t count) {
  if (base.rank() == 0) return error(span, a(base) + " cannot be indexed");
  return error(span, a(base) + " has " + count_of(base.rank(), "dimension") + ", but there are " +
                         std::to_string(count) + " indices");
}

CompileError no_such_member(Span span, Type base, int number) {
  return error(span, a(base) + " has no member " + std::to_string(number));
}

CompileError operand_types(const Name& op, const std::vector<Type>& operands) {
  const std::string subject = op.text == "'" ? "transposition" : quote(op);
  return error(op.span, subject + " does not apply to " + join(operands, a, " and "),
               operands.size() == 2 ? operator_hint(op.text, operands[0], operands[1]) : "");
}

// Calls.

CompileError no_overload(const Name& name, const std::vector<Type>& arguments, const Signatures& candidates) {
  const bool is_tilde = normalised_name(name.text) != candidates.front()->prototype.name.text;
  return error(name.span,
               quote(name) + " cannot take " + to_string(arguments) +
                   (is_tilde ? ", counting the left side first" : ""),
               overload_hint(arguments, candidates));
}

CompileError ambiguous_call(const Name& name, const std::vector<Type>& arguments, const Signatures& tied) {
  return error(name.span, "the call of " + quote(name) + " with " + to_string(arguments) + " is ambiguous",
               "these fit equally well:" + listing(tied));
}

CompileError argument_is_not_data(Span span, const syntax::Formal& formal) {
  return error(span, "this argument may depend on parameters", quote(formal.name) + " is marked 'data'");
}

CompileError higher_order_usage(const Name& function, std::string_view usage) {
  return error(function.span, quote(function) + " cannot take these arguments",
               std::string("it takes ").append(usage));
}

CompileError not_a_plain_function(Span span) {
  return error(span, "this must name a function of the 'functions' block",
               "one that does not end in '_rng', '_lp' or '_jacobian'");
}

CompileError callback_result(const Name& function, Type found, Type wanted) {
  return error(function.span,
               quote(function) + " must return " + a(wanted) + " to be used here, not " + a(found));
}

CompileError missing_bar(const Name& function) {
  return error(function.span, quote(function) + " needs '|' after its first argument",
               "write '|' for the first ','");
}

CompileError unexpected_bar(const Name& function) {
  return error(function.span, quote(function) + " takes no '|'",
               "only densities and distribution functions do");
}

CompileError misplaced_rng(const Name& function) {
  return error(function.span, quote(function) + " cannot be called here",
               "draws belong in 'transformed data', 'generated quantities' and functions that end in '_rng'");
}

CompileError misplaced_lp(const Name& function) {
  return error(function.span, quote(function) + " cannot be called here",
               "it belongs in 'transformed parameters', 'model' and functions that end in '_lp'");
}

CompileError misplaced_unnormalised(const Name& function) {
  return error(
      function.span,
      quote(function) +
          " is allowed only in the model block and in functions that end in '_lpdf', '_lpmf' or '_lp'",
      "write " + compiler::quote(normalised_name(function.text)));
}

}  // namespace gssm::compiler::errors
