#pragma once

namespace gssm::primitive {

/// Set, like errno, by a primitive that gives NaN for valid arguments because they are beyond its limits: the
/// reason, in words for the model's author. A check in the library could not say it, since that would make
/// `~` compute the normalisers that it drops.
inline thread_local const char* exceeded_limit = nullptr;

}  // namespace gssm::primitive
