#pragma once

// A value of the language while it is being lowered. A container is a rule for computing any one of its
// entries, so slices, transposes and elementwise operations compose with no temporary, and loops appear only
// where a result is stored or summed.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/ir/builder.hpp"

namespace gssm::compiler {

using Indices = std::vector<ir::ValueId>;

struct Closure;

struct Tensor {
  typed::Type type;
  Indices extents;
  /// Emits the entry at these zero-based indices, which must be in range.
  std::function<ir::ValueId(const Indices&)> at;
  /// Emits the entry at a position in storage order. Empty where that would need a division.
  std::function<ir::ValueId(ir::ValueId)> flat;
  /// Where the entries lie, if they lie together in storage order.
  std::optional<ir::Region> region;
  /// Whether an entry costs no more than a load, and so may be read again and again.
  bool is_view = true;
  /// How many mappings of indices an entry passes through.
  int mappings = 0;
  /// What a declaration promises about each vector or matrix in it.
  Constraint constraint = Constraint::None;
  std::string text;  ///< The value of a string.
  std::shared_ptr<const Closure> closure;
  std::vector<Tensor>
      members;  ///< Of a tuple, which has no entries of its own. They are as in `typed::Tuple`.

  [[nodiscard]] ir::ValueId scalar() const { return at({}); }
};

/// The tuple of this type whose member `i` is `make(i)`.
Tensor tuple_from(typed::Type type, const std::function<Tensor(std::size_t)>& make);

/// A user's function with its last arguments.
struct Closure {
  const typed::Function* function;
  std::vector<Tensor> arguments;
};

constexpr ir::Scalar scalar_of(typed::Type type) {
  return type.base == typed::Base::Int ? ir::Scalar::Int : ir::Scalar::Real;
}

/// An entry during a walk over a shape.
struct Position {
  Indices indices;                    ///< Empty if the walk is flat.
  std::optional<ir::ValueId> offset;  ///< Set if it is.

  [[nodiscard]] ir::ValueId of(const Tensor& tensor) const {
    if (tensor.extents.empty()) return tensor.scalar();
    return offset ? tensor.flat(*offset) : tensor.at(indices);
  }
};

/// The operations on tensors that know nothing of the source text.
class Tensors {
 public:
  /// `narrow` sees each int on its way into an array, which has 32 bits for it where a scalar has 64.
  Tensors(ir::Builder& builder, std::function<void(ir::ValueId)> narrow)
      : builder_(builder), narrow_(std::move(narrow)) {}

  [[nodiscard]] Tensor scalar(ir::ValueId value) const;
  /// The entries of a region.
  [[nodiscard]] Tensor stored(typed::Type type, const ir::Region& region) const;
  /// The offsets of a region's entries, which makes an assignment's left side indexable like any other value.
  [[nodiscard]] Tensor offsets(typed::Type type, const ir::Region& region) const;
  /// The same entries, promoted if `type` is real.
  [[nodiscard]] Tensor promote(Tensor tensor, typed::Type type) const;
  /// A view whose entry at `i` is the source's at `map(i)`, where `map` itself passes through
  /// `inner_mappings`.
  [[nodiscard]] static Tensor reindex(const Tensor& source, typed::Type type, Indices extents,
                                      std::function<Indices(const Indices&)> map, int inner_mappings = 0);
  /// The part at one index of the first dimension: an array's element, a matrix's row or a vector's entry.
  [[nodiscard]] Tensor element(const Tensor& tensor, ir::ValueId index) const;
  /// Tells `part` that its entries lie together in the source's storage, from `start` on.
  void inherit_layout(const Tensor& source, ir::ValueId start, Tensor& part) const;

  [[nodiscard]] ir::ValueId size(const Indices& extents) const;
  [[nodiscard]] ir::ValueId offset(typed::Type type, const Indices& extents, const Indices& indices) const;

  /// Visits each entry of `shape` in storage order: in one loop if `flat`, else in one for each dimension.
  void for_each(const Tensor& shape, bool flat, bool independent,
                const std::function<void(const Position&)>& visit) const;
  /// Stores `value` in `buffer`, at the matching entries of `offsets`.
  void copy(const Tensor& value, ir::BufferId buffer, const Tensor& offsets, bool independent = true) const;
  void copy(const Tensor& value, const ir::Region& region) const;
  [[nodiscard]] ir::ValueId sum(const Tensor& tensor) const;
  /// A new cell that holds `initial`.
  [[nodiscard]] ir::BufferId cell(const std::string& name, ir::ValueId initial) const;
  [[nodiscard]] ir::ValueId read(ir::BufferId cell) const;

 private:
  ir::Builder& builder_;
  std::function<void(ir::ValueId)> narrow_;
};

}  // namespace gssm::compiler
