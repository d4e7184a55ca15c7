// Calls. Functions are inlined, so each use is specialised to its sizes and to what is constant in it.

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "compiler/check/suffix.hpp"
#include "compiler/check/types.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// Inlining can double a program with each level of calls. Real models stay a hundred times below this.
constexpr std::size_t max_values = 500'000;

/// How a message refers to a library function.
std::string as_written(const std::string& name) {
  static const std::map<std::string_view, std::string_view> operators{
      {"add", "+"},     {"subtract", "-"},      {"multiply", "*"},    {"divide", "/"},
      {"modulus", "%"}, {"elt_multiply", ".*"}, {"elt_divide", "./"}, {"int_divide", "%/%"}};
  if (name.starts_with('_')) return "";
  const auto found = operators.find(name);
  return found != operators.end() ? "operator " + std::string(found->second) : name;
}

/// Whether this argument has more dimensions than its formal, so that the call spreads over it.
bool is_spread(const typed::Function& function, const std::vector<Tensor>& arguments, std::size_t i) {
  return arguments[i].type.rank() > function.formals[i]->type.rank();
}

}  // namespace

Tensor Lowerer::call(const typed::Call& call, typed::Type type, std::optional<Terms> terms) {
  std::vector<Tensor> arguments;
  for (const typed::ExprPtr& argument : call.arguments) arguments.push_back(lower(*argument));

  const typed::Function& function = *call.function;
  const bool enters_library = function.is_library && !origin_.in_library;
  const At at(*this, enters_library ? Origin{origin_.span, as_written(function.name), true} : origin_);
  switch (call.mapping) {
    case typed::Mapping::None: return invoke(function, std::move(arguments), terms);
    case typed::Mapping::Elementwise: {
      // A rule for the entries would add its terms as often as it is read.
      const Tensor entries = map_entries(function, std::move(arguments), type);
      return suffix_of(function.name) == Suffix::Jacobian ? copy_of(entries) : entries;
    }
    default: return map_elements(call, std::move(arguments), type, terms);
  }
}

Tensor Lowerer::invoke(const typed::Function& function, std::vector<Tensor> arguments) {
  const bool enters_library = function.is_library && !origin_.in_library;
  const At at(*this, enters_library ? Origin{origin_.span, "", true} : origin_);
  return invoke(function, std::move(arguments), std::nullopt);
}

Tensor Lowerer::invoke(const typed::Function& function, std::vector<Tensor> arguments,
                       std::optional<Terms> terms) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = tensors_.promote(std::move(arguments[i]), function.formals[i]->type);
  }
  if (function.body && !function.is_recursive) return inline_body(function, arguments, terms);
  Tensor result = function.body ? call_recursive(function, arguments) : primitive(function, arguments);
  if (terms) add_term(result.scalar(), *terms);
  return result;
}

Tensor Lowerer::inline_body(const typed::Function& function, const std::vector<Tensor>& arguments,
                            std::optional<Terms> terms) {
  if (builder_.value_count() > max_values) {
    throw CompileError({origin_.span, "the model is too large once its function calls are written out",
                        "call functions from loops, not from many separate statements"});
  }
  // This function may be inlined again before its body is done, so each time has bindings of its own.
  std::map<const typed::Symbol*, Tensor> bindings;
  for (std::size_t i = 0; i < arguments.size(); ++i) bindings[function.formals[i]] = viewed(arguments[i]);
  std::swap(bindings, bindings_);

  tables_.find_assignments(function);
  Frame frame{function.result, 0, 0, terms};
  builder_.labelled([&](ir::Label exit) {
    frame.exit = exit;
    frame.depth = builder_.depth();
    frames_.push_back(&frame);
    lower(*function.body);
    frames_.pop_back();
  });
  std::swap(bindings, bindings_);
  if (terms || function.result.base == typed::Base::Void) return {};
  if (frame.result) return *frame.result;
  if (frame.merged) return value_of(*frame.merged);
  // Every path rejects, so any value of the right type will do.
  return value_of(merged(frame.type));
}

Tensor Lowerer::map_entries(const typed::Function& function, std::vector<Tensor> arguments,
                            typed::Type type) {
  Tensor result{type};
  bool flat = true;
  for (const Tensor& argument : arguments) {
    if (argument.extents.empty()) continue;
    if (result.extents.empty()) result.extents = argument.extents;
    require_same_extents(result.extents, argument.extents, "the sizes must match, but are ", " and ");
    // A matrix is stored by columns, and the array of ints that may go with it by rows.
    const auto is_matrix = [](typed::Type of) { return of.base == typed::Base::Matrix; };
    flat = flat && argument.flat && is_matrix(argument.type) == is_matrix(type);
  }
  // Shared, since copying a tensor copies its rules, and with them every expression beneath it.
  const auto entry = std::make_shared<std::function<ValueId(const Position&)>>(
      [this, &function, arguments = std::move(arguments), type, origin = origin_](const Position& position) {
        std::vector<Tensor> entries;
        for (const Tensor& argument : arguments) entries.push_back(tensors_.scalar(position.of(argument)));
        const At at(*this, origin);
        return builder_.convert(invoke(function, std::move(entries), std::nullopt).scalar(), scalar_of(type));
      });
  result.at = [entry](const Indices& indices) { return (*entry)({indices}); };
  if (flat) result.flat = [entry](ValueId offset) { return (*entry)({{}, offset}); };
  result.is_view = false;
  return result;
}

Tensor Lowerer::map_elements(const typed::Call& call, std::vector<Tensor> arguments, typed::Type type,
                             std::optional<Terms> terms) {
  const typed::Function& function = *call.function;
  std::optional<ValueId> count;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!is_spread(function, arguments, i)) {
      arguments[i] = viewed(arguments[i]);
      continue;
    }
    count = count.value_or(arguments[i].extents[0]);
    require_same_extents({*count}, {arguments[i].extents[0]},
                         "the arguments must be of one size, but one has size ", " and another has size ");
  }
  const auto apply = [&](ValueId element) {
    std::vector<Tensor> parts = arguments;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (is_spread(function, arguments, i)) parts[i] = tensors_.element(arguments[i], element);
    }
    if (call.mapping == typed::Mapping::Nested && type.array_rank > 1)
      return map_elements(call, std::move(parts), element_of(type), terms);
    return invoke(function, std::move(parts), terms);
  };

  if (terms) {
    builder_.loop(*count, true, apply);
    return {};
  }
  if (call.mapping == typed::Mapping::Sum) {
    const Tensor summands{
        {typed::Base::Real, 1}, {*count}, [&](const Indices& i) { return apply(i[0]).scalar(); }};
    return tensors_.scalar(tensors_.sum(summands));
  }
  if (call.mapping == typed::Mapping::Product) {
    const ir::BufferId product = tensors_.cell("product", builder_.real(1));
    builder_.loop(*count, false, [&](ValueId i) {
      const ValueId factor = apply(i).scalar();
      builder_.store(product, builder_.integer(0), builder_.multiply(tensors_.read(product), factor));
    });
    return tensors_.scalar(tensors_.read(product));
  }
  // An array of draws or transforms. Their size is known only once there is one, so the first iteration sizes
  // the array.
  const Merged draws = merged(type);
  const ValueId zero = builder_.integer(0);
  for (const ir::BufferId extent : draws.extents) builder_.store(extent, zero, zero);
  resize(draws.buffer, {zero});
  builder_.loop(*count, false, [&](ValueId i) {
    const Tensor draw = apply(i);
    Indices extents = draw.extents;
    extents.insert(extents.begin(), *count);
    builder_.branch(builder_.logical_not(i), [&] {
      for (std::size_t d = 0; d < extents.size(); ++d) builder_.store(draws.extents[d], zero, extents[d]);
      resize(draws.buffer, extents);
    });
    tensors_.copy(draw, draws.buffer,
                  tensors_.element(tensors_.offsets(type, {draws.buffer, zero, extents}), i));
  });
  return value_of(draws);
}

void Lowerer::add_term(ValueId value, Terms terms) {
  value = builder_.to_real(value);
  const int site = tables_.site(origin_.span, {""});
  builder_.append({ir::AddTerm{terms.negated ? builder_.negate(value) : value, site, terms.droppable}});
}

void Lowerer::add_terms(const typed::Expr& expression, Terms terms) {
  const At at(*this, expression.span);
  const auto* node = std::get_if<typed::Call>(&expression.node);
  const bool is_summed = node != nullptr && node->mapping != typed::Mapping::Product;
  if (!is_summed || !expression.type.is_scalar()) return add_term(tensors_.sum(lower(expression)), terms);

  const std::string& name = node->function->name;
  const bool is_operator = node->function->is_library && !node->function->body;
  if (is_operator && (name == "add" || name == "subtract" || name == "minus")) {
    if (name != "minus") add_terms(*node->arguments.front(), terms);
    add_terms(*node->arguments.back(), {terms.negated != (name != "add"), terms.droppable, terms.is_exact});
    return;
  }
  terms.droppable = terms.droppable || (node->unnormalised && !terms.is_exact);
  terms.is_exact = terms.is_exact || (!terms.droppable && suffix_of(name) == Suffix::Density);
  call(*node, expression.type, terms);
}

}  // namespace gssm::compiler
