#include "compiler/ir/passes.hpp"

#include <utility>

namespace gssm::compiler::ir {

Module simplify(Module module) {
  module.log_density = drop_constant_terms(std::move(module.log_density));
  for (Function* function : {&module.load, &module.initialise, &module.log_density, &module.write}) {
    *function = remove_dead_code(std::move(*function), function == &module.log_density);
  }
  return module;
}

}  // namespace gssm::compiler::ir
