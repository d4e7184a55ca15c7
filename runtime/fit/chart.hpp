#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/model/term_graph.hpp"
#include "runtime/fit/maximiser.hpp"

namespace gssm::runtime {

/// Free coordinates for some inputs, near a centre.
///
/// A Euclidean input is its own coordinate. A frame is the Gram-Schmidt basis of a free matrix. An SPD matrix
/// is L T Tᵀ Lᵀ, for the centre's Cholesky factor L and a lower triangle T with logarithms on its diagonal.
class Chart {
 public:
  /// `members` are in order, and include all or none of each manifold part.
  Chart(const terms::Inputs& inputs, std::span<const terms::NodeId> members);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// They are the first coordinates.
  [[nodiscard]] const std::vector<terms::NodeId>& euclidean() const { return euclidean_; }
  /// The columns of the frames.
  [[nodiscard]] std::vector<Direction> directions() const;
  /// The input that a coordinate stands for, or the first of its manifold part.
  [[nodiscard]] terms::NodeId input_of(std::size_t coordinate) const;

  /// Centres the chart on these inputs, and returns their coordinates.
  std::vector<double> centre(std::span<const double> inputs);
  /// Updates the inputs that the last call was given. False if the coordinates give no point.
  bool place(std::span<const double> x, std::span<double> inputs);

 private:
  struct Patch {
    terms::Part part;
    std::size_t first;
    std::vector<double> placed;  // The coordinates that the inputs now have.
    bool is_valid = true;
    dense::Matrix factor{0, 0};
  };

  static bool place(Patch& patch, std::span<double> inputs);

  std::vector<terms::NodeId> euclidean_;
  std::vector<Patch> patches_;
  std::size_t size_ = 0;
};

}  // namespace gssm::runtime
