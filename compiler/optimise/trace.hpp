#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "compiler/ir/ir.hpp"
#include "compiler/optimise/tape.hpp"
#include "gssm/model/abi.hpp"

namespace gssm::compiler {

/// What a compiled module knows once it has loaded its data.
struct Loaded {
  std::span<const abi::Buffer> globals;
  const abi::PrimitiveCode* primitives;
  terms::Inputs inputs;
};

/// Runs the log density with its data known and its parameters unknown, and returns what is left to compute.
/// Both sides of a branch on a parameter are followed, and joined by a choice between their values.
std::variant<terms::Graph, Untraceable> trace(const ir::Module& module, Loaded loaded);

/// For each position in a state, whether a condition reads it or any term but the Jacobians of `missing`
/// data. Nothing if the density cannot be traced.
std::optional<std::vector<bool>> positions_read(const ir::Module& module, Loaded loaded);

}  // namespace gssm::compiler
