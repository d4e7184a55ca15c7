#include "compiler/optimise/routines.hpp"

#include <algorithm>
#include <string>

namespace gssm::compiler {
namespace {

using terms::NodeId;

Traced symmetric_entry(NodeId first, int size, int offset) {
  const int row = offset % size;
  const int col = offset / size;
  return {1, first + std::max(row, col) + size * std::min(row, col)};
}

const terms::Part* as_spd_parameter(const terms::Inputs& inputs, std::span<const Traced> matrix) {
  const terms::Part* part =
      matrix.empty() || matrix[0].is_constant() ? nullptr : inputs.part_of(matrix[0].entry);
  if (part == nullptr || part->constraint != Constraint::Spd || std::ssize(matrix) != part->size())
    return nullptr;
  for (int i = 0; i < part->size(); ++i) {
    if (matrix[i] != symmetric_entry(part->first, part->rows, i)) return nullptr;
  }
  return part;
}

std::vector<Traced> inverse_of(const terms::Part& part) {
  std::vector<Traced> inverse;
  for (int i = 0; i < part.size(); ++i) inverse.push_back(symmetric_entry(part.inverse, part.rows, i));
  return inverse;
}

/// What a solver makes of the identity.
std::vector<Traced> inverse_by(Tape& tape, const terms::RoutineCall& solver, std::span<const Traced> matrix) {
  const terms::Shape square = solver.operands[0];
  std::vector<Traced> arguments(matrix.begin(), matrix.end());
  for (int i = 0; i < square.size(); ++i) arguments.push_back({i % (square.rows + 1) == 0 ? 1.0 : 0.0});
  return tape.call({solver.primitive, square, {square, square}}, arguments);
}

std::vector<Traced> product(Tape& tape, std::span<const Traced> square, std::span<const Traced> right,
                            terms::Shape shape) {
  std::vector<Traced> result(shape.size());
  for (int i = 0; i < shape.size(); ++i) {
    const int row = i % shape.rows;
    for (int k = 0; k < shape.rows; ++k) {
      result[i] = tape.add(result[i], tape.multiply(square[row + k * shape.rows], right[i - row + k]));
    }
  }
  return result;
}

}  // namespace

Traced state_entry(const terms::Inputs& inputs, NodeId offset) {
  const terms::Part* part = inputs.part_of(offset);
  if (part == nullptr || part->constraint != Constraint::Spd) return {1, offset};
  return symmetric_entry(part->first, part->rows, offset - part->first);
}

std::vector<Traced> trace_routine(Tape& tape, const terms::RoutineCall& routine,
                                  std::span<const Traced> arguments) {
  const std::string& name = tape.graph().primitives[routine.primitive].name;
  const std::span<const Traced> matrix = arguments.first(routine.operands[0].size());
  const std::span<const Traced> rest = arguments.subspan(matrix.size());
  if (const terms::Part* part = as_spd_parameter(tape.graph().inputs, matrix)) {
    if (name == "log_determinant" || name == "log_determinant_spd") return {{1, part->log_determinant()}};
    if (name == "inverse_into" || name == "inverse_spd_into") return inverse_of(*part);
    if (name == "solve_into" || name == "solve_spd_into")
      return product(tape, inverse_of(*part), rest, routine.result);
  }
  const auto is_constant = [](std::span<const Traced> values) {
    return std::all_of(values.begin(), values.end(), [](Traced value) { return value.is_constant(); });
  };
  if (name.starts_with("solve_") && !is_constant(arguments) &&
      (is_constant(matrix) || routine.result.cols > routine.result.rows)) {
    return product(tape, inverse_by(tape, routine, matrix), rest, routine.result);
  }
  std::vector<Traced> results = tape.call(routine, arguments);
  for (int j = 0; name == "cholesky_into" && j < routine.result.cols; ++j) {
    for (int i = 0; i < j; ++i) results[i + j * routine.result.rows] = {0};
  }
  return results;
}

}  // namespace gssm::compiler
