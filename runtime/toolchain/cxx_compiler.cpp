#include "runtime/toolchain/cxx_compiler.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "runtime/io/output_file.hpp"
#include "runtime/io/split.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/process.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

/// None of these changes what NaN and infinity mean, as -ffast-math would.
constexpr std::string_view common_flags =
    "-std=c++20 -O2 -ftree-vectorize -march=native -fno-math-errno -fno-trapping-math -fopenmp-simd "
#if defined(__x86_64__)
    "-mprefer-vector-width=512 "
#endif
    "-fPIC -shared -fvisibility=hidden -w -pipe";
constexpr std::string_view gcc_flags = "-fvect-cost-model=dynamic";
/// With their calls written out, programs may nest far deeper than the 256 levels that Clang takes unasked.
constexpr std::string_view clang_flags = "-fbracket-depth=8192";
/// Models use nothing of the C++ library, and the linker is quicker for not reading it.
constexpr std::string_view libraries = "-nodefaultlibs -lm -lc";

constexpr std::string_view what_to_install =
    "Install g++ or clang++ (on Debian and Ubuntu: sudo apt install g++), or name one in GSSM_CXX.";

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void append_words(std::vector<std::string>& words, std::string_view text) {
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
}

bool is_program(const fs::path& path) {
  std::error_code ignored;
  return access(path.c_str(), X_OK) == 0 && fs::is_regular_file(path, ignored);
}

std::optional<fs::path> locate(const std::string& name) {
  if (name.find('/') != std::string::npos) return is_program(name) ? std::optional(name) : std::nullopt;
  const std::string folders = environment("PATH");
  for (const std::string_view folder : split(folders, ':')) {
    if (fs::path path = fs::path(folder) / name; !folder.empty() && is_program(path)) return path;
  }
  return std::nullopt;
}

/// Judged by name, since asking the compiler would cost every run a process. Others get only the common
/// flags.
std::string_view own_flags(const std::string& names) {
  const auto mentions = [&](const char* word) { return names.find(word) != std::string::npos; };
  if (mentions("clang")) return clang_flags;
  return mentions("g++") || mentions("gcc") ? gcc_flags : "";
}

}  // namespace

CxxCompiler CxxCompiler::find() {
  for (const char* variable : {"GSSM_CXX", "CXX"}) {
    if (const std::string command = environment(variable); !command.empty()) return CxxCompiler(command);
  }
  for (const char* name : {"g++", "clang++", "c++"}) {
    if (const auto path = locate(name)) return CxxCompiler(path->string());
  }
  throw RunError(
      fmt::format("error: models need a C++ compiler, and there is none on the PATH.\n{}", what_to_install));
}

CxxCompiler::CxxCompiler(const std::string& command) {
  if (!is_program(command)) append_words(command_, command);
  if (command_.empty()) command_.push_back(command);
  if (!locate(command_.front())) {
    throw RunError(
        fmt::format("error: cannot find the C++ compiler '{}', which GSSM_CXX or CXX asks for.\n{}", command,
                    what_to_install));
  }
  std::string names;
  for (std::string& word : command_) {
    const auto program = word.starts_with('-') ? std::nullopt : locate(word);
    if (!program) continue;
    word = program->string();
    const fs::path file = fs::canonical(*program);
    names += fmt::format("{} {} ", program->filename().string(), file.filename().string());
    identity_ += fmt::format("{} {} {}\n", file.string(), fs::file_size(file),
                             fs::last_write_time(file).time_since_epoch().count());
  }
  // The user's own flags come last, and so prevail.
  const auto is_flag = [](const std::string& word) { return word.starts_with('-'); };
  std::vector<std::string> flags;
  append_words(flags, common_flags);
  append_words(flags, own_flags(names));
  command_.insert(std::find_if(command_.begin() + 1, command_.end(), is_flag), flags.begin(), flags.end());
  identity_ += fmt::format("{} {}", fmt::join(command_.begin() + 1, command_.end(), " "), libraries);
}

CxxCompiler CxxCompiler::for_target(const std::string& name) const {
  CxxCompiler aimed = *this;
  std::erase_if(aimed.command_, [](const std::string& word) { return word.starts_with("-march="); });
  if (!name.empty()) aimed.command_.push_back("-march=" + name);
  aimed.identity_ += " for " + name;
  return aimed;
}

std::optional<std::string> CxxCompiler::predefined_macros(const fs::path& folder) const {
  std::vector<std::string> command = command_;
  append_words(command, "-dM -E -x c++ /dev/null");
  const fs::path macros = folder / "macros.txt";
  if (run_process(command, macros, folder / "macros.log") != 0) return std::nullopt;
  return read_bytes(macros);
}

fs::path CxxCompiler::compile(const ModelCode& code, const fs::path& folder) const {
  const fs::path source = folder / "model.cpp";
  const fs::path log = folder / "compile.log";
  fs::path object = folder / "model.so";
  std::vector<std::string> command = command_;
  command.insert(command.end(), {source.string(), "-o", object.string()});
  append_words(command, libraries);

  write_file(folder / "gssm_model.hpp", code.header);
  write_file(source, code.cpp);
  write_file(log, fmt::format("{}\n", fmt::join(command, " ")));
  if (run_process(command, log, log) != 0 || !fs::exists(object)) {
    throw RunError(fmt::format(
        "error: {} could not compile the code for this model. The fault is in gssc or in that compiler's "
        "set-up, not in the model.\nThe log is {}",
        command.front(), log.string()));
  }
  return object;
}

}  // namespace gssm::runtime
