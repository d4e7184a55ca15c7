#pragma once

// What passes need to know about any statement, so that each deals only with those it cares about.

#include <optional>
#include <type_traits>
#include <variant>
#include <vector>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler::ir {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// Calls `visit` on each block directly under a statement, which may be const.
template <class S, class Visit>
void for_each_block(S& statement, Visit&& visit) {
  std::visit(
      [&](auto& node) {
        if constexpr (requires { node.body; }) {
          visit(node.body);
        } else if constexpr (requires { node.then_body; }) {
          visit(node.then_body);
          visit(node.else_body);
        }
      },
      statement.node);
}

/// Calls `visit` on every statement of a block, at any depth, in order.
template <class Visit>
void walk(const Block& block, Visit&& visit) {
  for (const Statement& statement : block) {
    visit(statement);
    for_each_block(statement, [&](const Block& inner) { walk(inner, visit); });
  }
}

/// The label that a statement bears or goes to.
inline std::optional<Label> label_of(const Statement& statement) {
  return std::visit(
      [](const auto& node) -> std::optional<Label> {
        if constexpr (requires { node.label; }) return node.label;
        return std::nullopt;
      },
      statement.node);
}

/// What one statement touches, apart from the blocks under it.
struct Access {
  std::vector<ValueId> values;
  std::vector<BufferId> reads;
  std::optional<BufferId> writes;
};

Access access_of(const Function& function, const Statement& statement);

}  // namespace gssm::compiler::ir
