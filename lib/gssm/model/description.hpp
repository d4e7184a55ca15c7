#pragma once

// What the compiler tells the runtime about a model, beside its machine code. All of the user's text is here,
// and none of it in the generated C++, which refers to variables and sites by their positions in these lists.

#include <string>
#include <vector>

namespace gssm {

/// A stretch of the model's text, rendered ahead of time so that the runtime needs no access to the source.
struct Place {
  std::string position;  ///< "pca.gssm:14:3"
  std::string excerpt;   ///< The numbered line and its caret line, each ending in a newline.
  int line = 0;
};

/// `MissingData` is data of which some entries may be absent. Those are sampled.
enum class Role { Data, MissingData, TransformedData, Parameter, TransformedParameter, GeneratedQuantity };

/// Whether such a variable has a part in a state.
constexpr bool is_sampled(Role role) { return role == Role::Parameter || role == Role::MissingData; }

/// The type of one element of an array, or of a variable that is no array.
enum class Element { Int, Real, Vector, RowVector, Matrix };

/// A constraint on a whole vector or matrix. Bounds are not listed: generated code checks them.
enum class Constraint {
  None,
  Ordered,
  PositiveOrdered,
  UnitVector,
  Stiefel,
  Grassmann,
  Rotation,
  Spd,
  Simplex,
  SumToZeroVector,
  SumToZeroMatrix,
  RowStochastic,
  ColumnStochastic,
  CorrMatrix,
  CholeskyCorr,
  CholeskyCov
};

constexpr bool is_frame(Constraint constraint) {
  return constraint == Constraint::UnitVector || constraint == Constraint::Stiefel ||
         constraint == Constraint::Grassmann || constraint == Constraint::Rotation;
}

constexpr bool is_manifold(Constraint constraint) {
  return is_frame(constraint) || constraint == Constraint::Spd;
}

/// How many positions of a state one vector (a single column) or matrix takes.
template <class Int>
constexpr Int coordinate_count(Constraint constraint, Int rows, Int cols) {
  switch (constraint) {
    case Constraint::Simplex:
    case Constraint::SumToZeroVector:
    case Constraint::ColumnStochastic: return (rows - 1) * cols;
    case Constraint::RowStochastic: return rows * (cols - 1);
    case Constraint::SumToZeroMatrix: return (rows - 1) * (cols - 1);
    case Constraint::CorrMatrix:
    case Constraint::CholeskyCorr: return rows * (rows - 1) / 2;
    case Constraint::CholeskyCov: return rows * cols - cols * (cols - 1) / 2;
    default: return rows * cols;
  }
}

/// A variable at the top level of a block other than `model`.
/// Its values are stored flat: array indices first, the last of them fastest, then each matrix by columns.
struct Variable {
  std::string name;
  Role role = Role::Data;
  Element element = Element::Real;
  int array_rank = 0;
  Constraint constraint = Constraint::None;
  Place place;
};

/// A point of the model that can print, fail or add a term.
struct Site {
  Place place;
  /// The message, cut where values go: n + 1 pieces surround n values.
  std::vector<std::string> pieces;
};

struct ModelDescription {
  std::vector<Variable> variables;  ///< In order of declaration.
  std::vector<Site> sites;
  int global_count = 0;   ///< Buffers that `load` fills and every chain reads.
  int scratch_count = 0;  ///< Buffers that each chain has to itself.
};

}  // namespace gssm
