#include <algorithm>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/check/signature_table.hpp"

namespace gssm::compiler {
namespace {

using syntax::BlockKind;
using typed::ExprPtr;
using typed::Type;

void check_bar(const syntax::Call& text) {
  const Suffix suffix = suffix_of(text.function.text);
  if (text.has_bar && !has_variate(suffix)) throw errors::unexpected_bar(text.function);
  // Older programs write a comma in a `_cdf`.
  if (!text.has_bar && has_variate(suffix) && suffix != Suffix::Cdf && text.arguments.size() > 1) {
    throw errors::missing_bar(text.function);
  }
}

/// The functions behind the operators map over more than the operators do.
bool operator_may_map(std::string_view op, const std::vector<Type>& operands) {
  if (op == "^") return false;
  if (op == ".^" || operands.size() == 1) return true;
  return operands[0].array_rank == 0 && operands[1].array_rank == 0;
}

}  // namespace

std::vector<const Signature*> library_candidates(std::string_view name) {
  std::vector<const Signature*> candidates;
  for (const Signature& signature : standard_library().overloads(name)) candidates.push_back(&signature);
  return candidates;
}

Match library_match(std::string_view name, const std::vector<Type>& arguments) {
  std::vector<Match> matches = best_matches(library_candidates(name), arguments);
  if (matches.empty()) throw errors::library_fault("there is no " + std::string(name) + to_string(arguments));
  return std::move(matches.front());
}

// The user's come first, which hides a library row of the same signature.
Checker::Candidates Checker::candidates_for(std::string_view name) const {
  Candidates candidates;
  if (const auto found = user_signatures_.find(name); found != user_signatures_.end()) {
    for (const Signature& signature : found->second) candidates.push_back(&signature);
  }
  for (const Signature* signature : library_candidates(name)) candidates.push_back(signature);
  return candidates;
}

std::vector<std::string_view> Checker::function_names() const {
  std::vector<std::string_view> names;
  for (const auto& [name, overloads] : user_signatures_) names.push_back(name);
  for (const SignatureTable::Row& row : standard_library().rows()) {
    if (row.is_public()) names.push_back(row.name);
  }
  return names;
}

ExprPtr Checker::check(const syntax::Call& text, Span span) {
  if (text.function.text == "target" && text.arguments.empty()) {
    if (block_ != BlockKind::TransformedParameters || slot_ != Slot::Other)
      check_target_access(span, "'target()'");
    return make_expression(typed::real_type, span, typed::CurrentTarget{});
  }
  if (ExprPtr older = check_older_call(text, span)) return older;
  if (ExprPtr higher = check_higher_order(text, span)) return higher;
  const Candidates candidates = candidates_for(current_name(text.function));
  if (candidates.empty()) throw errors::unknown_function(text.function, function_names());
  if (!is_library_) {
    check_bar(text);
    if (suffix_of(text.function.text) == Suffix::Cdf && !text.has_bar && text.arguments.size() > 1) {
      warn_once(errors::older_form(text.function.span, "a comma after the variate of a '_cdf'", "|"));
    }
    check_call_placement(text);
  }
  Arguments arguments = check_values(text.arguments);
  // An array of tuples is as long as that of any member.
  while (text.function.text == "size" && arguments.size() == 1 &&
         arguments[0]->type.base == typed::Base::Tuple && arguments[0]->type.array_rank > 0) {
    arguments[0] = member_of(arguments[0], 0);
  }
  return call(text.function, candidates, std::move(arguments), span,
              suffix_of(text.function.text) == Suffix::UnnormalisedDensity);
}

void Checker::check_target_access(Span span, std::string_view construct) const {
  if (block_ != BlockKind::Model && function_suffix() != Suffix::Lp)
    throw errors::misplaced_target(span, construct);
}

void Checker::check_call_placement(const syntax::Call& text) const {
  const Suffix callee = suffix_of(text.function.text);
  const Suffix caller = function_suffix();
  if (slot_ != Slot::Other && (callee == Suffix::Rng || callee == Suffix::Lp)) {
    throw errors::effect_in_type(text.function);
  }
  if (callee == Suffix::Rng && caller != Suffix::Rng && block_ != BlockKind::TransformedData &&
      block_ != BlockKind::GeneratedQuantities) {
    throw errors::misplaced_rng(text.function);
  }
  if (block_ == BlockKind::Model || caller == Suffix::Lp) return;
  if (callee == Suffix::Lp && block_ != BlockKind::TransformedParameters)
    throw errors::misplaced_lp(text.function);
  if (callee == Suffix::UnnormalisedDensity && caller != Suffix::Density) {
    throw errors::misplaced_unnormalised(text.function);
  }
}

/// Stan's rule: ints count as data, and so does everything in generated quantities.
bool Checker::is_data(const typed::Expr& expression) const {
  if (expression.type.base == typed::Base::Int || block_ == BlockKind::GeneratedQuantities) return true;
  if (const auto* reference = std::get_if<typed::Reference>(&expression.node)) {
    // A pinned value has no entry, and has passed this test as it was written.
    const Variables::Entry* variable = variables_.find(reference->symbol->name);
    return variable == nullptr || variable->symbol != reference->symbol || variable->is_data;
  }
  const Arguments operands = operands_of(expression);
  return !std::holds_alternative<typed::CurrentTarget>(expression.node) &&
         std::all_of(operands.begin(), operands.end(),
                     [this](const ExprPtr& operand) { return is_data(*operand); });
}

ExprPtr Checker::call(const syntax::Name& name, const Candidates& candidates, Arguments arguments, Span span,
                      bool unnormalised) {
  const std::vector<Type> types = types_of(arguments);
  const std::vector<Match> matches = best_matches(candidates, types);
  if (matches.empty()) throw errors::no_overload(name, types, candidates);
  if (matches.size() > 1)
    throw errors::ambiguous_call(name, types, {matches[0].signature, matches[1].signature});
  const std::vector<syntax::Formal>& formals = matches.front().signature->prototype.formals;
  for (std::size_t i = 0; i < formals.size(); ++i) {
    if (formals[i].is_data && !is_data(*arguments[i]))
      throw errors::argument_is_not_data(arguments[i]->span, formals[i]);
  }
  return make_call(matches.front(), std::move(arguments), span, unnormalised);
}

ExprPtr Checker::call_operator(const syntax::Name& op, std::string_view function, Arguments operands,
                               Span span) {
  const std::vector<Type> types = types_of(operands);
  const std::vector<Match> matches = best_matches(library_candidates(function), types);
  if (matches.empty() ||
      (matches.front().mapping != typed::Mapping::None && !operator_may_map(op.text, types))) {
    throw errors::operand_types(op, types);
  }
  if (op.text == "/" && matches.front().result == typed::int_type && !is_library_ &&
      program_.warnings.size() < errors::max_warnings) {
    program_.warnings.push_back(errors::integer_division(span));
  }
  return make_call(matches.front(), std::move(operands), span, false);
}

ExprPtr Checker::call_library(std::string_view function, Arguments arguments, Span span) {
  const Match match = library_match(function, types_of(arguments));
  return make_call(match, std::move(arguments), span, false);
}

ExprPtr Checker::make_call(const Match& match, Arguments arguments, Span span, bool unnormalised) {
  const typed::Function* function = match.signature->user_function;
  if (function != nullptr) {
    call_graph_.add_call(function_, depth_, function, span);
  } else {
    function = &instantiate(program_, match);
  }
  if (suffix_of(function->name) == Suffix::Jacobian) {
    if (function->is_library) adding_jacobians_.insert(function);
    if (function_suffix() == Suffix::Jacobian) {
      adding_jacobians_.insert(function_);
    } else if (block_ != BlockKind::TransformedParameters || slot_ != Slot::Other) {
      stray_jacobian_calls_.emplace_back(function, span);
    }
  }
  return make_expression(match.result, span,
                         typed::Call{function, std::move(arguments), match.mapping, unnormalised});
}

}  // namespace gssm::compiler
