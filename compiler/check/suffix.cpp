#include "compiler/check/suffix.hpp"

namespace gssm::compiler {

Suffix suffix_of(std::string_view name) {
  if (name.ends_with("_lpdf") || name.ends_with("_lpmf")) return Suffix::Density;
  if (name.ends_with("_lupdf") || name.ends_with("_lupmf")) return Suffix::UnnormalisedDensity;
  if (name.ends_with("_lcdf") || name.ends_with("_lccdf")) return Suffix::LogCdf;
  if (name.ends_with("_cdf")) return Suffix::Cdf;
  if (name.ends_with("_rng")) return Suffix::Rng;
  if (name.ends_with("_jacobian")) return Suffix::Jacobian;
  return name.ends_with("_lp") ? Suffix::Lp : Suffix::None;
}

std::string_view stem_of(std::string_view name) {
  return suffix_of(name) == Suffix::None ? name : name.substr(0, name.rfind('_'));
}

std::string normalised_name(std::string_view name) {
  if (suffix_of(name) != Suffix::UnnormalisedDensity) return std::string(name);
  return std::string(stem_of(name)) + (name.ends_with("df") ? "_lpdf" : "_lpmf");
}

}  // namespace gssm::compiler
