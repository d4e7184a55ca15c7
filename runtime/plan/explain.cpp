#include "runtime/plan/explain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "runtime/io/counted.hpp"

namespace gssm::runtime {
namespace {

std::string moves_of(const LinePlan& line) {
  if (line.shifts_groups()) return "joint shifts of whole groups with their means and intercepts";
  const std::string how = line.residual.is_empty() ? "exact normal draws" : "slice sampling";
  return line.basis.size() == 1 ? how : "hit-and-run along adapted directions, by " + how;
}

std::string moves_of(const IntegerPlan& integer) {
  return integer.enumerates() ? "enumeration" : "discrete slice sampling";
}
std::string moves_of(const ScalePlan& /*scale*/) { return "joint stretches of a group with its scale"; }
std::string moves_of(const SpdPlan& /*spd*/) {
  return "stretches and shears of the columns of a square root";
}

std::string moves_of(const FramePlan& frame) {
  const std::map<FrameMoves, std::string> names{
      {FrameMoves::Planes, "plane rotations"},
      {FrameMoves::Meridians, "moves along each column's meridian"},
      {FrameMoves::Directions, "rotations towards random directions"},
      {FrameMoves::Rows, "rotations of pairs of rows"}};
  std::string moves = names.at(frame.moves);
  if (frame.part.constraint == Constraint::Grassmann) return moves;
  if (frame.moves != FrameMoves::Planes && frame.part.cols > 1) moves += ", rotations within the frame";
  if (frame.exchange) moves += ", exchanges of columns with their weights";
  return moves + ", sign flips";
}

std::string form_of(const LinePlan& /*line*/) { return "a quadratic"; }
std::string form_of(const SpdPlan& /*spd*/) {
  return "a form in the matrix, its inverse and its log determinant";
}

std::string form_of(const FramePlan& frame) {
  const std::size_t matrices = frame.form.matrices.size();
  if (matrices == 0) return "a linear form";
  return fmt::format("{}quadratic form with {} {}", frame.form.has_linear ? "a linear and a " : "a ",
                     matrices, matrices == 1 ? "matrix" : "matrices");
}

template <class Moves>
std::string level_of(const Moves& moves, const ResidualPlan& residual, bool has_form) {
  if (residual.is_whole)
    return residual.slow_terms.empty() ? "0, the whole density"
                                       : "0, the whole density, which is cheaper than its terms one by one";
  const std::string changing = "1, only the terms that change";
  if constexpr (requires { moves.form; }) {
    if (has_form && moves.form.term_count > 0) {
      return "2, collapsed to " + form_of(moves) +
             (residual.is_restricted() ? "; the rest at " + changing : "");
    }
  }
  return residual.is_restricted() ? changing : "2, no term changes";
}

std::string reason_of(const SlowTerm& slow) {
  if (slow.cause.empty()) return "a polynomial outside any form (" + counted(slow.count, "term") + ")";
  const std::string_view name = slow.cause;
  return fmt::format("{} is not a polynomial ({})", name.substr(0, name.rfind("_into")),
                     counted(slow.count, "use"));
}

/// What blocks of one kind have in common, and the slow terms of one of them.
struct Description {
  std::string moves;
  std::string level;
  const ResidualPlan* residual;
};

Description describe(const BlockPlan& block) {
  return std::visit(
      [](const auto& moves) {
        const ResidualPlan* residual = &moves.residual;
        if constexpr (requires { moves.row_pairs; }) {
          if (!moves.row_pairs.empty()) residual = &moves.row_pairs.front().residual;
        }
        return Description{moves_of(moves), level_of(moves, *residual, residual == &moves.residual),
                           residual};
      },
      block.moves);
}

std::string slow_lines(const Model& model, const ResidualPlan& residual) {
  std::map<std::pair<int, std::string>, SlowTerm> by_line;
  for (const SlowTerm& slow : residual.slow_terms) {
    const int line = model.description().sites[slow.site].place.line;
    by_line.try_emplace({line, slow.cause}, SlowTerm{slow.site, slow.cause, 0}).first->second.count +=
        slow.count;
  }
  std::vector<std::pair<std::size_t, std::string>> lines;
  for (const auto& [key, slow] : by_line) {
    lines.emplace_back(slow.count, fmt::format("  line {}: {}\n", key.first, reason_of(slow)));
  }
  constexpr std::size_t max_lines = 4;
  std::ranges::stable_sort(lines, std::greater(), [](const auto& line) { return line.first; });
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), max_lines); ++i) text += lines[i].second;
  return text;
}

std::string variable_of(const std::string& name) { return name.substr(0, name.find('[')); }

std::string blocks_of(const Model& model, const Plan& plan, double total) {
  std::string text;
  for (auto first = plan.blocks.begin(); first != plan.blocks.end();) {
    const Description description = describe(*first);
    const auto last = std::find_if(first + 1, plan.blocks.end(), [&](const BlockPlan& block) {
      const Description other = describe(block);
      return variable_of(block.name) != variable_of(first->name) || other.moves != description.moves ||
             other.level != description.level;
    });
    double cost = 0;
    for (auto block = first; block != last; ++block) cost += block->cost / block->period;
    text += first->name;
    if (last - first > 1) text += fmt::format(", and {} more like it", last - first - 1);
    text += fmt::format("\n  moves: {}\n  level: {}\n", description.moves, description.level);
    if (total > 0) text += fmt::format("  cost:  about {:.0f}% of a sweep\n", 100 * cost / total);
    if (first->period > 1) text += fmt::format("  when:  one sweep in {}\n", first->period);
    text += slow_lines(model, *description.residual) + "\n";
    first = last;
  }
  return text;
}

std::string symmetries_of(const Model& model, const Plan& plan) {
  constexpr std::size_t max_shown = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(plan.symmetries.size(), max_shown); ++i) {
    const std::vector<Signed>& symmetry = plan.symmetries[i];
    std::vector<std::string> names;
    for (std::size_t j = 0; j < std::min(symmetry.size(), max_shown); ++j)
      names.push_back(name_of(model, symmetry[j]));
    if (symmetry.size() > max_shown) names.push_back(fmt::format("{} more", symmetry.size() - max_shown));
    text += fmt::format("  {}\n", fmt::join(names, " with "));
  }
  if (plan.symmetries.size() > max_shown)
    text += fmt::format("  and {} more\n", plan.symmetries.size() - max_shown);
  return text.empty() ? "" : "Sign flips that leave the density as it is:\n" + text;
}

}  // namespace

std::string name_of(const Model& model, const Signed& inputs) {
  const auto position = static_cast<std::size_t>(inputs.first);
  if (!is_frame(model.variable_at(position).constraint)) return model.entry_name(position);
  const ManifoldPart& part =
      std::ranges::upper_bound(model.manifold_parts(), position, {}, &ManifoldPart::offset)[-1];
  if (part.constraint == Constraint::UnitVector) return part.name;
  return fmt::format("{}[:,{}]", part.name, (position - part.offset) / part.rows + 1);
}

std::string explain(const Model& model, const Plan& plan, const std::string& limitation) {
  std::string text;
  if (!limitation.empty()) text += "Every move evaluates the whole density, because " + limitation + ".\n\n";
  if (plan.blocks.empty()) return text + "The model has no parameters.\n";
  text += blocks_of(model, plan, plan.sweep_cost());
  if (plan.centred) text += blocks_of(model, *plan.centred, plan.sweep_cost());
  return text + symmetries_of(model, plan);
}

}  // namespace gssm::runtime
