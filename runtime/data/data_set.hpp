#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

/// What a file gives for one name, whatever the file's format.
struct DataValue {
  std::string file;
  std::vector<std::size_t> shape;  ///< Empty for a single number.
  std::vector<double> numbers;     ///< The last index runs fastest.
  /// Why this is no rectangular array of numbers, if it is not. That is an error only once a model reads it.
  std::string defect;
  std::vector<std::size_t> missing;  ///< The positions in `numbers`, in order, that the file leaves out.
};

struct DataFile {
  std::string path;
  std::string digest;
};

/// Named arrays of numbers, not yet held against any declaration: the data, or start values.
class DataSet {
 public:
  DataSet() = default;
  /// Throws `RunError` if a file cannot be read or a name is given twice.
  explicit DataSet(const std::vector<std::string>& paths);

  /// Adds the variables of a text in Stan's JSON format. Messages call it `file`.
  void add_json(std::string_view text, const std::string& file);

  /// Null if there is no such name.
  [[nodiscard]] const DataValue* find(std::string_view name) const;
  /// The value, if it is one number that fits an int.
  [[nodiscard]] std::optional<int> integer(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] const std::vector<DataFile>& files() const { return files_; }

 private:
  void add(const std::string& name, DataValue value);

  std::map<std::string, DataValue, std::less<>> values_;
  std::vector<DataFile> files_;
};

/// The number, if it is whole and fits an int.
std::optional<int> as_integer(double number);

/// "y[2,1]" for the indices 1 and 0, and "y" for none.
std::string indexed_name(std::string_view name, const std::vector<std::size_t>& indices);

}  // namespace gssm::runtime
