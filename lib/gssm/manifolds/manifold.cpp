#include "gssm/manifolds/manifold.hpp"

#include <stdexcept>
#include <string>

namespace gssm {

PointShape::PointShape(int rows, int cols) : rows_(rows), cols_(cols) {
  if (cols < 1 || cols > rows) {
    throw std::invalid_argument("a manifold's points need 1 <= columns <= rows, but these would have " +
                                std::to_string(rows) + " rows and " + std::to_string(cols) + " columns");
  }
}

}  // namespace gssm
