#include "compiler/check/signature_table.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "compiler/check/errors.hpp"
#include "compiler/syntax/parse.hpp"

namespace gssm {
extern const std::string_view library_text;
}

namespace gssm::compiler {
namespace {

/// The word before the parenthesis of the formals, on a row's first line.
std::string_view name_in(std::string_view line) {
  if (line.starts_with("tuple(")) line.remove_prefix(line.find(") "));
  const std::string_view head = line.substr(0, line.find('('));
  return head.substr(head.rfind(' ') + 1);
}

Signature parse_signature(Span row) {
  try {
    return {parse_library_prototype({row.source, row.begin, row.source->text.find_first_of("{;", row.begin)}),
            row};
  } catch (const CompileError& error) {
    throw errors::library_fault(error.what());
  }
}

}  // namespace

SignatureTable::SignatureTable(Source library) : library_(std::move(library)) {
  scan();
  by_name_.reserve(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) by_name_[rows_[i].name].rows.push_back(i);
}

void SignatureTable::scan() {
  const std::string_view text = library_.text;
  std::string_view section;
  std::size_t comment_begin = 0;  // Where the unbroken `///` lines above this one start.
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    const std::string_view line = text.substr(begin, end - begin);
    if (line.starts_with("///")) continue;
    if (line.starts_with("//! ")) {
      section = line.substr(4);
    } else if (!line.empty() && std::isalpha(static_cast<unsigned char>(line[0])) != 0) {
      rows_.push_back({name_in(line),
                       section,
                       text.substr(comment_begin, begin - comment_begin),
                       {&library_, begin, end}});
    } else if (!rows_.empty() && (line.starts_with(' ') || line.starts_with('}'))) {
      rows_.back().text.end = end;
    }
    comment_begin = end + 1;
  }
}

const std::vector<Signature>& SignatureTable::overloads(std::string_view name) const {
  static const std::vector<Signature> none;
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return none;
  Overloads& entry = found->second;
  std::call_once(entry.is_parsed, [&] {
    for (const std::size_t row : entry.rows) entry.signatures.push_back(parse_signature(rows_[row].text));
  });
  return entry.signatures;
}

const SignatureTable& standard_library() {
  static const SignatureTable table(Source{"library", std::string(library_text)});
  return table;
}

}  // namespace gssm::compiler
