#pragma once

// Every kind of syntax error.

#include <string>
#include <string_view>

#include "compiler/source/diagnostic.hpp"
#include "compiler/syntax/token.hpp"

namespace gssm::compiler::syntax::errors {

/// A construct of Stan's, or a planned one, that we do not have. `construct` is a singular noun phrase.
CompileError unsupported(Span span, std::string_view construct, std::string_view hint = "");

/// No token starts at `rest`.
CompileError stray_text(Span span, std::string_view rest);
CompileError include_not_found(const Name& name);
CompileError included_too_deeply(Span span);
CompileError too_many_includes(Span span);
CompileError too_much_text(Span span);
CompileError leading_underscore(const Name& name);
CompileError malformed_number(const Name& numeral);
CompileError number_out_of_range(const Token& numeral);
CompileError unopened_bracket(const Name& bracket);
CompileError unclosed_bracket(const Name& bracket);

/// The grammar had committed to `wanted`, such as "an expression" or "';'".
CompileError expected(const std::string& wanted, Cursor found);
CompileError nested_too_deeply(Span span);
CompileError expression_too_long(Span span);

CompileError unknown_type(const Name& name);
CompileError constrained_formal(const Name& type);
CompileError misplaced_function(Span span);
CompileError repeated_bound(const Name& keyword);
CompileError bound_with_offset(const Name& keyword);
CompileError unknown_block(Span header, std::string_view name);
CompileError misplaced_block(const Block& block, BlockKind previous);

}  // namespace gssm::compiler::syntax::errors
