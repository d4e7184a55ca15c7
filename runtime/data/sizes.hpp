#pragma once

#include <vector>

#include "gssm/model/data_declaration.hpp"
#include "runtime/data/data_set.hpp"

namespace gssm::runtime {

/// Gives each size that the data leave out the value that the first variable it sizes implies, and says so. A
/// bound on codes is the number of labels. An absent variable implies nothing, not even zero. Whether the
/// other variables agree is found when the model reads them.
void infer_sizes(DataSet& data, const std::vector<DataDeclaration>& declarations);

}  // namespace gssm::runtime
