#pragma once

// What the compiler can tell about a model's data before it has seen any: enough to read tables, and to infer
// the sizes that the data leave out.

#include <optional>
#include <string>
#include <vector>

namespace gssm {

/// A size or a bound of the form `N`, `N - 1` or `3`.
struct SimpleInteger {
  std::string variable;  ///< A single int among the data. Empty if there is only the constant.
  long constant = 0;

  bool operator==(const SimpleInteger&) const = default;
};

/// A size or a bound of any other form is absent here.
struct DataDeclaration {
  std::string name;
  bool is_integer = false;
  bool may_be_missing = false;
  std::vector<std::optional<SimpleInteger>> extents;  ///< Outermost first.
  std::optional<SimpleInteger> lower;
  std::optional<SimpleInteger> upper;
};

}  // namespace gssm
