#include "runtime/toolchain/bundle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "runtime/io/digest.hpp"
#include "runtime/io/memory_file.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/workspace.hpp"

// The bundle is followed by its digest, its length and the signature. Only the copy that carries it reads it,
// so it needs no version.

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

constexpr const char* this_program = "/proc/self/exe";
constexpr std::string_view signature = "\ngssm bundle\n";
constexpr std::size_t length_digits = 16;

/// Empty if the file is shorter.
std::string last_bytes(const fs::path& path, std::size_t count) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  if (!file || static_cast<std::size_t>(file.tellg()) < count) return {};
  std::string bytes(count, '\0');
  file.seekg(-static_cast<std::streamoff>(count), std::ios::end);
  return file.read(bytes.data(), std::ssize(bytes)) ? bytes : "";
}

}  // namespace

std::optional<Bundle> Bundle::of_this_program() {
  const std::string trailer = last_bytes(this_program, length_digits + signature.size());
  if (!trailer.ends_with(signature)) return std::nullopt;
  unsigned length = 0;
  std::from_chars(trailer.data(), trailer.data() + length_digits, length);
  const std::string tail = last_bytes(this_program, length + digest_length + trailer.size());
  const std::string_view bytes(tail.data(), std::min<std::size_t>(length, tail.size()));
  if (!tail.ends_with(digest(bytes) + trailer))
    throw RunError("error: the model inside this program is damaged; copy the program again, or rebuild it");
  Bundle bundle({});
  Archive::loading(bytes)(bundle);
  return bundle;
}

void Bundle::compile(const ModelCode& code, const CxxCompiler& compiler, const std::string& target) {
  const fs::path workspace = temporary_workspace();
  const CxxCompiler aimed = compiler.for_target(target);
  const std::optional<std::string> macros = aimed.predefined_macros(workspace);
  if (macros) {
    objects_.push_back(
        {digest(code.cpp), {target, features_among(*macros)}, read_bytes(aimed.compile(code, workspace))});
  }
  fs::remove_all(workspace);
  if (macros) return;
  throw RunError(
      fmt::format("error: {} knows no target {}; --target takes what its -march takes, such as native",
                  compiler.name(), in_quotes(target)));
}

bool Bundle::holds(std::string_view cpp) const {
  return std::ranges::count(objects_, digest(cpp), &Object::cpp_digest) > 0;
}

SharedObject Bundle::load(std::string_view cpp) const {
  const std::string wanted = digest(cpp);
  std::string obstacle = "it holds no code for the model";
  for (const Object& object : objects_) {
    if (object.cpp_digest != wanted) continue;
    const std::optional<std::string> lacking = object.target.lacking_feature();
    if (!lacking) return SharedObject(memory_file(object.bytes));
    obstacle = fmt::format("it was built for {}, and this processor lacks {}", object.target.name, *lacking);
  }
  throw RunError(
      fmt::format("error: this program cannot run here: {}. Build it again, without --target.", obstacle));
}

void Bundle::require_replaceable(const fs::path& path) {
  std::error_code is_absent;
  if (!fs::exists(path, is_absent)) return;
  if (fs::is_regular_file(path) && last_bytes(path, signature.size()) == signature) return;
  throw RunError(
      fmt::format("{}: error: this exists, and is not a program that 'gssc build' made; choose another name",
                  path.string()));
}

void Bundle::write_program(const fs::path& path) {
  require_replaceable(path);
  Archive archive = Archive::saving();
  archive(*this);
  const std::string bytes = std::move(archive).finish();
  replace_file(path, [&](OutputFile& file) {
    file.write(read_bytes(this_program));
    file.write(fmt::format("{}{}{:0{}}{}", bytes, digest(bytes), bytes.size(), length_digits, signature));
    file.make_executable();
  });
}

}  // namespace gssm::runtime
