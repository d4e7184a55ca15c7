#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gssm/model/data_declaration.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/data/table_options.hpp"

namespace gssm::runtime {

/// "K=3" or "Y=file.csv".
struct Assignment {
  std::string name;  ///< Empty if the word does not start with a name and '='.
  std::string value;

  static Assignment parse(std::string_view word);
};

/// Where a model's data come from.
struct DataSources {
  std::vector<Assignment> files;     ///< With a name, the whole file is that variable.
  std::vector<Assignment> settings;  ///< Values in JSON, which replace those of the files.
  std::string encoding;              ///< As for `read_text`.
  TableOptions tables;
  std::vector<Coding> earlier_codings;

  [[nodiscard]] bool is_empty() const { return files.empty() && settings.empty(); }
};

/// Reads JSON files and tables, codes their labels, and infers the sizes that they leave out. Notes and
/// warnings go to standard error. Throws `RunError`.
DataSet load_data(const DataSources& sources, const std::vector<DataDeclaration>& declarations);

}  // namespace gssm::runtime
