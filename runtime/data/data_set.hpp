#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/data/coding.hpp"

namespace gssm::runtime {

/// What a file gives for one name, whatever the file's format.
struct DataValue {
  std::string file;
  std::vector<std::size_t> shape;  ///< Empty for a single number.
  std::vector<double> numbers;     ///< The last index runs fastest.
  /// Why this is no rectangular array of numbers, if it is not. That is an error only once a model reads it.
  std::string defect;
  std::vector<std::size_t> missing;  ///< The positions in `numbers`, in order, that the file leaves out.
  /// Until they are given codes, the labels of a table, among which `numbers` holds positions.
  std::vector<std::string> labels;
};

struct DataFile {
  std::string path;
  std::string digest;
};

/// Named arrays of numbers, not yet held against any declaration: the data, or start values.
class DataSet {
 public:
  /// Adds the variables of a text in Stan's JSON format. Messages call it `file`.
  void add_json(std::string_view text, const std::string& file);
  /// Throws `RunError` if the name is given twice.
  void add(const std::string& name, DataValue value);
  void add_file(DataFile file) { files_.push_back(std::move(file)); }
  void add_coding(Coding coding) { codings_.push_back(std::move(coding)); }
  /// Names that a file has but that were not read, for the sake of hints.
  void add_spare_names(const std::vector<std::string>& names);

  [[nodiscard]] DataValue& at(const std::string& name) { return values_.at(name); }
  /// Null if there is no such name.
  [[nodiscard]] const DataValue* find(std::string_view name) const;
  /// The value, if it is one number that fits an int.
  [[nodiscard]] std::optional<int> integer(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] const std::vector<DataFile>& files() const { return files_; }
  [[nodiscard]] const std::vector<Coding>& codings() const { return codings_; }

  /// "a.json, b.csv".
  [[nodiscard]] std::string file_list() const;
  /// The end of a message about an absent name, if the files have one like it that is not `declared`.
  [[nodiscard]] std::string slip_hint(std::string_view name, const std::vector<std::string>& declared) const;

 private:
  std::map<std::string, DataValue, std::less<>> values_;
  std::vector<DataFile> files_;
  std::vector<Coding> codings_;
  std::vector<std::string> spare_names_;
};

/// The number, if it is whole and fits an int.
std::optional<int> as_integer(double number);

/// "y[2,1]" for the indices 1 and 0, and "y" for none.
std::string indexed_name(std::string_view name, const std::vector<std::size_t>& indices);

}  // namespace gssm::runtime
