#include "compiler/check/reference.hpp"

#include <map>

#include "compiler/check/signature_table.hpp"
#include "compiler/source/wording.hpp"
#include "compiler/syntax/print.hpp"

namespace gssm::compiler {
namespace {

constexpr std::string_view introduction = R"(# Functions

This page is generated from the library's text in `compiler/library`, by `GSSM_UPDATE_DOCS=1 build/tests/check_test`.
The functions that take a function are in [The language](language.md#functions-that-take-a-function).

A function of scalars also applies entry by entry to vectors, matrices and arrays. A distribution's functions also take
vectors or arrays for their scalar arguments, and arrays for the others: log densities are then summed, a `_cdf` is
multiplied, and an `_rng` gives an array.

A capitalised type stands for one of several, the same throughout a signature. A digit after it makes a separate choice.

| Type | Stands for |
|---|---|
| `Any` | any type |
)";

/// Rows that share their documentation.
struct Entry {
  std::string_view section;
  std::string_view documentation;
  std::string signatures;
};

std::vector<Entry> public_entries(const SignatureTable& table) {
  std::vector<Entry> entries;
  std::map<std::string_view, std::size_t> overloads_seen;
  for (const SignatureTable::Row& row : table.rows()) {
    if (!row.is_public()) continue;
    if (entries.empty() || !row.documentation.empty() || row.section != entries.back().section) {
      entries.push_back({row.section, row.documentation});
    }
    entries.back().signatures +=
        print(table.overloads(row.name)[overloads_seen[row.name]++].prototype) + "\n";
  }
  return entries;
}

std::string without_marks(std::string_view comment) {
  std::string text;
  while (!comment.empty()) {
    comment.remove_prefix(comment.starts_with("/// ") ? 4 : 3);
    const std::size_t length = comment.find('\n') + 1;
    text += comment.substr(0, length);
    comment.remove_prefix(length);
  }
  return text;
}

}  // namespace

std::string function_reference() {
  std::string page(introduction);
  for (const char* variable : {"Num", "Vec", "Seq", "Dense", "Ints", "Reals"}) {
    const auto code = [](typed::Type type) { return "`" + to_string(type) + "`"; };
    page += std::string("| `") + variable + "` | " + join(range_of(variable), code) + " |\n";
  }
  std::string_view section;
  for (const Entry& entry : public_entries(standard_library())) {
    if (entry.section != section) page.append("\n## ").append(entry.section).append("\n");
    section = entry.section;
    page += "\n```stan\n" + entry.signatures + "```\n";
    if (!entry.documentation.empty()) page += "\n" + without_marks(entry.documentation);
  }
  return page;
}

}  // namespace gssm::compiler
