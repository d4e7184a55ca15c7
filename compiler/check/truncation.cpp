// `y ~ d(a) T[lower, upper]` becomes the density, a test of the bounds, and a division by the mass between
// them.

#include <algorithm>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"

namespace gssm::compiler {

using typed::ExprPtr;

ExprPtr Checker::log_mass(const syntax::Tilde& text, const ExprPtr& lower, const ExprPtr& upper,
                          const Arguments& parameters, bool is_discrete) {
  const Span span = text.truncation->span;
  const auto at = [&](std::string_view suffix, const ExprPtr& bound) {
    const Candidates candidates = distribution_candidates(text.distribution, suffix);
    if (candidates.empty()) throw errors::cannot_truncate(span, text.distribution, suffix);
    Arguments arguments = parameters;
    arguments.insert(arguments.begin(), bound);
    return call({candidates.front()->prototype.name.text, span}, candidates, std::move(arguments), span,
                false);
  };
  if (!lower) return at("_lcdf", upper);
  ExprPtr above_lower = upper ? call_library("log_diff_exp", {at("_lcdf", upper), at("_lcdf", lower)}, span)
                              : at("_lccdf", lower);
  if (upper && !distribution_candidates(text.distribution, "_lccdf").empty()) {
    // Far in the upper tail both values of the distribution function round to 1, but their complements
    // differ.
    const ExprPtr is_far = call_library("logical_lt", {at("_lccdf", lower), int_literal(-1, span)}, span);
    const ExprPtr from_above = call_library("log_diff_exp", {at("_lccdf", lower), at("_lccdf", upper)}, span);
    above_lower =
        make_expression(typed::real_type, span, typed::Conditional{is_far, from_above, above_lower});
  }
  return is_discrete ? call_library("log_sum_exp", {at("_lpmf", lower), above_lower}, span) : above_lower;
}

Checker::Node Checker::truncate(const syntax::Tilde& text, const typed::Expr& density) {
  const Span span = text.truncation->span;
  typed::Body body;
  typed::Call pinned = std::get<typed::Call>(density.node);
  for (ExprPtr& argument : pinned.arguments) argument = pin(argument, body);
  const ExprPtr variate = pinned.arguments.front();
  const bool is_discrete = pinned.function->formals.front()->type.base == typed::Base::Int;

  const auto bound = [&](const syntax::ExprPtr& written, const char* test) -> ExprPtr {
    if (!written) return nullptr;
    const ExprPtr value =
        is_discrete ? check_int(written, "a discrete distribution's bound") : check_value(written);
    if (!value->type.is_scalar()) throw errors::wrong_type(*value, "a truncation's bound", "a scalar");
    ExprPtr reference = pin(value, body);
    body.push_back({span, typed::Evaluation{call_library(test, {variate, reference}, span)}});
    return reference;
  };
  const ExprPtr lower = bound(text.truncation->lower, "_check_not_below");
  const ExprPtr upper = bound(text.truncation->upper, "_check_not_above");
  body.push_back({density.span, typed::Increment{make_expression(density.type, density.span, pinned)}});

  // Where the parameters are vectorised, each element has its own mass. Otherwise one serves all.
  const typed::Symbol* index = new_symbol({"index", span}, typed::int_type);
  const typed::Index element{typed::Index::Kind::Single,
                             make_expression(typed::int_type, span, typed::Reference{index})};
  Arguments parameters(pinned.arguments.begin() + 1, pinned.arguments.end());
  ExprPtr length;
  for (ExprPtr& parameter : parameters) {
    if (!pinned.function->is_library || parameter->type.rank() != 1) continue;
    length = call_library("num_elements", {parameter}, span);
    parameter = make_expression(element_of(parameter->type), span, typed::Indexed{parameter, {element}});
  }
  ExprPtr mass = log_mass(text, lower, upper, parameters, is_discrete);
  if (!length && !variate->type.is_scalar())
    mass = call_library("multiply", {call_library("num_elements", {variate}, span), mass}, span);
  const typed::Stmt division{span, typed::Increment{call_library("minus", {mass}, span), true}};
  body.push_back(length ? typed::Stmt{span, typed::For{index, int_literal(1, span), length, {division}}}
                        : division);
  return typed::Scope{std::move(body)};
}

}  // namespace gssm::compiler
