#pragma once

#include <span>
#include <stdexcept>

#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/manifolds/sphere.hpp"
#include "gssm/manifolds/stiefel.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// Calls `visitor` with the manifold that a part lies on.
template <class Visitor>
auto visit_manifold(const ManifoldPart& part, const Visitor& visitor) {
  switch (part.constraint) {
    case Constraint::UnitVector: return visitor(Sphere(part.rows));
    case Constraint::Stiefel: return visitor(Stiefel(part.rows, part.cols));
    case Constraint::Grassmann: return visitor(Grassmann(part.rows, part.cols));
    case Constraint::Rotation: return visitor(Rotations(part.rows));
    case Constraint::Spd: return visitor(Spd(part.rows));
    default: throw std::invalid_argument(part.name + " lies on no manifold");
  }
}

inline MatrixView point_in(std::span<double> state, const ManifoldPart& part) {
  return {state.data() + part.offset, part.rows, part.cols};
}

}  // namespace gssm::runtime
