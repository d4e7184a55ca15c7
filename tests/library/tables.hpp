#pragma once

// The tables of this folder, and the models made from them. A table has lines of fields between " ; ", under
// headings such as "[scalars]". Each section becomes one model, since a model takes a second or two to
// compile.

#include <ostream>
#include <string>
#include <vector>

namespace gssm::testing_library {

using Row = std::vector<std::string>;

struct Section {
  std::string name;
  std::vector<Row> rows;
};

inline void PrintTo(const Section& section, std::ostream* out) { *out << section.name; }

std::vector<Section> read_table(const std::string& file);
std::vector<double> numbers_in(const std::string& field);

/// The transformed data that every model starts with.
std::string operands();

/// A generated quantity for each row of "type ; expression ; entries". In the section "jacobians" they are
/// transformed parameters.
std::string values_model(const Section& section);
/// A real generated quantity for each row of "expression ; points ; probabilities".
std::string draws_model(const Section& section);
/// Generated quantities that evaluate row `which`, from 0, of "outcome ; expression ; message".
std::string failures_model(const Section& section);
/// The density of row `which` of "variate ; distribution ; arguments ; value", when its one parameter is 1.
std::string unnormalised_model(const Section& section);

}  // namespace gssm::testing_library
