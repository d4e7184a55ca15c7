#include "tests/library/tables.hpp"

#include <functional>
#include <sstream>

#include "runtime/io/split.hpp"
#include "runtime/io/text_file.hpp"

namespace gssm::testing_library {
namespace {

std::string read(const std::string& file) {
  return runtime::read_text(GSSM_SOURCE_DIR "/tests/library/" + file);
}

Row fields_of(std::string_view line) {
  Row row;
  for (std::string_view field : runtime::split(line, ';')) {
    if (field.starts_with(' ')) field.remove_prefix(1);
    if (field.ends_with(' ')) field.remove_suffix(1);
    row.emplace_back(field);
  }
  return row;
}

using Statement = std::function<std::string(const Row& row, const std::string& index)>;

std::string model(const std::string& block, const Section& section, const Statement& statement) {
  std::string text =
      "data {\n  int which;\n}\n" + operands() + "parameters {\n  real one;\n}\n" + block + " {\n";
  for (std::size_t i = 0; i < section.rows.size(); ++i)
    text += "  " + statement(section.rows[i], std::to_string(i)) + ";\n";
  return text + "}\n";
}

}  // namespace

std::vector<Section> read_table(const std::string& file) {
  const std::string text = read(file);
  std::vector<Section> sections;
  for (const std::string_view line : runtime::split(text, '\n')) {
    if (line.empty() || line.starts_with('#')) continue;
    if (line.starts_with('[')) {
      sections.push_back({std::string(line.substr(1, line.size() - 2)), {}});
    } else {
      sections.at(sections.size() - 1).rows.push_back(fields_of(line));
    }
  }
  return sections;
}

std::vector<double> numbers_in(const std::string& field) {
  std::istringstream words(field);
  std::vector<double> numbers;
  for (std::string word; words >> word;) numbers.push_back(std::stod(word));
  return numbers;
}

std::string operands() { return read("operands.gssm"); }

std::string values_model(const Section& section) {
  const char* block = section.name == "jacobians" ? "transformed parameters" : "generated quantities";
  return model(block, section, [](const Row& row, const std::string& i) {
    return row.at(0) + " row_" + i + " = " + row.at(1);
  });
}

std::string draws_model(const Section& section) {
  return read("statistics.gssm") +
         model("generated quantities", section,
               [](const Row& row, const std::string& i) { return "real row_" + i + " = " + row.at(0); });
}

std::string failures_model(const Section& section) {
  return model("generated quantities", section, [](const Row& row, const std::string& i) {
    return "if (which == " + i + ") print(" + row.at(1) + ")";
  });
}

std::string unnormalised_model(const Section& section) {
  return model("model", section, [](const Row& row, const std::string& i) {
    return "if (which == " + i + ") one * " + row.at(0) + " ~ " + row.at(1) + "(" + row.at(2) + ")";
  });
}

}  // namespace gssm::testing_library
