#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

/// What one declaration demands of its variable: its bounds, evaluated here, and the constraint of its type.
class Constraints {
 public:
  Constraints(typed::Program& program, Lowerer& lowerer, const typed::Declaration& declaration,
              const Indices& extents);

  /// The parameter at these unconstrained coordinates. Its Jacobian goes to the target.
  Tensor constrain(const Tensor& coordinates);
  /// The inverse of `constrain`.
  Tensor free(const Tensor& value);
  /// Rejects a computed value that breaks the declaration.
  void check(const Tensor& value);
  /// Has the host refuse a value from a file that breaks the bounds. The host has checked the rest.
  void check_input(int variable, const Tensor& value);

 private:
  struct Bound {
    Tensor value;
    bool is_lower;
  };
  using Breach = std::function<void(const Indices& indices, ir::ValueId entry, ir::ValueId bound, bool is_lower)>;

  Tensor transform(const Tensor& from, const std::string& prefix, const std::string& suffix);
  Tensor call(const std::string& name, const std::vector<Tensor>& arguments);
  void for_each_breach(const Tensor& value, const Breach& breach);
  /// Visits each vector or matrix of an array of them, with the matching part of `other`.
  void for_each_element(const Tensor& value, const Tensor& other,
                        const std::function<void(const Tensor&, const Tensor&)>& visit);

  typed::Program& program_;
  Lowerer& lowerer_;
  const typed::Declaration& declaration_;
  std::vector<Bound> bounds_;
};

}  // namespace gssm::compiler
