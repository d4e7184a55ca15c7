#pragma once

#include <string>

namespace gssm::runtime {

/// Text that differs between processors on which `-march=native` means different things.
std::string processor_identity();

/// The cores that this process may use, which on a cluster are fewer than the machine has.
int available_cores();

}  // namespace gssm::runtime
