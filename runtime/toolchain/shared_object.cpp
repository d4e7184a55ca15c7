#include "runtime/toolchain/shared_object.hpp"

#include <dlfcn.h>

#include <string>

#include "runtime/run_error.hpp"

namespace gssm::runtime {

SharedObject::SharedObject(const std::filesystem::path& path) {
  if (void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    handle_.reset(handle, dlclose);
    entry_points_ = static_cast<const abi::EntryPoints*>(dlsym(handle, abi::entry_points_symbol));
  }
  if (entry_points_ == nullptr) {
    const char* reason = dlerror();
    throw RunError(reason == nullptr ? path.string() + ": no entry points" : reason);
  }
}

}  // namespace gssm::runtime
