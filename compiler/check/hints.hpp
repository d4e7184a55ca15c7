#pragma once

// What a user might do about a type error. A hint is empty when there is nothing useful to say.

#include <string>
#include <string_view>
#include <vector>

#include "compiler/check/signature.hpp"

namespace gssm::compiler {

std::string conversion_hint(typed::Type from, typed::Type to);

std::string operator_hint(std::string_view op, typed::Type left, typed::Type right);

/// For a call that fits none of the candidates.
std::string overload_hint(const std::vector<typed::Type>& arguments,
                          const std::vector<const Signature*>& candidates);

/// The first few signatures, each on a new line.
std::string listing(const std::vector<const Signature*>& signatures);

/// Two kinds of Stan's functions that the library lacks.
bool takes_a_function(std::string_view name);
bool needs_complex_numbers(std::string_view name);

}  // namespace gssm::compiler
