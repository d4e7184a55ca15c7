#include "compiler/lower/tables.hpp"

#include <utility>

#include "compiler/ir/walk.hpp"
#include "compiler/lower/tensor.hpp"

namespace gssm::compiler {

const typed::Symbol* indexed_variable(const typed::Expr& expression) {
  if (const auto* indexed = std::get_if<typed::Indexed>(&expression.node))
    return indexed_variable(*indexed->base);
  const auto* reference = std::get_if<typed::Reference>(&expression.node);
  return reference != nullptr ? reference->symbol : nullptr;
}

int Tables::site(Span span, std::vector<std::string> pieces) {
  std::vector<Site>& sites = module_.description.sites;
  const auto [entry, is_new] =
      sites_.try_emplace({span.source, span.begin, span.end, pieces}, static_cast<int>(sites.size()));
  if (is_new) sites.push_back({place(span), std::move(pieces)});
  return entry->second;
}

int Tables::primitive(const typed::Function& function) {
  const auto [entry, is_new] =
      primitives_.try_emplace(&function, static_cast<int>(module_.primitives.size()));
  if (!is_new) return entry->second;

  using Formal = ir::Primitive::Formal;
  ir::Primitive primitive{function.name.substr(function.name.starts_with('_') ? 1 : 0)};
  if (function.result.is_scalar()) primitive.result = scalar_of(function.result);
  for (std::size_t i = primitive.result ? 0 : 1; i < function.formals.size(); ++i) {
    const typed::Type type = function.formals[i]->type;
    const Formal scalar = type.base == typed::Base::Int ? Formal::Int : Formal::Real;
    primitive.formals.push_back(type.is_scalar() ? scalar : Formal::View);
  }
  module_.primitives.push_back(std::move(primitive));
  return entry->second;
}

void Tables::find_assignments(const typed::Body& body) {
  for (const typed::Stmt& statement : body) {
    std::visit(ir::Overloaded{
                   [&](const typed::Assignment& node) { assigned_.insert(indexed_variable(*node.target)); },
                   [&](const typed::Evaluation& node) {
                     const auto& call = std::get<typed::Call>(node.call->node);
                     if (!call.function->body) assigned_.insert(indexed_variable(*call.arguments.front()));
                   },
                   [&](const typed::If& node) {
                     find_assignments(node.then_body);
                     find_assignments(node.else_body);
                   },
                   [&](const auto& node) {
                     if constexpr (requires { node.body; }) find_assignments(node.body);
                   },
               },
               statement.node);
  }
}

}  // namespace gssm::compiler
