#include "compiler/check/data_declarations.hpp"

#include "compiler/check/types.hpp"

namespace gssm::compiler {
namespace {

std::optional<SimpleInteger> simple_integer(const typed::ExprPtr& expression) {
  if (!expression || expression->type != typed::int_type) return std::nullopt;
  const auto& node = expression->node;
  if (const auto* literal = std::get_if<typed::IntLiteral>(&node)) return SimpleInteger{"", literal->value};
  if (const auto* name = std::get_if<typed::Reference>(&node)) return SimpleInteger{name->symbol->name};

  const auto* call = std::get_if<typed::Call>(&node);
  if (call == nullptr || !call->function->is_library || call->arguments.size() != 2) return std::nullopt;
  const auto left = simple_integer(call->arguments[0]);
  const auto right = simple_integer(call->arguments[1]);
  if (!left || !right) return std::nullopt;
  if (call->function->name == "add" && (left->variable.empty() || right->variable.empty()))
    return SimpleInteger{left->variable + right->variable, left->constant + right->constant};
  if (call->function->name == "subtract" && right->variable.empty())
    return SimpleInteger{left->variable, left->constant - right->constant};
  return std::nullopt;
}

}  // namespace

std::vector<DataDeclaration> data_declarations(const typed::Program& program) {
  std::vector<DataDeclaration> data;
  for (const typed::Stmt& statement : program.data) {
    const auto& declaration = std::get<typed::Declaration>(statement.node);
    data.push_back({.name = declaration.symbol->name,
                    .is_integer = declaration.symbol->type.base == typed::Base::Int,
                    .may_be_missing = declaration.is_missing,
                    .lower = simple_integer(declaration.lower),
                    .upper = simple_integer(declaration.upper)});
    for (const typed::ExprPtr& extent : declaration.extents)
      data.back().extents.push_back(simple_integer(extent));
  }
  return data;
}

}  // namespace gssm::compiler
