#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// A kind of processor to compile for.
struct Target {
  std::string name;                   ///< As -march has it. Empty for the compiler's default.
  std::vector<std::string> features;  ///< The extensions that its code may use, such as "avx2".

  /// The first of those that this processor lacks.
  [[nodiscard]] std::optional<std::string> lacking_feature() const;

  void archive(Archive& archive) { archive(name, features); }
};

/// Fastest first. The last runs on any processor of this architecture.
std::vector<std::string> portable_targets();

/// From the list of predefined macros that a compiler prints for a target.
std::vector<std::string> features_among(std::string_view macros);

}  // namespace gssm::runtime
