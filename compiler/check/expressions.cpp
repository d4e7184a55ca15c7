#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using typed::Base;
using typed::ExprPtr;
using typed::int_type;
using typed::Type;

Type common_element_type(const std::vector<ExprPtr>& elements) {
  Type type = elements.front()->type;
  for (const ExprPtr& element : elements) {
    const std::optional<Type> common = common_type(type, element->type);
    if (!common) throw errors::mixed_elements(*element, type);
    type = *common;
  }
  return type;
}

}  // namespace

ExprPtr Checker::check_expression(const syntax::Expr& expression) {
  call_graph_.add_node(function_, ++depth_);
  ExprPtr checked =
      std::visit([&](const auto& text) { return this->check(text, expression.span); }, expression.node);
  --depth_;
  return checked;
}

ExprPtr Checker::check_value(const syntax::ExprPtr& expression) {
  ExprPtr value = check_expression(*expression);
  if (value->type == typed::void_type) throw errors::void_value(value->span);
  if (value->type == typed::string_type && !is_library_) throw errors::misplaced_string(value->span);
  return value;
}

Checker::Arguments Checker::check_values(const std::vector<syntax::ExprPtr>& expressions) {
  Arguments values;
  values.reserve(expressions.size());
  for (const syntax::ExprPtr& expression : expressions) values.push_back(check_value(expression));
  return values;
}

ExprPtr Checker::check_int(const syntax::ExprPtr& expression, std::string_view role) {
  ExprPtr value = check_value(expression);
  if (value->type != int_type) throw errors::wrong_type(*value, role, "an int");
  return value;
}

ExprPtr Checker::check_condition(const syntax::ExprPtr& expression) {
  ExprPtr value = check_value(expression);
  if (!value->type.is_scalar()) throw errors::wrong_type(*value, "a condition", "a scalar");
  if (value->type == int_type) return value;
  return call_library("logical_neq", {value, int_literal(0, value->span)}, value->span);
}

ExprPtr Checker::check(const syntax::IntLiteral& text, Span span) { return int_literal(text.value, span); }

ExprPtr Checker::check(const syntax::RealLiteral& text, Span span) {
  return make_expression(typed::real_type, span, typed::RealLiteral{text.value});
}

ExprPtr Checker::check(const syntax::StringLiteral& text, Span span) {
  return make_expression(typed::string_type, span, typed::StringLiteral{std::string(text.text)});
}

ExprPtr Checker::check(const syntax::Reference& text, Span span) const {
  const Variables::Entry* variable = variables_.find(text.name.text);
  if (variable == nullptr) {
    throw errors::unknown_variable(text.name, variables_.names(), !candidates_for(text.name.text).empty());
  }
  if (variable->is_missing && (block_ < syntax::BlockKind::Parameters || slot_ == Slot::Size)) {
    throw errors::missing_read_too_soon(text.name);
  }
  if (slot_ == Slot::Size && !variable->is_data) throw errors::size_is_not_data(text.name, variable->block);
  if (variable->members) return make_expression(variable->symbol->type, span, variable->members->node);
  return make_expression(variable->symbol->type, span, typed::Reference{variable->symbol});
}

ExprPtr Checker::check(const syntax::Prefix& text, Span span) {
  const std::string_view sign = text.op.text == "-" ? "minus" : "plus";
  return call_operator(text.op, text.op.text == "!" ? "logical_negation" : sign, {check_value(text.operand)},
                       span);
}

ExprPtr Checker::check(const syntax::Infix& text, Span span) {
  const std::string_view function = syntax::find_infix(text.op.text)->function;
  if (function.empty()) return check_logical(text, span);
  return call_operator(text.op, function, {check_value(text.left), check_value(text.right)}, span);
}

ExprPtr Checker::check_logical(const syntax::Infix& text, Span span) {
  const ExprPtr left = check_condition(text.left);
  const ExprPtr right = check_value(text.right);
  if (!right->type.is_scalar()) throw errors::wrong_type(*right, "a condition", "a scalar");
  const ExprPtr truth = call_library("logical_neq", {right, int_literal(0, span)}, right->span);
  return make_expression(int_type, span,
                         text.op.text == "&&" ? typed::Conditional{left, truth, int_literal(0, span)}
                                              : typed::Conditional{left, int_literal(1, span), truth});
}

ExprPtr Checker::check(const syntax::Transpose& text, Span span) {
  return call_operator({"'", span}, "transpose", {check_value(text.operand)}, span);
}

ExprPtr Checker::check(const syntax::Conditional& text, Span span) {
  typed::Conditional choice = {check_condition(text.condition), check_value(text.if_true),
                               check_value(text.if_false)};
  const std::optional<Type> type = common_type(choice.if_true->type, choice.if_false->type);
  if (!type) throw errors::mixed_arms(span, choice.if_true->type, choice.if_false->type);
  return make_expression(*type, span, std::move(choice));
}

typed::Index Checker::check_index(const syntax::Index& text) {
  if (text.is_range()) {
    const auto end = [this](const syntax::ExprPtr& part) {
      return part ? check_int(part, "a range's end") : nullptr;
    };
    return {typed::Index::Kind::Range, end(text.first), end(text.last)};
  }
  const ExprPtr value = check_value(text.first);
  if (value->type == int_type) return {typed::Index::Kind::Single, value};
  if (value->type == Type{Base::Int, 1}) return {typed::Index::Kind::Multiple, value};
  throw errors::wrong_type(*value, "an index", "an int or an array[] int");
}

ExprPtr Checker::check(const syntax::Indexed& text, Span span) {
  typed::Indexed indexed = {check_value(text.base)};
  if (std::ssize(text.indices) > indexed.base->type.rank()) {
    throw errors::too_many_indices(span, indexed.base->type, text.indices.size());
  }
  for (const syntax::Index& index : text.indices) indexed.indices.push_back(check_index(index));
  const Type type = indexed_type(indexed.base->type, indexed.indices);
  return make_expression(type, span, std::move(indexed));
}

ExprPtr Checker::check(const syntax::ArrayLiteral& text, Span span) {
  Arguments elements = check_values(text.elements);
  const Type element = common_element_type(elements);
  return make_expression({element.base, element.array_rank + 1, element.members}, span,
                         typed::Sequence{std::move(elements)});
}

ExprPtr Checker::check(const syntax::RowLiteral& text, Span span) {
  Arguments elements = check_values(text.elements);
  const Type element = elements.empty() ? typed::real_type : common_element_type(elements);
  if (!element.is_scalar() && element != Type{Base::RowVector}) {
    throw errors::wrong_type(*elements.front(), "an element of '[...]'", "a scalar or a row_vector");
  }
  return make_expression({element.is_scalar() ? Base::RowVector : Base::Matrix}, span,
                         typed::Sequence{std::move(elements)});
}

}  // namespace gssm::compiler
