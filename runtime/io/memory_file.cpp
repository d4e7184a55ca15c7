#include "runtime/io/memory_file.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <cerrno>
#include <system_error>

#include "runtime/io/output_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {

std::filesystem::path memory_file(std::string_view bytes) {
  // It is never closed, since the loader would take a later file with the same number for this one.
  const int descriptor = memfd_create("gssm", MFD_CLOEXEC);
  if (descriptor < 0 || !write_all(descriptor, bytes))
    throw RunError("error: cannot make a file in memory: " + std::generic_category().message(errno));
  return fmt::format("/proc/self/fd/{}", descriptor);
}

}  // namespace gssm::runtime
