#include "runtime/fit/estimands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "gssm/dense.hpp"
#include "runtime/data/nearest_name.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/plan/model_terms.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

bool is_called(const Variable& variable, const std::string& name) {
  return declared_name(variable.name) == name;
}

[[noreturn]] void refuse(const std::string& name, const std::string& reason) {
  throw RunError(fmt::format("error: --estimate names {}, {}", in_quotes(name), reason));
}

void require_estimable(const Model& model, const std::string& name) {
  std::vector<std::string> others;
  bool is_found = false;
  for (const Variable& variable : model.description().variables) {
    if (!is_called(variable, name)) {
      if (is_sampled(variable.role)) others.push_back(declared_name(variable.name));
      continue;
    }
    if (!is_sampled(variable.role)) refuse(name, "which is not declared in 'parameters'");
    if (variable.element == Element::Int)
      refuse(name, "which holds integers; only reals can be estimated, so leave it to be sampled");
    is_found = true;
  }
  if (is_found) return;
  if (name.find_first_of("[:.") != std::string::npos)
    refuse(name, "but only whole variables can be estimated");
  refuse(name, "which is no parameter" + did_you_mean(name, others));
}

}  // namespace

Estimands::Estimands(const Model& model, const std::vector<std::string>& wanted)
    : inputs(inputs_of(model)), is_estimated(inputs.count) {
  for (const std::string& name : wanted) require_estimable(model, name);
  for (const SizedVariable& variable : model.outputs()) {
    if (std::ranges::none_of(wanted, [&](const std::string& name) { return is_called(variable, name); }))
      continue;
    variables.push_back(&variable);
    for (std::size_t i = 0; i < variable.state_size; ++i) is_estimated[variable.state_offset + i] = true;
  }
  for (terms::NodeId input = inputs.state_size; input < inputs.count; ++input)
    is_estimated[input] = is_estimated[inputs.part_of(input)->first];
  is_everything = std::find(is_estimated.begin(), is_estimated.end(), false) == is_estimated.end();
}

std::vector<std::string> Estimands::names() const {
  std::vector<std::string> result;
  result.reserve(variables.size());
  for (const SizedVariable* variable : variables) result.push_back(variable->name);
  return result;
}

bool derive_inputs(const terms::Part& part, std::span<double> inputs) {
  dense::Matrix factor(ConstMatrixView{inputs.data() + part.first, part.rows, part.rows});
  if (!dense::cholesky(factor)) return false;
  dense::Matrix whitener(part.rows, part.rows);
  dense::set_identity(whitener);
  dense::solve_lower(factor, whitener);
  dense::inner_product(whitener, whitener, {inputs.data() + part.inverse, part.rows, part.rows});
  inputs[part.log_determinant()] = 0;
  for (int i = 0; i < part.rows; ++i) inputs[part.log_determinant()] += 2 * std::log(factor(i, i));
  return true;
}

std::vector<double> inputs_at(const terms::Inputs& inputs, std::span<const double> state) {
  std::vector<double> values(inputs.count);
  std::ranges::copy(state, values.begin());
  for (const terms::Part& part : inputs.parts) {
    if (part.constraint == Constraint::Spd) derive_inputs(part, values);
  }
  return values;
}

}  // namespace gssm::runtime
