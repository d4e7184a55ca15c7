#pragma once

#include <string_view>

#include "gssm/model/description.hpp"

namespace gssm::runtime {

/// A manifold's keyword in the language.
constexpr std::string_view manifold_keyword(Constraint constraint) {
  switch (constraint) {
    case Constraint::UnitVector: return "unit_vector";
    case Constraint::Stiefel: return "stiefel";
    case Constraint::Grassmann: return "grassmann";
    case Constraint::Rotation: return "rotation";
    case Constraint::Spd: return "spd";
    default: return "";
  }
}

}  // namespace gssm::runtime
