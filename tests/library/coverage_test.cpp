#include <gtest/gtest.h>

#include <set>
#include <string>
#include <utility>

#include "compiler/check/check.hpp"
#include "compiler/check/signature_table.hpp"
#include "compiler/check/suffix.hpp"
#include "compiler/syntax/parse.hpp"
#include "tests/library/tables.hpp"

namespace gssm::testing_library {
namespace {

using compiler::SignatureTable;

/// Whether a checked function came from this row. Only rows without formals need their name to tell.
bool is_instance(const compiler::typed::Function& function, const SignatureTable::Row& row) {
  if (!function.is_library || function.name != row.name) return false;
  if (function.formals.empty()) {
    const std::size_t open = row.text.source->text.find('(', row.text.begin);
    return row.text.source->text[open + 1] == ')';
  }
  const std::size_t place = function.formals.front()->span.begin;
  return place >= row.text.begin && place < row.text.end;
}

TEST(LibraryTables, ReachEveryPublicRow) {
  const auto& rows = compiler::standard_library().rows();
  std::set<const SignatureTable::Row*> reached;
  for (const auto& [file, make_model] : {std::pair{"scalars.txt", &values_model},
                                         {"containers.txt", &values_model},
                                         {"matrices.txt", &values_model},
                                         {"transforms.txt", &values_model},
                                         {"densities.txt", &values_model},
                                         {"tails.txt", &values_model},
                                         {"draws.txt", &draws_model},
                                         {"unnormalised.txt", &unnormalised_model}}) {
    for (const Section& section : read_table(file)) {
      const compiler::Source source{section.name, make_model(section)};
      const compiler::typed::Program program = compiler::check(compiler::parse(source));
      for (const auto& function : program.functions) {
        for (const auto& row : rows) {
          if (is_instance(function, row)) reached.insert(&row);
        }
      }
    }
  }
  for (const auto& row : rows) {
    EXPECT_TRUE(!row.is_public() || reached.contains(&row))
        << "no table reaches " << row.text.source->text.substr(row.text.begin, row.text.end - row.text.begin);
  }
}

// A row that only another row calls has had no check of its own.
TEST(LibraryTables, CallEveryDistributionFunctionByName) {
  const auto text_of = [](const char* file) {
    std::string text;
    for (const Section& section : read_table(file)) {
      for (const Row& row : section.rows) text += " " + row[0] + " " + row[1];
    }
    return text;
  };
  const std::string densities = text_of("densities.txt");
  const std::string tails = text_of("tails.txt");
  const std::string draws = text_of("draws.txt");
  for (const auto& row : compiler::standard_library().rows()) {
    const compiler::Suffix suffix = compiler::suffix_of(row.name);
    if (!row.is_public() || !(compiler::has_variate(suffix) || suffix == compiler::Suffix::Rng)) continue;
    const std::string& text = suffix == compiler::Suffix::Density ? densities
                              : suffix == compiler::Suffix::Rng   ? draws
                                                                  : tails;
    const std::string call = std::string(row.name) + "(";
    std::size_t at = text.find(call);
    while (at != std::string::npos && text[at - 1] == '_') at = text.find(call, at + 1);
    EXPECT_NE(at, std::string::npos) << "no table calls " << row.name;
  }
}

}  // namespace
}  // namespace gssm::testing_library
