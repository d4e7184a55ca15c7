#include <gtest/gtest.h>

#include <set>
#include <string>
#include <utility>

#include "compiler/check/check.hpp"
#include "compiler/check/signature_table.hpp"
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
  for (const auto& [file, make_model] : {std::pair{"functions.txt", &values_model},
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

}  // namespace
}  // namespace gssm::testing_library
