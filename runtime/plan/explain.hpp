#pragma once

#include <string>

#include "runtime/model/model.hpp"
#include "runtime/plan/plan.hpp"

namespace gssm::runtime {

/// Each block's moves, level and cost, and the lines that keep it slow. `limitation` is the planner's.
std::string explain(const Model& model, const Plan& plan, const std::string& limitation);

/// "W[:,2]", "u" or "z[3]".
std::string name_of(const Model& model, const Signed& inputs);

}  // namespace gssm::runtime
