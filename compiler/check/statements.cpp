#include <algorithm>
#include <type_traits>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using typed::ExprPtr;

/// Whether evaluating it twice could differ from evaluating it once. A user's function may print.
bool has_effects(const ExprPtr& expression) {
  if (const auto* call = std::get_if<typed::Call>(&expression->node)) {
    const Suffix suffix = suffix_of(call->function->name);
    if (!call->function->is_library || suffix == Suffix::Rng || suffix == Suffix::Jacobian) return true;
  }
  if (std::holds_alternative<typed::Closure>(expression->node)) return true;
  const std::vector<ExprPtr> operands = operands_of(*expression);
  return std::any_of(operands.begin(), operands.end(), has_effects);
}

typed::Increment increment(ExprPtr value) {
  if (value->type.base == typed::Base::Tuple)
    throw errors::wrong_type(*value, "a term", "made of numbers alone");
  return {std::move(value)};
}

}  // namespace

void Checker::check_statement(const syntax::Stmt& statement, typed::Body& body) {
  call_graph_.add_node(function_, ++depth_);
  std::visit(
      [&]<class Text>(const Text& text) {
        if constexpr (std::is_same_v<Text, syntax::Declaration>) {
          check_declaration(text, statement.span, body);
        } else if constexpr (!std::is_same_v<Text, syntax::Skip>) {
          body.push_back({statement.span, check(text, statement.span)});
        }
      },
      statement.node);
  --depth_;
}

typed::Body Checker::check_scope(const syntax::Body& statements) {
  typed::Body body;
  variables_.open_scope();
  for (const syntax::Stmt& statement : statements) check_statement(statement, body);
  variables_.close_scope();
  return body;
}

typed::Body Checker::check_branch(const syntax::StmtPtr& statement) {
  if (!statement) return {};
  const auto* scope = std::get_if<syntax::Scope>(&statement->node);
  return scope != nullptr ? check_scope(scope->body) : check_scope({*statement});
}

typed::Body Checker::check_loop_body(const syntax::StmtPtr& statement) {
  ++loop_depth_;
  typed::Body body = check_branch(statement);
  --loop_depth_;
  return body;
}

void Checker::check_assignable(const syntax::Expr& target) const {
  if (const auto* indexed = std::get_if<syntax::Indexed>(&target.node))
    return check_assignable(*indexed->base);
  if (const auto* member = std::get_if<syntax::Member>(&target.node)) return check_assignable(*member->base);
  if (const auto* tuple = std::get_if<syntax::TupleLiteral>(&target.node)) {
    for (const syntax::ExprPtr& element : tuple->elements) check_assignable(*element);
    return;
  }
  const auto* reference = std::get_if<syntax::Reference>(&target.node);
  if (reference == nullptr) throw errors::not_assignable(target.span);
  const Variables::Entry* variable = variables_.find(reference->name.text);
  if (variable == nullptr) throw errors::unknown_variable(reference->name, variables_.names());
  if (variable->kind == Variables::Kind::Formal) throw errors::assignment_to_formal(reference->name);
  if (variable->kind == Variables::Kind::LoopVariable)
    throw errors::assignment_to_loop_variable(reference->name);
  if (variable->block != block_) throw errors::assignment_outside_block(reference->name, variable->block);
}

/// A reference to the value, which `body` computes.
ExprPtr Checker::pin(const ExprPtr& value, typed::Body& body) {
  const typed::Symbol* symbol = new_symbol({"value", value->span}, value->type);
  body.push_back({value->span, typed::Binding{symbol, value}});
  return make_expression(value->type, value->span, typed::Reference{symbol});
}

/// The same target, with each index that has effects replaced by a local that `body` declares.
ExprPtr Checker::pin_indices(const ExprPtr& target, typed::Body& body) {
  if (const auto* member = std::get_if<typed::Member>(&target->node))
    return member_of(pin_indices(member->tuple, body), member->index);
  if (const auto* tuple = std::get_if<typed::Tuple>(&target->node)) {
    typed::Tuple pinned;
    for (const ExprPtr& member : tuple->members) pinned.members.push_back(pin_indices(member, body));
    return make_expression(target->type, target->span, std::move(pinned));
  }
  const auto* indexed = std::get_if<typed::Indexed>(&target->node);
  if (indexed == nullptr) return target;
  typed::Indexed pinned = {pin_indices(indexed->base, body), indexed->indices};
  for (typed::Index& index : pinned.indices) {
    for (ExprPtr* part : {&index.first, &index.last}) {
      if (*part && has_effects(*part)) *part = pin(*part, body);
    }
  }
  return make_expression(target->type, target->span, std::move(pinned));
}

Checker::Node Checker::check_jacobian(const syntax::Assignment& text, Span span) {
  if (function_suffix() == Suffix::Jacobian) {
    adding_jacobians_.insert(function_);
  } else if (block_ != syntax::BlockKind::TransformedParameters) {
    throw errors::misplaced_jacobian(span, "'jacobian +='");
  }
  return typed::Increment{.value = increment(check_value(text.value)).value, .is_jacobian = true};
}

Checker::Node Checker::check(const syntax::Assignment& text, Span span) {
  const auto* name = std::get_if<syntax::Reference>(&text.target->node);
  if (name != nullptr && name->name.text == "jacobian" && text.op.text == "+=" &&
      variables_.find("jacobian") == nullptr) {
    return check_jacobian(text, span);
  }
  check_assignable(*text.target);
  ExprPtr target = check_value(text.target);
  ExprPtr value = check_value(text.value);
  typed::Body before;
  if (text.op.text == "<-") {
    warn_once(errors::older_form(text.op.span, "assignment with '<-'", "="));
  } else if (text.op.text != "=") {
    target = pin_indices(target, before);  // It is about to appear twice.
    const syntax::Name op = {text.op.text.substr(0, text.op.text.size() - 1), text.op.span};
    value = call_operator(op, syntax::find_infix(op.text)->function, {target, value},
                          cover(target->span, value->span));
  }
  if (!promotes(value->type, target->type)) throw errors::assignment_mismatch(*value, target->type);
  return assign_parts(target, value, std::move(before));
}

Checker::Node Checker::check(const syntax::Increment& text, Span span) {
  check_target_access(span, "'target +='");
  return increment(check_value(text.value));
}

Checker::Node Checker::check(const syntax::Tilde& text, Span span) {
  check_target_access(span, "'~'");
  Arguments arguments = {check_value(text.variate)};
  Candidates candidates = distribution_candidates(text.distribution, "_lpdf");
  for (const Signature* discrete : candidates_for(std::string(text.distribution.text) + "_lpmf")) {
    candidates.push_back(discrete);
  }
  if (candidates.empty()) throw errors::unknown_distribution(text.distribution, function_names());
  std::stable_partition(candidates.begin(), candidates.end(),
                        [](const Signature* signature) { return signature->user_function != nullptr; });
  for (const syntax::ExprPtr& argument : text.arguments) arguments.push_back(check_value(argument));
  const ExprPtr density = call(text.distribution, candidates, std::move(arguments), span, true);
  const bool is_truncated = text.truncation && (text.truncation->lower || text.truncation->upper);
  return is_truncated ? truncate(text, *density) : typed::Increment{density};
}

Checker::Node Checker::check(const syntax::Evaluation& text, Span span) {
  const auto* older = std::get_if<syntax::Call>(&text.value->node);
  if (older != nullptr && is_builtin(*older, "increment_log_prob", 1)) {
    warn_once(errors::older_form(older->function.span, "'increment_log_prob'", "target +="));
    return check(syntax::Increment{older->arguments[0]}, span);
  }
  ExprPtr value = check_expression(*text.value);
  if (value->type != typed::void_type) throw errors::unused_value(*text.value);
  return typed::Evaluation{std::move(value)};
}

Checker::Node Checker::check(const syntax::If& text, Span /*span*/) {
  return typed::If{check_condition(text.condition), check_branch(text.then_branch),
                   check_branch(text.else_branch)};
}

Checker::Node Checker::check(const syntax::For& text, Span /*span*/) {
  const ExprPtr first = text.last ? check_int(text.first, "a loop's bound") : check_value(text.first);
  const ExprPtr last = text.last ? check_int(text.last, "a loop's bound") : nullptr;
  if (!last && first->type.rank() == 0) throw errors::not_a_container(*first);
  variables_.open_scope();
  const typed::Symbol* variable =
      declare(text.variable, last ? typed::int_type : element_of(first->type), Variables::Kind::LoopVariable);
  typed::Body body = check_loop_body(text.body);
  variables_.close_scope();
  if (last) return typed::For{variable, first, last, std::move(body)};
  return typed::ForEach{variable, first, std::move(body)};
}

Checker::Node Checker::check(const syntax::While& text, Span /*span*/) {
  return typed::While{check_condition(text.condition), check_loop_body(text.body)};
}

Checker::Node Checker::check(const syntax::Break& /*text*/, Span span) const {
  if (loop_depth_ == 0) throw errors::outside_loop(span, "break");
  return typed::Break{};
}

Checker::Node Checker::check(const syntax::Continue& /*text*/, Span span) const {
  if (loop_depth_ == 0) throw errors::outside_loop(span, "continue");
  return typed::Continue{};
}

Checker::Node Checker::check(const syntax::Return& text, Span span) {
  if (function_ == nullptr) throw errors::return_outside_function(span);
  const ExprPtr value = text.value ? check_value(text.value) : nullptr;
  const typed::Type type = value ? value->type : typed::void_type;
  if (!promotes(type, function_->result))
    throw errors::return_mismatch(value ? value->span : span, type, *function_);
  return typed::Return{value};
}

Checker::Node Checker::check(const syntax::Message& text, Span /*span*/) {
  typed::Message message;
  if (text.keyword.text == "reject") message.kind = typed::Message::Kind::Reject;
  if (text.keyword.text == "fatal_error") message.kind = typed::Message::Kind::FatalError;
  for (const syntax::ExprPtr& part : text.parts) {
    const bool is_text = std::holds_alternative<syntax::StringLiteral>(part->node);
    message.parts.push_back(is_text ? check_expression(*part) : check_value(part));
  }
  return message;
}

Checker::Node Checker::check(const syntax::Scope& text, Span /*span*/) {
  return typed::Scope{check_scope(text.body)};
}

}  // namespace gssm::compiler
