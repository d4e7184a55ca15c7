#pragma once

#include <array>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// Applies XᵀX = I, and everything that follows from it, to polynomials.
///
/// The monomials that share their other factors and take their entries from the same columns of one frame
/// form a polynomial in that frame. If it has one value at several random frames, it has that value at all of
/// them, and becomes a constant.
class Orthonormality {
 public:
  explicit Orthonormality(terms::Graph& graph) : graph_(graph) {}

  void simplify(terms::Polynomial& polynomial);

 private:
  static constexpr int samples = 3;
  /// A monomial as a function of one of its frames.
  struct Split {
    terms::Factors key;  ///< The other factors, and a negative mark for each entry's column.
    std::array<double, samples> values;
  };

  /// By the `rank`-th frame that it reads. Nothing if its degree there is under two.
  std::optional<Split> split(const terms::Monomial& monomial, int rank);
  const dense::Matrix& random_frames(const terms::Part& part);
  void simplify(terms::Polynomial& polynomial, int rank);

  terms::Graph& graph_;
  std::map<std::pair<int, int>, dense::Matrix> frames_;  // Side by side, by shape.
};

}  // namespace gssm::runtime
