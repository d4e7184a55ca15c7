// The functions that Stan has renamed or dropped, and that public programs still call.

#include <array>
#include <utility>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/source/wording.hpp"

namespace gssm::compiler {
namespace {

struct Renaming {
  std::string_view older;
  std::string_view current;
};

constexpr auto renamed_functions = std::to_array<Renaming>({
    {"fabs", "abs"},
    {"multiply_log", "lmultiply"},
    {"binomial_coefficient_log", "lchoose"},
    {"cov_exp_quad", "gp_exp_quad_cov"},
});

constexpr auto renamed_suffixes = std::to_array<Renaming>({
    {"_ccdf_log", "_lccdf"},
    {"_cdf_log", "_lcdf"},
    {"_log", "_lpdf"},
    {"_log", "_lpmf"},
});

}  // namespace

Checker::Candidates Checker::distribution_candidates(const syntax::Name& distribution,
                                                     std::string_view suffix) {
  const std::string current = std::string(distribution.text).append(suffix);
  if (user_signatures_.contains(current)) return candidates_for(current);
  Candidates candidates;
  for (const Renaming& renaming : renamed_suffixes) {
    const auto older = user_signatures_.find(std::string(distribution.text).append(renaming.older));
    if (renaming.current != suffix || older == user_signatures_.end()) continue;
    for (const Signature& signature : older->second) {
      if (signature.user_function->result == typed::real_type) candidates.push_back(&signature);
    }
    warn_once(errors::older_form(distribution.span, "the suffix " + quote(renaming.older), suffix));
  }
  for (const Signature* signature : library_candidates(current)) candidates.push_back(signature);
  return candidates;
}

std::string Checker::current_name(const syntax::Name& function) {
  const std::string_view name = function.text;
  if (is_library_ || user_signatures_.contains(name)) return normalised_name(name);
  for (const Renaming& renaming : renamed_functions) {
    if (name != renaming.older) continue;
    warn_once(errors::older_form(function.span, quote(name), renaming.current));
    return std::string(renaming.current);
  }
  for (const Renaming& renaming : renamed_suffixes) {
    if (!name.ends_with(renaming.older) || !library_candidates(name).empty()) continue;
    std::string current =
        std::string(name.substr(0, name.size() - renaming.older.size())).append(renaming.current);
    if (candidates_for(current).empty()) continue;
    warn_once(
        errors::older_form(function.span, "the suffix " + quote(renaming.older), current + "(y | ...)"));
    return current;
  }
  return normalised_name(name);
}

bool Checker::is_builtin(const syntax::Call& text, std::string_view name, std::size_t arity) const {
  return text.function.text == name && text.arguments.size() == arity && !user_signatures_.contains(name);
}

typed::ExprPtr Checker::check_older_call(const syntax::Call& text, Span span) {
  if (is_builtin(text, "get_lp", 0)) {
    warn_once(errors::older_form(span, "'get_lp'", "target()"));
    return check(syntax::Call{{"target", text.function.span}}, span);
  }
  if (!is_builtin(text, "if_else", 3)) return nullptr;
  warn_once(errors::older_form(text.function.span, "'if_else'", "c ? a : b"));
  const typed::ExprPtr choice =
      check(syntax::Conditional{text.arguments[0], text.arguments[1], text.arguments[2]}, span);
  // Unlike the operator, it gave a real even for two ints.
  return choice->type == typed::int_type ? make_expression(typed::real_type, span, choice->node) : choice;
}

}  // namespace gssm::compiler
