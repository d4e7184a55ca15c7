#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

namespace gssm::runtime {

inline constexpr std::size_t digest_length = 32;

/// The 128-bit XXH3 hash in hexadecimal, as `xxh128sum` prints it. It detects change, not forgery.
std::string digest(std::string_view bytes);
/// One digest of several texts, which also depends on where each ends.
std::string digest_of_all(std::initializer_list<std::string_view> parts);

}  // namespace gssm::runtime
