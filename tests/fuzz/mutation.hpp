#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace gssm::fuzz {

/// One random change to the words or lines of a text, which may take its material from `donor`. Unlike a
/// change of bytes, it mostly leaves the syntax whole, and so reaches what lies behind the parser.
std::string mutate(std::string_view text, std::string_view donor, std::uint32_t seed);

}  // namespace gssm::fuzz
