#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

/// How many positions of a state a parameter with this declaration and these extents takes.
ir::ValueId coordinates_of(Lowerer& lowerer, const typed::Declaration& declaration, const Indices& extents);

/// What one declaration demands of its variable: its bounds, evaluated here, and the constraint of its type.
class Constraints {
 public:
  Constraints(typed::Program& program, Lowerer& lowerer, const typed::Declaration& declaration,
              Indices extents);

  /// The parameter whose coordinates start at `offset` in the state. Its Jacobian goes to the target.
  Tensor constrain(ir::BufferId state, ir::ValueId offset);
  /// The same for `missing` data, with `starts` as `abi::Host::find_missing` gives them.
  Tensor complete(const Tensor& given, const Tensor& starts, ir::BufferId state, ir::ValueId offset);
  /// The inverse of `constrain`.
  void free(const Tensor& value, ir::BufferId state, ir::ValueId offset);
  /// The inverse of `complete`.
  void free_missing(const Tensor& value, const Tensor& starts, ir::BufferId state, ir::ValueId offset);

  /// Rejects a computed value that breaks the declaration.
  void check(const Tensor& value);
  /// Has the host refuse a value from a file that breaks the bounds. The host has checked the rest.
  void check_input(int variable, const Tensor& value, const std::optional<Tensor>& starts);
  /// Tells the host the bounds of each entry.
  void announce_bounds(int variable);

 private:
  struct Bound {
    Tensor value;
    bool is_lower;
  };
  using Breach =
      std::function<void(const Indices& indices, ir::ValueId entry, ir::ValueId bound, bool is_lower)>;

  Tensor evaluate(const typed::Expr& limit, const std::string& role);
  Tensor call(const std::string& name, const std::vector<Tensor>& arguments);
  [[nodiscard]] ir::Region laid_out(ir::BufferId buffer, ir::ValueId offset) const;
  Tensor finished(const ir::Region& region);

  // Without a constraint, each entry is transformed alone.
  Tensor transform_entry(ir::ValueId entry, const Position& position, const std::string& prefix,
                         const std::string& suffix);
  Tensor constrain_entry(ir::ValueId coordinate, const Position& position);

  // With one, each element is: the vector or matrix, or each of an array of them.
  void for_each_element(const std::function<void(ir::ValueId)>& visit);
  [[nodiscard]] ir::Region element_of(const ir::Region& whole, ir::ValueId index) const;
  Tensor constrain_element(ir::BufferId state, ir::ValueId offset);

  void for_each_breach(const Tensor& value, const Breach& breach);

  typed::Program& program_;
  Lowerer& lowerer_;
  ir::Builder& builder_ = lowerer_.builder();
  const Tensors& tensors_ = lowerer_.tensors();
  const typed::Declaration& declaration_;
  typed::Type type_ = declaration_.symbol->type;
  Indices extents_;
  Indices element_extents_{extents_.begin() + type_.array_rank, extents_.end()};
  std::vector<Bound> bounds_;
  std::vector<Tensor> affine_;  ///< Empty, or the offset and the multiplier.
};

}  // namespace gssm::compiler
