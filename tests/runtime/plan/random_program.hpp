#pragma once

#include <cstdint>
#include <string>

namespace gssm::test {

/// A well-typed model with no data, over parameters of every kind, with a random body: loops, branches on
/// parameters, locals, indices that alias, user functions, rejections and distributions.
std::string random_program(std::uint64_t seed);

}  // namespace gssm::test
