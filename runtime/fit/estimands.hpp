#pragma once

#include <span>
#include <string>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// The variables that a fit maximises over. It samples the rest.
struct Estimands {
  /// A tuple's name stands for its members. Throws `RunError` for a name that cannot be estimated.
  Estimands(const Model& model, const std::vector<std::string>& wanted);

  [[nodiscard]] std::vector<std::string> names() const;

  std::vector<const SizedVariable*> variables;  ///< In order of declaration.
  terms::Inputs inputs;                         ///< The whole model's.
  std::vector<bool> is_estimated;               ///< By input.
  bool is_everything = false;                   ///< Then nothing is sampled, and the fit finds a mode.
};

/// Works out the inverse and the log determinant of an SPD part. False if it is not positive definite.
bool derive_inputs(const terms::Part& part, std::span<double> inputs);

/// A state, followed by the inputs that derive from it.
std::vector<double> inputs_at(const terms::Inputs& inputs, std::span<const double> state);

}  // namespace gssm::runtime
