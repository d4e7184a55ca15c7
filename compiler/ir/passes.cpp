#include "compiler/ir/passes.hpp"

#include <utility>

#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {

void require_available(const Module& module, const Function& function) {
  walk(function.body, [&](const Statement& statement) {
    const auto* let = std::get_if<Let>(&statement.node);
    if (let != nullptr && function.values[let->value].op == Op::Unavailable) {
      throw CompileError(module.unavailable[function.values[let->value].subject]);
    }
  });
}

Module simplify(Module module) {
  module.log_density = drop_constant_terms(std::move(module.log_density));
  for (Function* function : {&module.load, &module.initialise, &module.log_density, &module.write}) {
    *function = remove_dead_code(std::move(*function), function == &module.log_density);
    require_available(module, *function);
  }
  return module;
}

}  // namespace gssm::compiler::ir
