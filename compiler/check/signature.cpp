#include "compiler/check/signature.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "compiler/check/suffix.hpp"
#include "compiler/source/wording.hpp"
#include "compiler/syntax/print.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using typed::Base;
using typed::Mapping;
using typed::Type;

bool is_scalar(const syntax::UnsizedType& type) {
  const std::string_view name = type.name.text;
  return type.array_rank == 0 && (name == "int" || name == "real" || name.starts_with("Num"));
}

/// What stands under the formal's `array[]`, if the argument fits the formal when taken alone.
std::optional<Type> fit(const syntax::UnsizedType& formal, Type argument) {
  const Type inner = {argument.base, argument.array_rank - formal.array_rank};
  if (inner.array_rank < 0) return std::nullopt;
  bool fits = false;
  if (const std::optional<Type> concrete = resolve(formal, {})) {
    fits = promotes(argument, *concrete);
  } else {
    const std::vector<Type> range = range_of(formal.name.text);
    fits = range.empty() ? inner.base != Base::String && inner.base != Base::Tuple
                         : std::find(range.begin(), range.end(), inner) != range.end();
  }
  return fits ? std::optional(inner) : std::nullopt;
}

/// What one call of a mapped function gets of this argument.
std::optional<Type> piece_of(Type argument, Mapping mapping) {
  if (argument.base == Base::Tuple) return std::nullopt;
  if (mapping == Mapping::None || argument.rank() == 0) return std::nullopt;
  if (mapping == Mapping::Elementwise) return number_type_of(argument);
  if (mapping == Mapping::Nested) {
    const Type element = {argument.base};
    return element.is_scalar() ? std::nullopt : std::optional(element);
  }
  if (argument == Type{Base::Matrix}) return std::nullopt;
  return element_of(argument);
}

/// The shape over which containers map elementwise together. An array of ints goes with any of its rank.
std::optional<Type> common_shape(Type a, Type b) {
  if (a == Type{Base::Int, b.rank()}) return b;
  if (b == Type{Base::Int, a.rank()}) return a;
  return common_type(a, b);
}

/// Stan's operators give some pairs of containers another meaning, or none.
bool may_map(std::string_view name, const std::vector<std::size_t>& positions) {
  if (name == "multiply" || name == "divide") return positions.size() == 1;
  return name != "modulus" && name != "int_divide" && !name.starts_with("logical_");
}

std::optional<Type> mapped_result(Type result, Mapping mapping, const std::vector<Type>& containers) {
  if (mapping == Mapping::Array) return Type{result.base, result.array_rank + 1};
  if (mapping == Mapping::Nested) return Type{result.base, containers.front().array_rank};
  if (mapping != Mapping::Elementwise) return result;
  std::optional<Type> shape = containers.front();
  for (const Type container : containers) shape = shape ? common_shape(*shape, container) : std::nullopt;
  if (shape && shape->rank() == shape->array_rank) shape->base = result.base;
  return shape;
}

bool bind(Bindings& bindings, std::string_view variable, Type type) {
  Type& bound = bindings.try_emplace(variable, type).first->second;
  const std::optional<Type> common = common_type(bound, type);
  bound = common.value_or(bound);
  return common.has_value();
}

std::optional<Match> match(const Signature& signature, std::vector<Type> arguments) {
  const std::vector<syntax::Formal>& formals = signature.prototype.formals;
  if (formals.size() != arguments.size()) return std::nullopt;

  Match found = {.signature = &signature};
  std::vector<std::size_t> mapped_positions;
  std::vector<Type> containers;
  for (std::size_t i = 0; i < formals.size(); ++i) {
    const syntax::UnsizedType& formal = formals[i].type;
    std::optional<Type> inner = fit(formal, arguments[i]);
    if (!inner) {
      found.mapping = mapping_of(signature);
      const std::optional<Type> piece = piece_of(arguments[i], found.mapping);
      inner = piece ? fit(formal, *piece) : std::nullopt;
      if (!inner) return std::nullopt;
      mapped_positions.push_back(i);
      containers.push_back(std::exchange(arguments[i], *piece));
    }
    if (syntax::is_type_variable(formal.name.text) && !bind(found.bindings, formal.name.text, *inner))
      return std::nullopt;
  }
  if (!containers.empty() && !may_map(signature.prototype.name.text, mapped_positions)) return std::nullopt;

  for (std::size_t i = 0; i < formals.size(); ++i) {
    if (resolve(formals[i].type, found.bindings) != arguments[i]) ++found.promotions;
  }
  const std::optional<Type> result =
      mapped_result(resolve(signature.prototype.result, found.bindings).value(), found.mapping, containers);
  if (!result) return std::nullopt;
  found.result = *result;
  return found;
}

auto cost_of(const Match& found) {
  return std::tuple(found.promotions, found.mapping != Mapping::None, !found.bindings.empty());
}

}  // namespace

std::vector<Type> range_of(std::string_view variable) {
  if (variable.starts_with("Num")) return {typed::int_type, typed::real_type};
  if (variable.starts_with("Vec")) return {{Base::Vector}, {Base::RowVector}};
  if (variable.starts_with("Seq"))
    return {{Base::Vector}, {Base::RowVector}, {Base::Real, 1}, {Base::Int, 1}};
  if (variable.starts_with("Dense")) return {{Base::Vector}, {Base::RowVector}, {Base::Matrix}};
  if (variable.starts_with("Ints")) return {typed::int_type, {Base::Int, 1}};
  if (variable.starts_with("Reals"))
    return {typed::int_type,   typed::real_type, {Base::Vector},
            {Base::RowVector}, {Base::Real, 1},  {Base::Int, 1}};
  return {};
}

std::optional<Type> resolve(const syntax::UnsizedType& type, const Bindings& bindings) {
  const std::string_view name = type.name.text;
  if (const syntax::TypeWord* word = syntax::find_type(name))
    return Type{typed::base_of(word->element), type.array_rank};
  if (name == "tuple") {
    std::vector<Type> members;
    for (const syntax::UnsizedType& member : type.members) {
      const std::optional<Type> resolved = resolve(member, bindings);
      if (!resolved) return std::nullopt;
      members.push_back(*resolved);
    }
    return tuple_of(members, type.array_rank);
  }
  if (name == "void") return typed::void_type;
  if (name == "closure") return Type{Base::Closure};
  if (name == "string") return typed::string_type;
  const auto bound = bindings.find(name);
  if (bound == bindings.end()) return std::nullopt;
  return Type{bound->second.base, bound->second.array_rank + type.array_rank};
}

Mapping mapping_of(const Signature& signature) {
  const syntax::Prototype& prototype = signature.prototype;
  if (signature.user_function != nullptr || prototype.formals.empty()) return Mapping::None;
  const std::string_view name = prototype.name.text;
  if (name.ends_with("cdf_unnorm")) return Mapping::Sum;
  switch (suffix_of(name)) {
    case Suffix::Density:
    case Suffix::LogCdf: return Mapping::Sum;
    case Suffix::Cdf: return Mapping::Product;
    case Suffix::Rng: return Mapping::Array;
    default: break;
  }
  const bool takes_scalars = std::all_of(prototype.formals.begin(), prototype.formals.end(),
                                         [](const syntax::Formal& formal) { return is_scalar(formal.type); });
  if (takes_scalars && is_scalar(prototype.result)) return Mapping::Elementwise;
  const bool is_transform = name.ends_with("constrain") || suffix_of(name) == Suffix::Jacobian;
  return is_transform && !name.starts_with('_') ? Mapping::Nested : Mapping::None;
}

std::vector<Match> best_matches(const std::vector<const Signature*>& candidates,
                                const std::vector<Type>& arguments) {
  std::vector<Match> best;
  for (const Signature* candidate : candidates) {
    std::optional<Match> found = match(*candidate, arguments);
    if (!found) continue;
    if (!best.empty() && cost_of(*found) < cost_of(best.front())) best.clear();
    if (best.empty() || (cost_of(*found) == cost_of(best.front()) && candidate->user_function != nullptr)) {
      best.push_back(std::move(*found));
    }
  }
  return best;
}

std::string describe(const Signature& signature) {
  std::set<std::string_view> variables;
  for (const syntax::Formal& formal : signature.prototype.formals) {
    if (syntax::is_type_variable(formal.type.name.text)) variables.insert(formal.type.name.text);
  }
  const auto spell_out = [](std::string_view variable) {
    const std::string range = join(
        range_of(variable), [](Type type) { return to_string(type); }, " or ");
    return std::string(variable) + " is " + (range.empty() ? "any type" : range);
  };
  return print(signature.prototype) +
         (variables.empty() ? "" : ", where " + join(variables, spell_out, "; "));
}

}  // namespace gssm::compiler
