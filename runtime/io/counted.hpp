#pragma once

#include <cstddef>
#include <string>

namespace gssm::runtime {

/// "1 chain", "4 chains".
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace gssm::runtime
