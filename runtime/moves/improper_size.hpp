#pragma once

namespace gssm::runtime {

/// A value or a width beyond this is no real scale: not even a Cauchy tail reaches it.
inline constexpr double improper_size = 1e100;

}  // namespace gssm::runtime
