#include <algorithm>

#include "compiler/compile.hpp"
#include "compiler/source/diagnostic.hpp"
#include "tests/fuzz/targets.hpp"

namespace gssm::fuzz {
namespace {

/// The generated code refers to a model's strings by number, and takes nothing else from it but names.
void require_plain_code(std::string_view cpp) {
  const auto is_plain = [](char c) { return c == '\n' || (c >= ' ' && c <= '~' && c != '\\' && c != '`'); };
  require(std::ranges::all_of(cpp, is_plain), "the C++ is plain ASCII without escapes");
}

}  // namespace

bool model(std::string_view bytes) {
  const TwoFiles files(bytes);
  const auto reader = [&](std::string_view name, const compiler::Source&) {
    return compiler::Source{std::string(name), std::string(files.second)};
  };
  try {
    compiler::Compilation compilation({"model.gssm", std::string(files.first)}, reader);
    static_cast<void>(compilation.warnings());
    static_cast<void>(compilation.declared_data());
    // Small sizes from the data become constants. The text's length picks them, or leaves them unknown.
    compiler::KnownSizes sizes;
    for (const std::string& name : compilation.integer_data()) {
      if (bytes.size() % 2 == 1) sizes[name] = static_cast<int>((bytes.size() / 2 + sizes.size()) % 5);
    }
    require_plain_code(compilation.translate(sizes).cpp);
    if (bytes.size() % 8 == 0) {
      compilation.print(compiler::Stage::Syntax);
      compilation.print(compiler::Stage::Typed);
    }
    return true;
  } catch (const compiler::CompileError&) {
    return false;
  }
}

}  // namespace gssm::fuzz
