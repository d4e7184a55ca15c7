#pragma once

#include <filesystem>
#include <functional>

#include "runtime/toolchain/cxx_compiler.hpp"
#include "runtime/toolchain/shared_object.hpp"

namespace gssm::runtime {

/// $XDG_CACHE_HOME/gssm or ~/.cache/gssm. Empty if the environment gives neither.
std::filesystem::path default_cache_folder();

/// Loads the code from the cache in `folder`, first calling `before_compiling` and compiling it if no sound
/// entry is there. Any number of processes may do so at once. If the folder cannot be had for this user
/// alone, it warns and does without. Throws `RunError`.
SharedObject load_or_compile(const ModelCode& code, const CxxCompiler& compiler,
                             const std::filesystem::path& folder,
                             const std::function<void()>& before_compiling);

}  // namespace gssm::runtime
