#include "runtime/sampler/signs.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/loops.hpp"
#include "runtime/plan/explain.hpp"
#include "runtime/sampler/start.hpp"

namespace gssm::runtime {
namespace {

/// Each costs an evaluation of the whole density, or three if it passes.
constexpr std::size_t max_tried_columns = 256;

std::vector<Signed> flippable_columns(const Model& model) {
  std::vector<Signed> columns;
  for (const ManifoldPart& part : model.manifold_parts()) {
    if (part.constraint != Constraint::Stiefel && part.constraint != Constraint::UnitVector) continue;
    for (int c = 0; c < part.cols && columns.size() < max_tried_columns; ++c) {
      columns.push_back({static_cast<terms::NodeId>(part.offset) + c * part.rows, part.rows});
    }
  }
  return columns;
}

std::vector<Signed> symmetric_columns(const Model& model, const DataSet* start_values, Rng& rng) {
  std::vector<Signed> columns = flippable_columns(model);
  Evaluator evaluator(model);
  for (int trial = 0; trial < 3 && !columns.empty(); ++trial) {
    std::vector<double> state = find_start(model, evaluator, start_values, rng);
    const double before = evaluator.log_density(state);
    std::erase_if(columns, [&](const Signed& column) {
      loops::scale(&state[column.first], -1, column.count);
      const double after = evaluator.log_density(state);
      loops::scale(&state[column.first], -1, column.count);
      return !(std::abs(after - before) <= 1e-12 * (1 + std::abs(before)));
    });
  }
  return columns;
}

}  // namespace

std::vector<SignSymmetry> symmetries_to_align(const Model& model,
                                              const std::vector<std::vector<Signed>>& proven,
                                              bool tries_columns, const DataSet* start_values, Rng& rng) {
  std::vector<SignSymmetry> result;
  std::vector<bool> is_taken(model.state_size());
  const auto add = [&](const std::vector<Signed>& members) {
    const auto is_column = [&](const Signed& member) {
      return is_frame(model.variable_at(member.first).constraint);
    };
    const auto is_free = [&](const Signed& member) {
      return !is_taken[member.first] && model.draw_position(member.first);
    };
    if (std::ranges::none_of(members, is_column) || !std::ranges::all_of(members, is_free)) return;
    SignSymmetry& symmetry = result.emplace_back();
    for (const Signed& member : members) {
      is_taken[member.first] = true;
      symmetry.names.push_back(name_of(model, member));
      for (int i = 0; i < member.count; ++i)
        symmetry.positions.push_back(*model.draw_position(member.first + i));
    }
  };
  for (const std::vector<Signed>& symmetry : proven) add(symmetry);
  if (tries_columns) {
    for (const Signed& column : symmetric_columns(model, start_values, rng)) add({column});
  }
  return result;
}

}  // namespace gssm::runtime
