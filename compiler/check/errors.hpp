#pragma once

// Every kind of fault that the checker finds.

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/check/signature.hpp"

namespace gssm::compiler::errors {

using syntax::BlockKind;
using syntax::Name;
using typed::Type;
using Names = std::vector<std::string_view>;
using Signatures = std::vector<const Signature*>;

/// A fault in the library's text is ours, so it is no `CompileError`.
std::logic_error library_fault(const std::string& cause);

/// Warnings past this many are dropped.
inline constexpr std::size_t max_warnings = 20;
Diagnostic integer_division(Span span);
Diagnostic older_form(Span span, const std::string& form, std::string_view replacement);
Diagnostic newly_reserved(const Name& name);

// Names.
CompileError unknown_variable(const Name& name, const Names& known, bool is_function = false);
CompileError unknown_function(const Name& name, const Names& known);
CompileError unknown_distribution(const Name& name, const Names& functions);
CompileError reserved_name(const Name& name);
CompileError reserved_suffix(const Name& name);
CompileError redeclared(const typed::Symbol& symbol, const typed::Symbol& earlier);

// Declarations.
CompileError statement_among_declarations(Span span, BlockKind block);
CompileError initial_value(const syntax::Declarator& declarator, BlockKind block);
CompileError size_count(const syntax::SizedType& type, std::size_t wanted);
CompileError size_is_not_data(const Name& name, BlockKind block);
CompileError effect_in_type(const Name& function);
CompileError mixed_array_syntax(const Name& name);
CompileError too_many_dimensions(const Name& name, int limit);
CompileError bound_type(const typed::Expr& bound, Type variable);
CompileError bounds_on_constrained_type(const syntax::SizedType& type);
CompileError constrained_local(const syntax::SizedType& type);
CompileError missing_tuple(Span span);
CompileError affine_int(Span span);
CompileError misplaced_missing(Span span);
CompileError missing_read_too_soon(const Name& name);
CompileError integer_transformed_parameter(Span span);

// Functions.
CompileError redefined_function(const Name& name);
CompileError undefined_function(const Name& name);
CompileError conflicting_declaration(const Name& name, const Signature& earlier);
CompileError too_many_overloads(const Name& name, std::size_t most);
CompileError unnormalised_definition(const Name& name);
CompileError distribution_result(const syntax::Prototype& prototype);
CompileError no_variate(const Name& name);
CompileError variate_type(const Name& name, bool is_discrete);
CompileError missing_return(const Name& name, Type result);

CompileError inlined_too_deep(Span span, int limit);
CompileError inlined_too_large(Span span, std::int64_t limit);

// Statements.
CompileError not_assignable(Span span);
CompileError assignment_to_formal(const Name& name);
CompileError assignment_to_loop_variable(const Name& name);
CompileError assignment_outside_block(const Name& name, BlockKind block);
CompileError assignment_mismatch(const typed::Expr& value, Type target);
CompileError unused_value(const syntax::Expr& expression);
CompileError not_a_container(const typed::Expr& value);
CompileError outside_loop(Span span, std::string_view keyword);
CompileError return_outside_function(Span span);
CompileError return_mismatch(Span span, Type found, const typed::Function& function);
CompileError misplaced_target(Span span, std::string_view construct);
CompileError misplaced_jacobian(Span span, const std::string& construct);
CompileError cannot_truncate(Span span, const Name& distribution, std::string_view suffix);

// Expressions.
CompileError wrong_type(const typed::Expr& value, std::string_view role, std::string_view wanted);
CompileError void_value(Span span);
CompileError misplaced_string(Span span);
CompileError mixed_elements(const typed::Expr& element, Type earlier);
CompileError mixed_arms(Span span, Type if_true, Type if_false);
CompileError too_many_indices(Span span, Type base, std::size_t count);
CompileError no_such_member(Span span, Type base, int number);
CompileError operand_types(const Name& op, const std::vector<Type>& operands);

// Calls.
CompileError no_overload(const Name& name, const std::vector<Type>& arguments, const Signatures& candidates);
CompileError ambiguous_call(const Name& name, const std::vector<Type>& arguments, const Signatures& tied);
CompileError argument_is_not_data(Span span, const syntax::Formal& formal);
CompileError higher_order_usage(const Name& function, std::string_view usage);
CompileError not_a_plain_function(Span span);
CompileError callback_result(const Name& function, Type found, Type wanted);
CompileError missing_bar(const Name& function);
CompileError unexpected_bar(const Name& function);
CompileError misplaced_rng(const Name& function);
CompileError misplaced_lp(const Name& function);
CompileError misplaced_unnormalised(const Name& function);

}  // namespace gssm::compiler::errors
