#include "compiler/syntax/errors.hpp"

#include <array>
#include <utility>

#include "compiler/source/wording.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler::syntax::errors {
namespace {

CompileError error(Span span, std::string message, std::string hint = "") {
  return CompileError({span, std::move(message), std::move(hint)});
}

std::string block_order() {
  return "the blocks are, in order: " + join(block_names, [](std::string_view name) { return name; });
}

/// What word processors and PDF files put in the place of plain characters.
std::string lookalike_hint(std::string_view rest) {
  constexpr auto lookalikes = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u201C", "a plain \""},
      {"\u201D", "a plain \""},
      {"\u2018", "a plain '"},
      {"\u2019", "a plain '"},
      {"\u2212", "a plain -"},
      {"\u2013", "a plain -"},
      {"\u223C", "a plain ~"},
      {"\u00D7", "*"},
      {"\u00A0", "a plain space"},
      {"&", "&&"},
  });
  for (const auto& [lookalike, plain] : lookalikes) {
    if (rest.starts_with(lookalike)) return std::string("write ").append(plain);
  }
  if (rest.starts_with("\xFF\xFE") || rest.starts_with("\xFE\xFF"))
    return "the file is in UTF-16; save it as UTF-8";
  if (rest.starts_with('.')) return "names hold only letters, digits and '_'";
  return static_cast<unsigned char>(rest[0]) < 0x80 ? "" : "only comments and strings may go beyond ASCII";
}

std::string describe(const Token& token) {
  if (token.kind == Token::Kind::Boundary) return "the end of the file";
  return token.kind == Token::Kind::String ? "a string" : quote(token.text);
}

std::string expectation_hint(const std::string& wanted, const Token& found) {
  if (found.text == "=" && wanted == "')'") return "write '==' to compare";
  if (wanted == "']'") return "the types in a function's signature have no sizes";
  if (found.text == "else") return "no 'if' comes directly before it";
  if (found.text == "|") return "'|' follows the first argument of a density; write '||' for 'or'";
  if (found.text == "[" && wanted == "a name") return "array sizes go first, as in 'array[n] real x'";
  return "";
}

}  // namespace

CompileError unsupported(Span span, std::string_view construct, std::string_view hint) {
  return error(span, std::string(construct) + " is not supported", std::string(hint));
}

CompileError stray_text(Span span, std::string_view rest) {
  if (rest.starts_with("/*")) return error(span, "this comment is never closed", "end it with '*/'");
  if (rest.starts_with('"')) return error(span, "this string is not closed on its line");
  return error(span, "this character cannot stand here", lookalike_hint(rest));
}

CompileError include_not_found(const Name& name) {
  return error(name.span, "there is no file " + quote(name.text) + " to include",
               "it is looked for beside this file, then in each --include-path");
}

CompileError included_too_deeply(Span span) {
  return error(span,
               "files are included more than " + std::to_string(max_include_depth) + " levels deep here",
               "does one include itself?");
}

CompileError too_many_includes(Span span) {
  return error(span, "the program includes files more than " + std::to_string(max_includes) + " times");
}

CompileError too_much_text(Span span) {
  return error(span,
               "the program, with the files that it includes, is larger than " +
                   std::to_string(max_text_bytes >> 20) + " MB",
               "long lists of numbers belong in a data file");
}

CompileError leading_underscore(const Name& name) {
  return error(name.span, "the name " + quote(name.text) + " does not start with a letter");
}

CompileError malformed_number(const Name& numeral) {
  return error(numeral.span, quote(numeral.text) + " is neither a number nor a name", "a product needs '*'");
}

CompileError number_out_of_range(const Token& numeral) {
  if (numeral.kind == Token::Kind::Real)
    return error(numeral.span, "this number is beyond the range of a real");
  return error(numeral.span, "this number is too large for an int",
               "the largest is 2147483647; add '.0' for a real");
}

CompileError unopened_bracket(const Name& bracket) {
  return error(bracket.span, "this " + quote(bracket.text) + " closes nothing");
}

CompileError unclosed_bracket(const Name& bracket) {
  return error(bracket.span, "this " + quote(bracket.text) + " is never closed");
}

CompileError expected(const std::string& wanted, Cursor found) {
  const Token& previous = found[-1];
  if (wanted == "';'") {
    const Span gap = {previous.span.source, previous.span.end, previous.span.end};
    return error(gap, "expected ';' after " + describe(previous), "found " + describe(*found));
  }
  return error(found->span, "expected " + wanted + ", found " + describe(*found),
               expectation_hint(wanted, *found));
}

CompileError nested_too_deeply(Span span) {
  return error(span, "the program is nested more than " + std::to_string(max_nesting) + " levels deep here");
}

CompileError expression_too_long(Span span) {
  return error(span, "this expression chains more than " + std::to_string(max_height) + " operations",
               "split it over several statements, or use a loop");
}

CompileError unknown_type(const Name& name) {
  if (is_unsupported_type(name.text)) return unsupported(name.span, "the type " + quote(name.text));
  if (name.text == "array") return error(name.span, "an array cannot hold arrays", "write 'array[m, n]'");
  std::vector<std::string_view> candidates = {"array", "return"};
  for (const TypeWord& type : type_words()) candidates.push_back(type.name);
  std::string hint = suggest(name.text, candidates);
  if (name.text == "double" || name.text == "float") hint = "did you mean 'real'?";
  if (name.text == "integer" || name.text == "bool") hint = "did you mean 'int'?";
  if (name.text == "void")
    hint = "functions are defined in the 'functions' block, and only their results can be void";
  return error(name.span, "there is no type named " + quote(name.text), hint);
}

CompileError constrained_formal(const Name& type) {
  return error(type.span, "a function cannot take or return the constrained type " + quote(type.text),
               find_type(type.text)->element == Element::Vector ? "write 'vector'" : "write 'matrix'");
}

CompileError misplaced_function(Span span) {
  return error(span, "a function cannot be defined here", "move it to the 'functions' block");
}

CompileError repeated_bound(const Name& keyword) {
  return error(keyword.span, quote(keyword.text) + " is given twice");
}

CompileError bound_with_offset(const Name& keyword) {
  return error(keyword.span, "a type takes either bounds, or an offset and a multiplier");
}

CompileError unknown_block(Span header, std::string_view name) {
  const std::string hint = suggest(name, {block_names.begin(), block_names.end()});
  return error(header, "there is no block named " + quote(name), hint.empty() ? block_order() : hint);
}

CompileError misplaced_block(const Block& block, BlockKind previous) {
  const std::string name = quote(name_of(block.kind));
  if (block.kind == previous)
    return error(block.header, "there is a second " + name + " block", "merge the two");
  return error(block.header, "the " + name + " block must come before " + quote(name_of(previous)),
               block_order());
}

}  // namespace gssm::compiler::syntax::errors
