#include "runtime/run/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/data/nearest_name.hpp"
#include "runtime/io/split.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

constexpr const char* log_density_name = "lp__";

template <class T>
bool contains(const std::vector<T>& list, const T& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

/// The name that was declared: for a member of a tuple, the tuple's.
std::string declared_name(const Variable& variable) {
  return variable.name.substr(0, variable.name.find_first_of("[:"));
}

void require_known(const Model& model, const std::vector<std::string>& keep) {
  std::vector<std::string> known{log_density_name};
  for (const SizedVariable& variable : model.outputs()) known.push_back(declared_name(variable));
  for (const std::string& name : keep) {
    if (contains(known, name)) continue;
    const auto nearest = nearest_name(name.substr(0, name.find_first_of("[.")), known);
    throw RunError(fmt::format(
        "error: --keep names {}, which is not a parameter, transformed parameter or generated quantity; {}",
        in_quotes(name),
        nearest ? fmt::format("did you mean '{}'?", *nearest)
                : fmt::format("the model has {}", fmt::join(known, ", "))));
  }
}

}  // namespace

Columns::Columns(const Model& model, const std::vector<std::string>& keep)
    : model_(model), names_{log_density_name} {
  require_known(model, keep);
  for (const SizedVariable& variable : model.outputs()) {
    if (!keep.empty() && !contains(keep, declared_name(variable))) continue;
    variables_.push_back(&variable);
    for (const std::size_t position : positions_in_order(variable, Fastest::FirstIndex)) {
      positions_.push_back(variable.offset + position);
      names_.push_back(variable.entry_name(position));
    }
  }
}

void Columns::pick(double log_density, std::span<const double> draw, std::span<double> row) const {
  row[0] = log_density;
  for (std::size_t i = 0; i < positions_.size(); ++i) row[i + 1] = draw[positions_[i]];
}

DrawStructure Columns::structure(const std::vector<SignSymmetry>& symmetries) const {
  DrawStructure structure;
  std::vector<bool> is_kept(model_.draw_size());
  for (const std::size_t position : positions_) is_kept[position] = true;
  for (const SizedVariable* variable : variables_) {
    if (variable->role != Role::Parameter || !is_manifold(variable->constraint) || variable->size == 0)
      continue;
    // The summary finds a manifold's entries by indices that follow its name.
    if (variable->name.find('[') != std::string::npos) continue;
    const auto first = variable->extents.begin();
    structure.manifolds.push_back({variable->name,
                                   variable->constraint,
                                   {first, first + variable->array_rank},
                                   variable->rows(),
                                   variable->cols()});
  }
  for (const SignSymmetry& symmetry : symmetries) {
    std::vector<std::string> names;
    for (const std::size_t position : symmetry.positions) {
      const std::optional<std::size_t> entry = model_.draw_position(position);
      if (entry && is_kept[*entry]) names.push_back(model_.entry_name(position));
    }
    if (!names.empty()) structure.sign_symmetries.push_back(std::move(names));
  }
  return structure;
}

std::string dotted_name(std::string_view bracketed) {
  std::string name(bracketed);
  std::erase(name, ']');
  std::replace(name.begin(), name.end(), '[', '.');
  std::replace(name.begin(), name.end(), ',', '.');
  return name;
}

std::string bracketed_name(std::string_view dotted) {
  if (dotted.find(':') != std::string_view::npos) {
    std::string name;
    for (const std::string_view part : split(dotted, ':')) name += bracketed_name(part) + ':';
    name.pop_back();
    return name;
  }
  std::string name(dotted);
  const std::size_t dot = name.find('.', name.find_last_not_of("0123456789."));
  if (dot == std::string::npos || name.ends_with('.')) return name;
  name[dot] = '[';
  std::replace(name.begin() + static_cast<std::ptrdiff_t>(dot), name.end(), '.', ',');
  return name + ']';
}

}  // namespace gssm::runtime
