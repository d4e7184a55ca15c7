#include "runtime/toolchain/target.hpp"

#include <algorithm>

namespace gssm::runtime {
namespace {

struct Feature {
  std::string name;
  std::string macro;
  bool is_here;
};

/// Those that compilers use unasked in numerical code. They can be asked about only by literal name.
std::vector<Feature> known_features() {
#if defined(__x86_64__)
#define GSSM_FEATURE(name, macro) \
  Feature { name, #macro, static_cast<bool>(__builtin_cpu_supports(name)) }
  return {GSSM_FEATURE("sse3", __SSE3__),
          GSSM_FEATURE("ssse3", __SSSE3__),
          GSSM_FEATURE("sse4.1", __SSE4_1__),
          GSSM_FEATURE("sse4.2", __SSE4_2__),
          GSSM_FEATURE("sse4a", __SSE4A__),
          GSSM_FEATURE("popcnt", __POPCNT__),
          GSSM_FEATURE("avx", __AVX__),
          GSSM_FEATURE("avx2", __AVX2__),
          GSSM_FEATURE("bmi", __BMI__),
          GSSM_FEATURE("bmi2", __BMI2__),
          GSSM_FEATURE("fma", __FMA__),
          GSSM_FEATURE("fma4", __FMA4__),
          GSSM_FEATURE("xop", __XOP__),
          GSSM_FEATURE("gfni", __GFNI__),
          GSSM_FEATURE("avx512f", __AVX512F__),
          GSSM_FEATURE("avx512bw", __AVX512BW__),
          GSSM_FEATURE("avx512cd", __AVX512CD__),
          GSSM_FEATURE("avx512dq", __AVX512DQ__),
          GSSM_FEATURE("avx512vl", __AVX512VL__),
          GSSM_FEATURE("avx512vbmi", __AVX512VBMI__),
          GSSM_FEATURE("avx512vbmi2", __AVX512VBMI2__)};
#undef GSSM_FEATURE
#else
  return {};
#endif
}

}  // namespace

std::optional<std::string> Target::lacking_feature() const {
  for (const Feature& feature : known_features()) {
    if (!feature.is_here && std::ranges::count(features, feature.name) > 0) return feature.name;
  }
  return std::nullopt;
}

std::vector<std::string> portable_targets() {
#if defined(__x86_64__)
  return {"x86-64-v4", "x86-64-v3", "x86-64"};
#else
  return {""};
#endif
}

std::vector<std::string> features_among(std::string_view macros) {
  std::vector<std::string> names;
  for (const Feature& feature : known_features()) {
    if (macros.find("#define " + feature.macro + ' ') != std::string_view::npos)
      names.push_back(feature.name);
  }
  return names;
}

}  // namespace gssm::runtime
