#include "tools/gssc/model_files.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "compiler/ir/walk.hpp"
#include "compiler/optimise/trace.hpp"
#include "runtime/io/console.hpp"
#include "runtime/io/digest.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/model/unread.hpp"
#include "runtime/toolchain/cache.hpp"

namespace gssm::tools {

namespace {

namespace fs = std::filesystem;

compiler::Source read_source(const std::string& path, const ModelPaths& paths) {
  // In any encoding, a larger file is more than the compiler takes, so it is not even read.
  constexpr std::size_t largest = 8 << 20;
  return {path, runtime::read_text(path, paths.data.encoding, largest)};
}

/// As in Stan, a name is relative to each folder even if it starts with a slash. Failing that, it may be
/// absolute.
compiler::FileReader reader_of(const ModelPaths& paths) {
  return [&paths](std::string_view name, const compiler::Source& from) -> std::optional<compiler::Source> {
    const fs::path relative = fs::path(name).relative_path();
    std::vector<fs::path> candidates{fs::path(from.name).parent_path() / relative,
                                     fs::path(paths.model).parent_path() / relative};
    for (const std::string& folder : paths.include_folders) candidates.push_back(folder / relative);
    if (name.starts_with('/')) candidates.emplace_back(name);
    for (const fs::path& candidate : candidates) {
      std::error_code is_absent;
      if (fs::is_regular_file(candidate, is_absent)) return read_source(candidate.string(), paths);
    }
    return std::nullopt;
  };
}

/// The parser asks for a bundle's files in the order in which it once asked for them.
compiler::Compilation compilation_of(const ModelPaths& paths) {
  if (!paths.bundle) return compiler::Compilation(read_source(paths.model, paths), reader_of(paths));
  std::size_t taken = 0;
  const auto next = [&](const auto&...) {
    const runtime::SourceText& source = paths.bundle->sources().at(taken++);
    return compiler::Source{source.path, source.text};
  };
  return compiler::Compilation(next(), next);
}

std::string digest_of(const compiler::Compilation& compilation) {
  std::string text;
  for (const compiler::Source& source : compilation.sources()) text += source.text;
  return runtime::digest(text);
}

std::map<std::string, runtime::UnreadUnits> unread_entries(const runtime::Model& model,
                                                           const compiler::ir::Module& module,
                                                           const runtime::SharedObject& code) {
  if (std::ranges::all_of(model.outputs(), [](const auto& variable) { return variable.missing.empty(); }))
    return {};
  const auto is_read = compiler::positions_read(
      module, {model.globals(), code.entry_points().primitives, runtime::inputs_of(model)});
  if (!is_read) return {};
  return runtime::find_unread(model, *is_read);
}

}  // namespace

runtime::ModelTerms LoadedModel::terms(bool optimise) const {
  bool calls_solver = false;
  compiler::ir::walk(module->log_density.body, [&](const compiler::ir::Statement& statement) {
    calls_solver = calls_solver || std::holds_alternative<compiler::ir::Solve>(statement.node);
  });
  if (!optimise) return {std::nullopt, "the optimiser is turned off", calls_solver};
  auto traced =
      compiler::trace(*module, {model.globals(), code.entry_points().primitives, runtime::inputs_of(model)});
  if (auto* graph = std::get_if<terms::Graph>(&traced)) return {std::move(*graph)};
  return {std::nullopt, std::get<compiler::Untraceable>(traced).reason, calls_solver};
}

ModelFiles::ModelFiles(const ModelPaths& paths)
    : bundle_(paths.bundle),
      compilation_(compilation_of(paths)),
      model_file_{paths.model, digest_of(compilation_)},
      data_(runtime::load_data(paths.data, compilation_.declared_data())) {
  for (const std::string& warning : compilation_.warnings()) runtime::warn(warning);
}

std::vector<runtime::SourceText> ModelFiles::sources() const {
  std::vector<runtime::SourceText> texts;
  for (const compiler::Source& source : compilation_.sources()) texts.push_back({source.name, source.text});
  return texts;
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

compiler::Translation ModelFiles::translate_for_any_data() { return compilation_.translate({}); }

runtime::SharedObject ModelFiles::code_of(const compiler::Translation& translation) const {
  if (bundle_) return bundle_->load(translation.cpp);
  return runtime::load_or_compile({translation.cpp, compiler::model_header()}, runtime::CxxCompiler::find(),
                                  runtime::default_cache_folder(),
                                  [&] { runtime::say("Compiling " + model_file_.path); });
}

LoadedModel ModelFiles::load(std::uint64_t seed, const compiler::Estimated& estimated) {
  compiler::Translation translation = compilation_.translate(known_sizes(), estimated);
  if (bundle_ && !bundle_->holds(translation.cpp)) translation = translate_for_any_data();
  const runtime::SharedObject code = code_of(translation);
  runtime::Model model(translation.description, code.entry_points(), data_, seed);
  const auto unread = unread_entries(model, *translation.module, code);
  if (unread.empty()) return {code, std::move(model), translation.module};

  LoadedModel loaded{code,
                     {std::move(translation.description), code.entry_points(), data_, seed, unread},
                     translation.module};
  for (const std::string& warning : runtime::unread_warnings(loaded.model)) runtime::warn(warning);
  return loaded;
}

}  // namespace gssm::tools
