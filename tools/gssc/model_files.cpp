#include "tools/gssc/model_files.hpp"

#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/toolchain/cache.hpp"

namespace gssm::tools {

ModelFiles::ModelFiles(const ModelPaths& paths) : ModelFiles(paths, runtime::read_text(paths.model)) {}

ModelFiles::ModelFiles(const ModelPaths& paths, const std::string& text)
    : model_file_{paths.model, runtime::digest(text)},
      compilation_(compiler::Source{paths.model, text}),
      data_(paths.data) {
  for (const std::string& warning : compilation_.warnings()) runtime::warn(warning);
}

compiler::KnownSizes ModelFiles::known_sizes() const {
  compiler::KnownSizes sizes;
  for (const std::string& name : compilation_.integer_data()) {
    if (const auto value = data_.integer(name)) sizes[name] = *value;
  }
  return sizes;
}

std::string ModelFiles::print(compiler::Stage stage) { return compilation_.print(stage, known_sizes()); }

compiler::Translation ModelFiles::translate() { return compilation_.translate(known_sizes()); }

LoadedModel ModelFiles::load(std::uint64_t seed) {
  compiler::Translation translation = translate();
  const runtime::SharedObject code = runtime::load_or_compile(
      {translation.cpp, compiler::model_header()}, runtime::CxxCompiler::find(),
      runtime::default_cache_folder(), [&] { runtime::say("Compiling " + model_file_.path); });
  return {code, runtime::Model(std::move(translation.description), code.entry_points(), data_, seed)};
}

}  // namespace gssm::tools
