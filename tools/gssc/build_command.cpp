#include <fmt/core.h>

#include "runtime/io/console.hpp"
#include "runtime/io/shell_word.hpp"
#include "runtime/toolchain/bundle.hpp"
#include "tools/gssc/commands.hpp"

namespace gssm::tools {

void execute(const BuildCommand& command) {
  ModelFiles files(command.paths);
  runtime::Bundle::require_replaceable(command.program);
  const runtime::CxxCompiler compiler = runtime::CxxCompiler::find();
  runtime::Bundle bundle(files.sources());
  runtime::say("Compiling " + command.paths.model);
  for (const compiler::Translation& translation : {files.translate(), files.translate_for_any_data()}) {
    if (bundle.holds(translation.cpp)) continue;
    for (const std::string& target : command.targets.empty() ? runtime::portable_targets() : command.targets)
      bundle.compile({translation.cpp, compiler::model_header()}, compiler, target);
  }
  bundle.write_program(command.program);
  runtime::say(
      fmt::format("Wrote {}, which takes the flags of 'gssc run'", runtime::shell_word(command.program)));
}

}  // namespace gssm::tools
