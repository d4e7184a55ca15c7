#include "runtime/data/load_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <deque>
#include <filesystem>
#include <optional>
#include <utility>

#include "runtime/data/json.hpp"
#include "runtime/data/nearest_name.hpp"
#include "runtime/data/numeral.hpp"
#include "runtime/data/sizes.hpp"
#include "runtime/data/table.hpp"
#include "runtime/io/console.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

bool is_json(std::string_view text, const std::filesystem::path& path) {
  const std::size_t start = text.find_first_not_of(" \t\n");
  return text[start] == '{' || text[start] == '[' || loose_name(path.extension().string()) == "json";
}

/// An index that was saved under a name of its own is not taken for row names.
void warn_of_row_numbers(const DataValue& value, const TableLayout& layout, const std::string& variable) {
  constexpr std::size_t least_rows = 3;
  if (layout.names.empty() || value.shape.size() != 2 || value.shape[0] < least_rows) return;
  for (std::size_t row = 0; row < value.shape[0]; ++row) {
    if (value.numbers[row * value.shape[1]] != value.numbers[0] + static_cast<double>(row)) return;
  }
  warn(fmt::format("{}: warning: the column {} only counts the rows, but is read as part of '{}'", value.file,
                   in_quotes(layout.names[layout.first_column]), variable));
}

/// A table whose columns are bound by their names. The layout points into the text.
struct HeadedTable {
  std::string file;
  std::string text;
  std::optional<TableLayout> layout;
  std::vector<ColumnBinding> bindings;

  [[nodiscard]] bool has_one_row() const {
    RecordReader reader = layout->rows;
    std::size_t rows = 0;
    for (Record row; rows < 2 && reader.next(row);) rows += row.filled_width() > 0 ? 1 : 0;
    return rows == 1;
  }
};

class Loader {
 public:
  Loader(const DataSources& sources, const std::vector<DataDeclaration>& declarations)
      : sources_(sources), declarations_(declarations), options_(sources.tables) {
    for (const DataDeclaration& variable : declarations) names_.push_back(variable.name);
    for (const std::string& name : options_.coded) require_codable(name);
    // Labels that look like numbers must not become numbers now.
    for (const Coding& coding : sources.earlier_codings) {
      if (std::none_of(coding.labels.begin(), coding.labels.end(), resembles_number)) continue;
      for (const DataDeclaration& variable : declarations) {
        const bool shares_bound = !coding.bound.empty() && variable.upper == SimpleInteger{coding.bound};
        if (variable.name == coding.variables.front() || (shares_bound && !variable.extents.empty()))
          options_.coded.push_back(variable.name);
      }
    }
  }

  DataSet load() && {
    for (const Assignment& setting : sources_.settings) add_setting(setting);
    for (const Assignment& file : sources_.files) add_file(file);
    for (const DataDeclaration& variable : declarations_) {
      if (!is_set(variable.name)) bind_column(variable);
    }
    for (; !tables_.empty(); tables_.pop_front()) read_columns(tables_.front());
    assign_codes(data_, declarations_, sources_.earlier_codings);
    infer_sizes(data_, declarations_);
    return std::move(data_);
  }

 private:
  [[nodiscard]] const DataDeclaration& declared(const std::string& name, const char* flag) const {
    const auto found = std::find(names_.begin(), names_.end(), name);
    if (found != names_.end()) return declarations_[found - names_.begin()];
    throw RunError(fmt::format("error: {} names {}, which is not among the model's data{}", flag,
                               in_quotes(name), did_you_mean(name, names_)));
  }

  void require_codable(const std::string& name) const {
    const DataDeclaration& variable = declared(name, "--codes");
    if (!variable.is_integer || variable.extents.empty())
      throw RunError(fmt::format("error: --codes names '{}', which is not an array of ints", name));
  }

  [[nodiscard]] bool is_set(const std::string& name) const {
    return std::any_of(sources_.settings.begin(), sources_.settings.end(),
                       [&](const Assignment& setting) { return setting.name == name; });
  }

  void add_setting(const Assignment& setting) {
    const std::string& name = declared(setting.name, "--set").name;
    const std::string source = "--set " + name;
    const std::optional<double> number = parse_number(setting.value);
    data_.add(name, number ? DataValue{.file = source, .numbers = {*number}}
                           : parse_json_value(setting.value, source, name));
  }

  void add(const std::string& name, DataValue value) {
    if (!is_set(name)) data_.add(name, std::move(value));
  }

  void add_file(const Assignment& source) {
    const std::string& file = source.value;
    std::string text = read_text(file, sources_.encoding);
    if (text.find_first_not_of(" \t\n") == std::string::npos) throw unreadable(file, "it is empty");
    data_.add_file({file, digest(text)});
    if (!source.name.empty()) {
      const DataDeclaration& variable = declared(source.name, "--data");
      add(variable.name, is_json(text, file) ? parse_json_value(text, file, variable.name)
                                             : read_matrix(text, file, variable));
    } else if (is_json(text, file)) {
      for (auto& [name, value] : parse_json_data(text, file)) add(name, std::move(value));
    } else {
      std::set<std::string> wanted;
      for (const std::string& name : names_) wanted.insert(loose_name(name));
      tables_.push_back({file, std::move(text)});
      tables_.back().layout = find_header(tables_.back().text, file, wanted);
    }
  }

  [[nodiscard]] DataValue read_matrix(std::string_view text, const std::string& file,
                                      const DataDeclaration& variable) const {
    if (variable.extents.size() > 2) {
      throw RunError(fmt::format("{}: error: '{}' has {} dimensions, but a table has two; give it in JSON",
                                 file, variable.name, variable.extents.size()));
    }
    const TableLayout layout = find_matrix(text, file, variable, options_.has_header);
    const ColumnBinding all{&variable, layout.first_column, layout.width - layout.first_column};
    DataValue value = std::move(read_table(layout, file, {all}, options_).front());
    if (all.count > 1 && value.labels.empty()) warn_of_row_numbers(value, layout, variable.name);
    return value;
  }

  /// A column of another spelling serves only a variable that has no other source, and never one that is a
  /// single number: `N` is not the column `n`.
  void bind_column(const DataDeclaration& variable) {
    const auto is_exact = [&](const HeadedTable&, const std::string& name) { return name == variable.name; };
    if (bind_matching(variable, is_exact) || data_.find(variable.name) != nullptr) return;
    const std::string loose = loose_name(variable.name);
    bind_matching(variable, [&](const HeadedTable& table, const std::string& name) {
      return loose_name(name) == loose && std::count(names_.begin(), names_.end(), name) == 0 &&
             (!variable.extents.empty() || (table.has_one_row() && !is_spelt_by_array(loose)));
    });
  }

  [[nodiscard]] bool is_spelt_by_array(const std::string& loose) const {
    return std::any_of(declarations_.begin(), declarations_.end(), [&](const DataDeclaration& other) {
      return !other.extents.empty() && loose_name(other.name) == loose;
    });
  }

  template <class Test>
  bool bind_matching(const DataDeclaration& variable, Test matches) {
    std::string bound;
    for (HeadedTable& table : tables_) {
      for (std::size_t column = 0; column < table.layout->width; ++column) {
        const std::string& name = table.layout->names[column];
        if (!matches(table, name)) continue;
        if (!bound.empty()) {
          throw RunError(fmt::format("{}: error: '{}' is given twice, by the column {} and by {}; rename one",
                                     table.file, variable.name, in_quotes(name), bound));
        }
        bound = fmt::format("the column {} of {}", in_quotes(name), table.file);
        table.bindings.push_back({&variable, column});
      }
    }
    return !bound.empty();
  }

  void read_columns(const HeadedTable& table) {
    std::vector<std::string> spare = table.layout->names;
    for (const ColumnBinding& binding : table.bindings) {
      if (spare[binding.first].empty()) {
        throw RunError(
            fmt::format("{}: error: the column {} could be '{}' or another variable; spell it exactly",
                        table.file, in_quotes(table.layout->names[binding.first]), binding.variable->name));
      }
      spare[binding.first].clear();
    }
    data_.add_spare_names(spare);
    if (table.bindings.empty()) return warn(table.file + ": warning: no column of this table is used");
    std::vector<DataValue> values = read_table(*table.layout, table.file, table.bindings, options_);
    for (std::size_t i = 0; i < values.size(); ++i)
      add(table.bindings[i].variable->name, std::move(values[i]));
  }

  const DataSources& sources_;
  const std::vector<DataDeclaration>& declarations_;
  TableOptions options_;
  std::vector<std::string> names_;
  std::deque<HeadedTable> tables_;
  DataSet data_;
};

}  // namespace

Assignment Assignment::parse(std::string_view word) {
  const std::string_view name = word.substr(0, word.find('='));
  const bool is_name =
      !name.empty() && name.size() < word.size() &&
      std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
  if (!is_name) return {"", std::string(word)};
  return {std::string(name), std::string(word.substr(name.size() + 1))};
}

DataSet load_data(const DataSources& sources, const std::vector<DataDeclaration>& declarations) {
  return Loader(sources, declarations).load();
}

}  // namespace gssm::runtime
