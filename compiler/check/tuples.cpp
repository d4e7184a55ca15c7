// Tuples. Variables and assignments are split here into their parts, so that only values are tuples
// afterwards.

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"

namespace gssm::compiler {
namespace {

using typed::ExprPtr;

/// The same target, with indices moved onto the members. What is left is a `Tuple`, or has none in it.
ExprPtr split(const ExprPtr& target) {
  if (const auto* member = std::get_if<typed::Member>(&target->node)) {
    const ExprPtr part = split(std::get<typed::Tuple>(split(member->tuple)->node).members[member->index]);
    return make_expression(part->type, target->span, part->node);
  }
  const auto* indexed = std::get_if<typed::Indexed>(&target->node);
  if (indexed == nullptr) return target;
  const ExprPtr base = split(indexed->base);
  const auto index = [&](const ExprPtr& part) {
    return make_expression(indexed_type(part->type, indexed->indices), target->span,
                           typed::Indexed{part, indexed->indices});
  };
  if (base->type.base != typed::Base::Tuple) return index(base);
  typed::Tuple parts = std::get<typed::Tuple>(base->node);
  for (ExprPtr& part : parts.members) part = index(part);
  return make_expression(target->type, target->span, std::move(parts));
}

void add_assignments(const ExprPtr& target, const ExprPtr& value, typed::Body& body) {
  const ExprPtr whole = split(target);
  const auto* tuple = std::get_if<typed::Tuple>(&whole->node);
  if (tuple == nullptr) return body.push_back({value->span, typed::Assignment{whole, value}});
  for (std::size_t i = 0; i < tuple->members.size(); ++i)
    add_assignments(tuple->members[i], member_of(value, i), body);
}

}  // namespace

ExprPtr Checker::declare_part(syntax::SizedType sized, const syntax::Name& name,
                              const std::vector<syntax::ExprPtr>& outer, typed::Body& body) {
  const std::size_t own_rank = sized.array_sizes.size();
  sized.array_sizes.insert(sized.array_sizes.begin(), outer.begin(), outer.end());
  if (sized.members.empty()) {
    check_type_placement(sized);
    const typed::Declaration declaration = check_declarator(sized, {name});
    body.push_back({sized.span, declaration});
    return make_expression(declaration.symbol->type, name.span, typed::Reference{declaration.symbol});
  }
  // Members are named as in CmdStan's output, with empty brackets where an array's indices go: "t[,]:2".
  const std::string stem =
      std::string(name.text) + (own_rank == 0 ? ":" : "[" + std::string(own_rank - 1, ',') + "]:");
  const auto rank = static_cast<int>(sized.array_sizes.size());
  typed::Tuple tuple;
  std::vector<typed::Type> types;
  for (const syntax::SizedType& member : sized.members) {
    const std::string member_name = stem + std::to_string(types.size() + 1);
    tuple.members.push_back(declare_part(member, {member_name, name.span}, sized.array_sizes, body));
    types.push_back(tuple.members.back()->type);
    types.back().array_rank -= rank;
  }
  return make_expression(tuple_of(types, rank), name.span, std::move(tuple));
}

void Checker::declare_tuple(const syntax::SizedType& sized, const syntax::Declarator& text, Span span,
                            typed::Body& body) {
  if (!text.array_sizes.empty()) throw errors::mixed_array_syntax(text.name);
  const bool is_given = block_ == syntax::BlockKind::Data || block_ == syntax::BlockKind::Parameters;
  if (text.initial && is_given) throw errors::initial_value(text, block_);
  const ExprPtr initial = text.initial ? check_value(text.initial) : nullptr;
  check_name(text.name);
  const ExprPtr parts = declare_part(sized, text.name, {}, body);
  const bool holds_data = block_ == syntax::BlockKind::Data || block_ == syntax::BlockKind::TransformedData;
  variables_.add({.symbol = new_symbol(text.name, parts->type),
                  .block = block_,
                  .is_data = holds_data,
                  .members = parts});
  if (!initial) return;
  if (!promotes(initial->type, parts->type)) throw errors::assignment_mismatch(*initial, parts->type);
  body.push_back({span, assign_parts(parts, initial, {})});
}

Checker::Node Checker::assign_parts(const ExprPtr& target, const ExprPtr& value, typed::Body body) {
  if (target->type.base == typed::Base::Tuple) {
    const ExprPtr whole = pin(value, body);
    add_assignments(pin_indices(target, body), whole, body);
  } else {
    add_assignments(target, value, body);
  }
  if (body.size() == 1) return body.front().node;
  return typed::Scope{std::move(body)};
}

ExprPtr Checker::check(const syntax::TupleLiteral& text, Span span) {
  const Arguments members = check_values(text.elements);
  return make_expression(tuple_of(types_of(members)), span, typed::Tuple{members});
}

ExprPtr Checker::check(const syntax::Member& text, Span span) {
  const ExprPtr base = check_value(text.base);
  const typed::Type type = base->type;
  if (type.members == nullptr || type.array_rank > 0 || text.number < 1 ||
      text.number > std::ssize(*type.members)) {
    throw errors::no_such_member(span, type, text.number);
  }
  const ExprPtr member = member_of(base, text.number - 1);
  return make_expression(member->type, span, member->node);
}

}  // namespace gssm::compiler
