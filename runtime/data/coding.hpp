#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gssm/model/data_declaration.hpp"

namespace gssm::runtime {

class DataSet;

/// The integers that stand for the labels in a table. Variables whose upper bound is the same variable share
/// one coding, as the home and the away team must.
struct Coding {
  std::vector<std::string> variables;
  std::string bound;  ///< Empty if the upper bound is not a variable.
  int first_code = 1;
  std::vector<std::string> labels;  ///< In the order of their codes.
};

/// Turns the labels in `data` into codes, in sorted order, and says so. Labels that an `earlier` coding has
/// keep their codes. Throws `RunError`.
void assign_codes(DataSet& data, const std::vector<DataDeclaration>& declarations,
                  const std::vector<Coding>& earlier);

/// A table in which no label can be taken for a formula, and the way back from it, which throws `RunError`.
std::string codes_csv(const std::vector<Coding>& codings);
std::vector<Coding> read_codes(const std::filesystem::path& path);

}  // namespace gssm::runtime
