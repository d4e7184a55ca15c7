#pragma once

#include <mutex>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compiler/check/signature.hpp"

namespace gssm::compiler {

/// The library's functions. Making the table only finds where rows start and end; a row's signature is parsed
/// when its name is first looked up. Several threads may share a table.
class SignatureTable {
 public:
  struct Row {
    std::string_view name;
    std::string_view section;        ///< The last `//!` line above it.
    std::string_view documentation;  ///< The `///` lines directly above it, marks included.
    Span text;

    [[nodiscard]] bool is_public() const { return !name.starts_with('_'); }
  };

  explicit SignatureTable(Source library);

  /// In the order of the text.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

  /// The signatures of the rows with this name, in the order of the text.
  [[nodiscard]] const std::vector<Signature>& overloads(std::string_view name) const;

 private:
  struct Overloads {
    std::vector<std::size_t> rows;
    std::once_flag is_parsed;
    std::vector<Signature> signatures;
  };

  void scan();

  Source library_;
  std::vector<Row> rows_;
  mutable std::unordered_map<std::string_view, Overloads> by_name_;
};

/// The table of compiler/library.
const SignatureTable& standard_library();

}  // namespace gssm::compiler
