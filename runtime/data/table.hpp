#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gssm/model/data_declaration.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/data/table_layout.hpp"
#include "runtime/data/table_options.hpp"

namespace gssm::runtime {

/// A variable and the run of columns that hold it.
struct ColumnBinding {
  const DataDeclaration* variable;
  std::size_t first;
  std::size_t count = 1;
};

/// A value for each binding, in one pass over the rows. Other columns may hold anything. Throws `RunError`
/// for a row or a cell that is wrong, or that could be read in two ways.
std::vector<DataValue> read_table(const TableLayout& layout, const std::string& file,
                                  const std::vector<ColumnBinding>& bindings, const TableOptions& options);

}  // namespace gssm::runtime
