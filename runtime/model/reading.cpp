#include "runtime/model/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/model/constraints.hpp"
#include "runtime/model/message.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

using Shape = std::vector<std::size_t>;

std::string absence(const DataSet& source, const Variable& variable, const ModelDescription& description) {
  if (source.files().empty()) {
    return error_at(variable.place,
                    fmt::format("there is no value for '{}'; give the data with --data FILE", variable.name));
  }
  std::vector<std::string> declared;
  for (const Variable& other : description.variables) {
    if (other.role == Role::Data || other.role == Role::MissingData) declared.push_back(other.name);
  }
  const std::string text =
      fmt::format("there is no value for '{}'{}", variable.name, source.slip_hint(variable.name, declared));
  return error_in_file(source.file_list(), text, variable);
}

/// R writes a number as an array of one, or the reverse, and an empty matrix as an empty array.
bool fits(const DataValue& value, const Shape& declared, std::size_t size) {
  return size <= 1 ? value.numbers.size() == size : value.shape == declared;
}

std::string describe(const Shape& shape) {
  if (shape.empty()) return "a single number";
  return fmt::format("{} {}", shape.size() == 1 ? "an array of length" : "an array of size",
                     fmt::join(shape, " x "));
}

std::string misfit(const std::string& name, const Shape& found, const Shape& declared) {
  std::string text =
      fmt::format("'{}' is {}, but the model needs {}", name, describe(found), describe(declared));
  if (Shape swapped = found; swapped.size() >= 2) {
    std::swap(swapped.back(), swapped[swapped.size() - 2]);
    if (swapped == declared) text += "; it would fit if transposed, since a matrix is an array of its rows";
  }
  return text;
}

std::optional<std::string> check_entries(const SizedVariable& variable, std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (variable.element == Element::Int && !as_integer(values[i])) {
      return fmt::format("{} is {}, but the model needs an integer{}", variable.entry_name(i), values[i],
                         values[i] == std::trunc(values[i]) ? " from -2147483648 to 2147483647" : "");
    }
    if (variable.role == Role::Parameter && !std::isfinite(values[i])) {
      return fmt::format("{} is {}, but a start value must be finite", variable.entry_name(i), values[i]);
    }
  }
  return std::nullopt;
}

std::optional<std::string> enforce_each(const SizedVariable& variable, std::span<double> values,
                                        bool has_gaps) {
  if (variable.constraint == Constraint::None) return std::nullopt;
  for (std::size_t start = 0; start < values.size(); start += variable.element_size()) {
    if (variable.unread.contains(start)) continue;
    if (has_gaps && std::binary_search(variable.missing.begin(), variable.missing.end(), start)) continue;
    if (const auto complaint =
            enforce(variable.constraint, &values[start], variable.rows(), variable.cols())) {
      return variable.element_name(start) + ' ' + *complaint;
    }
  }
  return std::nullopt;
}

std::optional<std::string> copy_checked(const DataValue& value, const SizedVariable& variable,
                                        std::span<double> values) {
  if (!value.defect.empty()) return value.defect;
  const Shape declared(variable.extents.begin(), variable.extents.end());
  if (!fits(value, declared, variable.size)) return misfit(variable.name, value.shape, declared);
  const std::vector<std::size_t> positions = positions_in_order(variable, Fastest::LastIndex);
  for (std::size_t i = 0; i < positions.size(); ++i) values[positions[i]] = value.numbers[i];
  if (!value.missing.empty() && variable.role != Role::MissingData) {
    return fmt::format(
        "{} is missing, but the model needs a number{}",
        variable.entry_name(positions[value.missing.front()]),
        variable.role == Role::Data ? "; to have it sampled, write 'missing' before its type" : "");
  }
  for (const std::size_t i : value.missing) values[positions[i]] = 0;
  for (const auto& [start, stand_in] : variable.unread)
    std::fill_n(&values[start], variable.unit_size(), stand_in);
  if (auto complaint = check_entries(variable, values)) return complaint;
  return enforce_each(variable, values, !value.missing.empty());
}

}  // namespace

std::vector<std::size_t> find_missing_units(const DataSet& source, const SizedVariable& variable) {
  const DataValue* value = source.find(variable.name);
  // Reading reports a value that is absent or has the wrong shape.
  if (value == nullptr || !value->defect.empty()) return {};
  if (!fits(*value, {variable.extents.begin(), variable.extents.end()}, variable.size)) return {};

  const std::vector<std::size_t> positions = positions_in_order(variable, Fastest::LastIndex);
  std::map<std::size_t, std::size_t> counts;
  for (const std::size_t i : value->missing) ++counts[positions[i] - positions[i] % variable.unit_size()];
  std::vector<std::size_t> units;
  for (const auto& [start, count] : counts) {
    if (count < variable.unit_size()) {
      const std::string text =
          " is missing in part, but a constrained vector or matrix is given or missing as a whole";
      throw RunError(error_in_file(value->file, variable.element_name(start) + text, variable));
    }
    if (!variable.unread.contains(start)) units.push_back(start);
  }
  return units;
}

void read_variable(const DataSet& source, const SizedVariable& variable, const ModelDescription& description,
                   std::span<double> values) {
  const DataValue* value = source.find(variable.name);
  if (value == nullptr) {
    if (variable.size > 0) throw RunError(absence(source, variable, description));
  } else if (const auto complaint = copy_checked(*value, variable, values)) {
    throw RunError(error_in_file(value->file, *complaint, variable));
  }
}

}  // namespace gssm::runtime
