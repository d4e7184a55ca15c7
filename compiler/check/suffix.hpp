#pragma once

// What the end of a function's name says about it.

#include <string>
#include <string_view>

namespace gssm::compiler {

enum class Suffix {
  None,
  Density,              ///< `_lpdf`, `_lpmf`
  UnnormalisedDensity,  ///< `_lupdf`, `_lupmf`
  LogCdf,               ///< `_lcdf`, `_lccdf`
  Cdf,                  ///< `_cdf`
  Rng,                  ///< `_rng`
  Lp,                   ///< `_lp`
  Jacobian,             ///< `_jacobian`
};

Suffix suffix_of(std::string_view name);

/// The name without its suffix.
std::string_view stem_of(std::string_view name);

/// `d_lpdf` for `d_lupdf`, `d_lpmf` for `d_lupmf`, and any other name as it is.
std::string normalised_name(std::string_view name);

/// Whether a call may set its first argument apart with `|`.
constexpr bool has_variate(Suffix suffix) {
  return suffix != Suffix::None && suffix != Suffix::Rng && suffix != Suffix::Lp &&
         suffix != Suffix::Jacobian;
}

}  // namespace gssm::compiler
