#include "runtime/cluster/launcher.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <span>
#include <string_view>

#include "runtime/io/embedded_file.hpp"
#include "runtime/io/memory_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm {
/// One file, or none in a build without MPI.
extern const std::span<const runtime::EmbeddedFile> mpi_module;
}  // namespace gssm

namespace gssm::runtime {
namespace {

std::string_view environment(const char* name, std::string_view otherwise = "") {
  const char* value = std::getenv(name);
  return value == nullptr ? otherwise : value;
}

bool is_several(const char* count) { return environment(count, "1") != "1"; }

[[noreturn]] void fail(std::string_view reason) {
  throw RunError(fmt::format(
      "error: this is one of several MPI ranks, but {}. Use --chain-ids with a job array instead, or set "
      "GSSM_MPI=0 if each process is meant to run on its own.",
      reason));
}

}  // namespace

bool is_launched() {
  if (environment("GSSM_MPI") == "0") return false;
  return is_several("OMPI_COMM_WORLD_SIZE") || is_several("PMI_SIZE") ||
         (!environment("PMIX_RANK").empty() && is_several("SLURM_STEP_NUM_TASKS"));
}

const MpiLink& load_mpi() {
  if (mpi_module.empty()) fail("gssc was built without MPI");
  // The modules that MPI loads in its turn look for it among the global symbols.
  void* module = dlopen(memory_file(mpi_module.front().bytes).c_str(), RTLD_NOW | RTLD_GLOBAL);
  const void* link = module == nullptr ? nullptr : dlsym(module, mpi_link_symbol);
  if (link == nullptr)
    fail(fmt::format("the MPI library that gssc was built with cannot be loaded ({})", dlerror()));
  return *static_cast<const MpiLink*>(link);
}

}  // namespace gssm::runtime
