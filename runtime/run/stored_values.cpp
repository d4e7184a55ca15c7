#include "runtime/run/stored_values.hpp"

#include <fmt/format.h>

#include <string_view>
#include <unordered_map>

#include "runtime/io/console.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/model/message.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/run_parts.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

using ColumnsByName = std::unordered_map<std::string_view, std::size_t>;

std::unordered_map<std::string_view, ColumnsByName> by_variable(const std::vector<std::string>& columns) {
  std::unordered_map<std::string_view, ColumnsByName> variables;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string_view column = columns[i];
    variables[column.substr(0, column.find('['))].emplace(column, i);
  }
  return variables;
}

RunError misfit(const SizedVariable& variable, std::string_view last_column, const std::string& file) {
  const std::string text =
      fmt::format("'{}' ends at {} in these draws, but at {} with this model and these data", variable.name,
                  last_column, variable.entry_name(variable.size - 1));
  return RunError(error_in_file(file, text, variable));
}

}  // namespace

StoredValues::StoredValues(const Model& model, const std::vector<std::string>& columns,
                           const std::string& file) {
  auto variables = by_variable(columns);
  for (const SizedVariable& variable : model.outputs()) {
    const ColumnsByName& stored = variables[variable.name];
    if (variable.size == 0 || (variable.role != Role::Parameter && variable.state_size == 0)) continue;
    if (stored.empty()) {
      absent_.push_back(variable.name);
      continue;
    }
    Found found{&variable, positions_in_order(variable, Fastest::LastIndex)};
    for (const std::size_t position : found.positions) {
      if (const auto column = stored.find(variable.entry_name(position)); column != stored.end())
        found.columns.push_back(column->second);
    }
    if (found.columns.size() != variable.size || stored.size() != variable.size) {
      std::size_t last = 0;
      for (const auto& column : stored) last = std::max(last, column.second);
      throw misfit(variable, columns[last], file);
    }
    values_.add(variable.name, {.file = file,
                                .shape = {variable.extents.begin(), variable.extents.end()},
                                .numbers = std::vector<double>(variable.size)});
    found_.push_back(std::move(found));
  }
}

const DataSet& StoredValues::values_in(std::span<const double> row) {
  for (const Found& found : found_) {
    std::vector<double>& numbers = values_.at(found.variable->name).numbers;
    for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = row[found.columns[i]];
  }
  return values_;
}

void StoredValues::copy_parameters(std::span<const double> row, std::span<double> draw) const {
  for (const Found& found : found_) {
    if (found.variable->role != Role::Parameter) continue;
    for (std::size_t i = 0; i < found.columns.size(); ++i)
      draw[found.variable->offset + found.positions[i]] = row[found.columns[i]];
  }
}

std::vector<DataSet> last_draws(const Model& model, const std::filesystem::path& folder) {
  std::vector<DataSet> starts;
  for (const StoredChain& chain : stored_chains(find_parts(folder).draws)) {
    DrawsFile file(chain.path);
    StoredValues stored(model, file.names(), chain.path.string());
    std::vector<double> row(file.names().size());
    file.skip(chain.draws - 1);
    file.read_draw(row);
    starts.push_back(stored.values_in(row));
    starts.back().add_file({chain.path.string(), digest(file.last_line())});
    if (starts.size() > 1 || stored.absent().empty()) continue;
    if (starts.back().names().empty())
      throw RunError(
          fmt::format("{}: error: these draws have none of the model's parameters", folder.string()));
    warn(fmt::format("{}: warning: these draws lack {}, so the start there is random", folder.string(),
                     fmt::join(stored.absent(), ", ")));
  }
  return starts;
}

}  // namespace gssm::runtime
