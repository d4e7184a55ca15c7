#include "runtime/toolchain/cache.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>

#include "runtime/io/console.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/processor.hpp"
#include "runtime/toolchain/workspace.hpp"

// An entry is a shared object followed by its own digest, which the loader ignores. The loader trusts its
// input, and would crash on a file that was cut short.

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

/// Makes the folder if need be. Code is loaded from it, so no one else may be able to write there.
/// Returns what stands in the way, or nothing.
std::optional<std::string> secure(const fs::path& folder) {
  if (folder.empty()) return "neither XDG_CACHE_HOME nor HOME is set";
  struct stat status {};
  if (stat(folder.c_str(), &status) != 0) {
    std::error_code reported_by_mkdir;
    fs::create_directories(folder.parent_path(), reported_by_mkdir);
    if (mkdir(folder.c_str(), S_IRWXU) != 0 && errno != EEXIST) return last_error();
    if (stat(folder.c_str(), &status) != 0) return last_error();
  }
  if (!S_ISDIR(status.st_mode)) return "it is no folder";
  if (status.st_uid != geteuid()) return "it belongs to another user";
  if ((status.st_mode & (S_IWGRP | S_IWOTH)) != 0) return "other users can write to it; remove it";
  if ((status.st_mode & (S_IRWXG | S_IRWXO)) != 0 && chmod(folder.c_str(), status.st_mode & S_IRWXU) != 0) {
    return last_error();
  }
  return std::nullopt;
}

std::optional<SharedObject> load_if_sound(const fs::path& entry) {
  if (access(entry.c_str(), R_OK) != 0) return std::nullopt;
  try {
    const std::string bytes = read_bytes(entry);
    if (bytes.size() < digest_length) return std::nullopt;
    if (!bytes.ends_with(digest({bytes.data(), bytes.size() - digest_length}))) return std::nullopt;
    return SharedObject(entry);
  } catch (const RunError&) {
    return std::nullopt;
  }
}

/// A failure leaves the workspace in place, for the sake of its log.
SharedObject build(const ModelCode& code, const CxxCompiler& compiler, const fs::path& workspace,
                   const std::optional<fs::path>& entry) {
  const fs::path object = compiler.compile(code, workspace);
  write_file(object, digest(read_bytes(object)), OutputFile::IfPresent::Append);
  std::optional<SharedObject> loaded;
  try {
    loaded.emplace(object);
  } catch (const RunError& error) {
    const fs::path log = workspace / "load.log";
    write_file(log, fmt::format("{}\n", error.what()));
    throw RunError(fmt::format(
        "error: the compiled model could not be loaded. If programs may not run from that disk, point "
        "XDG_CACHE_HOME at another.\nThe log is {}",
        log.string()));
  }
  // The rename is atomic, and if it fails the next run merely compiles again.
  std::error_code ignored;
  if (entry) fs::rename(object, *entry, ignored);
  fs::remove_all(workspace, ignored);
  return *loaded;
}

}  // namespace

fs::path default_cache_folder() {
  // The XDG specification has a relative path ignored.
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache == '/') return fs::path(cache) / "gssm";
  const char* home = std::getenv("HOME");
  return home != nullptr && *home == '/' ? fs::path(home) / ".cache" / "gssm" : fs::path();
}

SharedObject load_or_compile(const ModelCode& code, const CxxCompiler& compiler, const fs::path& folder,
                             const std::function<void()>& before_compiling) {
  std::optional<std::string> obstacle = secure(folder);
  if (!obstacle) {
    const std::string key = digest_of_all({code.cpp, code.header, compiler.identity(), processor_identity()});
    const fs::path entry = folder / (key + ".so");
    if (const auto cached = load_if_sound(entry)) return *cached;
    if (const auto workspace = make_workspace(folder)) {
      before_compiling();
      return build(code, compiler, *workspace, entry);
    }
    obstacle = last_error();
  }
  warn(fmt::format(
      "cannot use the cache '{}' ({}), so the model is compiled in a temporary folder on every run",
      folder.string(), *obstacle));
  before_compiling();
  return build(code, compiler, temporary_workspace(), std::nullopt);
}

}  // namespace gssm::runtime
