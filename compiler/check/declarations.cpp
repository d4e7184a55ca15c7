#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {

using syntax::BlockKind;
using typed::ExprPtr;
using typed::Type;

void Checker::check_name(const syntax::Name& name) const {
  if (is_library_) return;
  if (syntax::is_reserved(name.text)) throw errors::reserved_name(name);
  if (name.text.ends_with("__")) throw errors::reserved_suffix(name);
}

const typed::Symbol* Checker::new_symbol(const syntax::Name& name, Type type) {
  program_.symbols.push_back({std::string(name.text), type, name.span});
  return &program_.symbols.back();
}

const typed::Symbol* Checker::declare(const syntax::Name& name, Type type, Variables::Kind kind) {
  check_name(name);
  if (!is_library_ && (name.text == "offset" || name.text == "multiplier"))
    warn_once(errors::newly_reserved(name));
  const typed::Symbol* symbol = new_symbol(name, type);
  variables_.add({symbol, block_, kind, block_ == BlockKind::Data || block_ == BlockKind::TransformedData});
  return symbol;
}

void Checker::check_declaration(const syntax::Declaration& text, Span span, typed::Body& body) {
  check_type_placement(text.type);
  if (text.is_missing && block_ != BlockKind::Data) throw errors::misplaced_missing(span);
  for (const syntax::Declarator& declarator : text.declarators) {
    if (!text.type.members.empty()) {
      if (text.is_missing) throw errors::missing_tuple(span);
      declare_tuple(text.type, declarator, span, body);
      continue;
    }
    typed::Declaration declaration = check_declarator(text.type, declarator);
    declaration.is_missing = text.is_missing;
    if (text.is_missing) variables_.mark_missing(declarator.name.text);
    body.push_back({span, std::move(declaration)});
  }
}

void Checker::check_type_placement(const syntax::SizedType& sized) const {
  const syntax::TypeWord* word = syntax::find_type(sized.name.text);
  const bool has_constraint = word != nullptr && word->constraint != Constraint::None;
  const bool is_affine = sized.offset || sized.multiplier;
  const bool has_bounds = sized.lower || sized.upper || is_affine;
  if (is_affine && sized.name.text == "int") throw errors::affine_int(sized.span);
  if (has_constraint && has_bounds) throw errors::bounds_on_constrained_type(sized);
  if (!variables_.is_top_level()) {
    if (has_constraint || has_bounds) throw errors::constrained_local(sized);
  } else if (sized.name.text == "int") {
    if (block_ == BlockKind::TransformedParameters) throw errors::integer_transformed_parameter(sized.span);
  }
}

typed::Declaration Checker::check_declarator(const syntax::SizedType& sized, const syntax::Declarator& text) {
  if (!sized.array_sizes.empty() && !text.array_sizes.empty()) throw errors::mixed_array_syntax(text.name);
  const auto array_rank = static_cast<int>(sized.array_sizes.size() + text.array_sizes.size());
  if (array_rank > syntax::max_nesting) throw errors::too_many_dimensions(text.name, syntax::max_nesting);
  const std::optional<Type> type = resolve({sized.name, array_rank}, bindings_);
  if (!type) throw errors::library_fault("an unbound type variable at " + place_of(sized.span).position);

  typed::Declaration declaration = {.extents = check_sizes(sized, text)};
  if (const syntax::TypeWord* word = syntax::find_type(sized.name.text))
    declaration.constraint = word->constraint;
  declaration.lower = check_bound(sized.lower, *type, declaration.extents);
  declaration.upper = check_bound(sized.upper, *type, declaration.extents);
  declaration.offset = check_bound(sized.offset, *type, declaration.extents);
  declaration.multiplier = check_bound(sized.multiplier, *type, declaration.extents);
  if (text.initial) {
    if (block_ == BlockKind::Data || block_ == BlockKind::Parameters)
      throw errors::initial_value(text, block_);
    declaration.initial = check_value(text.initial);
    if (!promotes(declaration.initial->type, *type))
      throw errors::assignment_mismatch(*declaration.initial, *type);
    add_extents_of(declaration.initial, declaration.extents);
  }
  if (std::ssize(declaration.extents) != type->rank())
    throw errors::size_count(sized, type->rank() - array_rank);
  declaration.symbol = declare(text.name, *type, Variables::Kind::Declared);
  return declaration;
}

std::vector<ExprPtr> Checker::check_sizes(const syntax::SizedType& sized, const syntax::Declarator& text) {
  const syntax::TypeWord* word = syntax::find_type(sized.name.text);
  const bool is_square = word != nullptr && sized.sizes.size() == 1 && word->element == Element::Matrix &&
                         (word->size_count == 1 || word->constraint == Constraint::CholeskyCov);
  if (word != nullptr && !is_square && sized.sizes.size() != word->size_count)
    throw errors::size_count(sized, word->size_count);
  std::vector<ExprPtr> extents;
  slot_ = variables_.is_top_level() ? Slot::Size : Slot::Other;
  for (const auto* sizes : {&sized.array_sizes, &text.array_sizes, &sized.sizes}) {
    for (const syntax::ExprPtr& size : *sizes) extents.push_back(check_int(size, "a size"));
  }
  slot_ = Slot::Other;
  if (is_square) extents.push_back(extents.back());
  return extents;
}

ExprPtr Checker::check_bound(const syntax::ExprPtr& text, Type type, const Arguments& extents) {
  if (!text) return nullptr;
  slot_ = Slot::Bound;
  ExprPtr bound = check_value(text);
  slot_ = Slot::Other;
  if (promotes(bound->type, number_type_of(type)) || promotes(bound->type, type)) return bound;
  if (bound->type != Type{type.base}) throw errors::bound_type(*bound, type);
  // One vector or matrix bounds every element of the array.
  for (int i = type.array_rank - 1; i >= 0; --i)
    bound = call_library("rep_array", {bound, extents[i]}, text->span);
  return bound;
}

/// Takes the sizes that are still missing from the value.
void Checker::add_extents_of(const ExprPtr& value, Arguments& extents) {
  for (auto dimension = static_cast<int>(extents.size()) + 1; dimension <= value->type.rank(); ++dimension) {
    extents.push_back(call_library("_extent", {value, int_literal(dimension, value->span)}, value->span));
  }
}

}  // namespace gssm::compiler
