#include "runtime/data/data_set.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <utility>

#include "runtime/data/json.hpp"
#include "runtime/data/nearest_name.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {

void DataSet::add_json(std::string_view text, const std::string& file) {
  for (auto& [name, value] : parse_json_data(text, file)) add(name, std::move(value));
  files_.push_back({file, digest(text)});
}

void DataSet::add(const std::string& name, DataValue value) {
  if (const DataValue* earlier = find(name)) {
    throw RunError(fmt::format("{}: error: {} is given twice{}", value.file, in_quotes(name),
                               earlier->file == value.file ? "" : ", here and in " + earlier->file));
  }
  values_.emplace(name, std::move(value));
}

void DataSet::add_spare_names(const std::vector<std::string>& names) {
  spare_names_.insert(spare_names_.end(), names.begin(), names.end());
}

const DataValue* DataSet::find(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? nullptr : &found->second;
}

std::optional<int> DataSet::integer(std::string_view name) const {
  const DataValue* value = find(name);
  if (value == nullptr || !value->defect.empty() || value->numbers.size() != 1) return std::nullopt;
  return as_integer(value->numbers.front());
}

std::vector<std::string> DataSet::names() const {
  std::vector<std::string> names;
  names.reserve(values_.size());
  for (const auto& entry : values_) names.push_back(entry.first);
  return names;
}

std::string DataSet::file_list() const {
  std::string list;
  for (const DataFile& file : files_) list += (list.empty() ? "" : ", ") + file.path;
  return list;
}

std::string DataSet::slip_hint(std::string_view name, const std::vector<std::string>& declared) const {
  std::vector<std::string> unused = names();
  unused.insert(unused.end(), spare_names_.begin(), spare_names_.end());
  for (const std::string& used : declared) std::erase(unused, used);
  const std::optional<std::string> nearest = nearest_name(name, unused);
  return nearest ? fmt::format("; is {} meant to be it?", in_quotes(*nearest)) : "";
}

std::optional<int> as_integer(double number) {
  const bool fits = number >= std::numeric_limits<int>::min() && number <= std::numeric_limits<int>::max();
  if (!fits || number != std::trunc(number)) return std::nullopt;
  return static_cast<int>(number);
}

std::string indexed_name(std::string_view name, const std::vector<std::size_t>& indices) {
  std::string text;
  auto index = indices.begin();
  // A member of an array of tuples has empty brackets where the first indices go: "t[,]:2".
  for (const char c : name) {
    text += c;
    if ((c == '[' || c == ',') && index != indices.end()) text += std::to_string(*index++ + 1);
  }
  if (index == indices.end()) return text;
  for (char mark = '['; index != indices.end(); mark = ',') text += mark + std::to_string(*index++ + 1);
  text += ']';
  return text;
}

}  // namespace gssm::runtime
