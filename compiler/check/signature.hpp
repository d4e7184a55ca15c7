#pragma once

// Signatures, and which of them a call reaches.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/check/types.hpp"
#include "compiler/syntax/syntax_tree.hpp"

namespace gssm::compiler {

/// The type for which each type variable stands.
using Bindings = std::map<std::string_view, typed::Type>;

/// The types that a type variable ranges over. `Any` has no end, so this gives none for it.
std::vector<typed::Type> range_of(std::string_view variable);

/// The type that is written. Empty if it has a type variable that is not bound.
std::optional<typed::Type> resolve(const syntax::UnsizedType& type, const Bindings& bindings);

/// A row of the library or a user's function.
struct Signature {
  syntax::Prototype prototype;
  Span row;                                  ///< A library function's whole text.
  typed::Function* user_function = nullptr;  ///< Null for the library.
};

/// How a signature's calls may spread over containers. Users' functions never do.
typed::Mapping mapping_of(const Signature& signature);

/// A way for a call to reach a signature.
struct Match {
  const Signature* signature = nullptr;
  Bindings bindings;
  typed::Mapping mapping = typed::Mapping::None;
  typed::Type result;  ///< Of the whole call, mapping included.
  int promotions = 0;
};

/// The best match: fewest promotions, then unmapped, then concrete, then first. There are none if nothing
/// fits, and more than one only if users' functions tie.
std::vector<Match> best_matches(const std::vector<const Signature*>& candidates,
                                const std::vector<typed::Type>& arguments);

/// "real dot_self(Vec x), where Vec is vector or row_vector".
std::string describe(const Signature& signature);

}  // namespace gssm::compiler
