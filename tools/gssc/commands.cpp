#include "tools/gssc/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "runtime/io/console.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/plan/explain.hpp"
#include "runtime/plan/planner.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/run.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/processor.hpp"

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw runtime::RunError("error: cannot write to standard output: " +
                            std::generic_category().message(errno));
  }
}

void warn_all(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) runtime::warn(warning);
}

runtime::OutputFolder choose_output(const RunCommand& command) {
  if (command.output) return runtime::OutputFolder::named(*command.output, command.overwrite);
  return runtime::OutputFolder::numbered("output", fs::path(command.paths.model).stem().string());
}

runtime::Columns choose_columns(const runtime::Model& model, const std::vector<std::string>& keep) {
  try {
    return {model, keep};
  } catch (const runtime::RunError& error) {
    throw UsageError(error.what());
  }
}

bool is_folder(const std::string& path) {
  std::error_code is_absent;
  return fs::is_directory(path, is_absent);
}

runtime::Summary summarise_folder(const fs::path& folder) {
  const std::vector<fs::path> files = runtime::draws_files_in(folder);
  if (files.empty()) {
    throw runtime::RunError(fmt::format(
        "{}: error: this folder holds no draws_N.csv; for draws under other names, name the files",
        folder.string()));
  }
  const fs::path record = folder / runtime::record_file;
  const runtime::DrawStructure structure =
      fs::exists(record) ? runtime::read_structure(record) : runtime::DrawStructure{};
  return runtime::summarise(*runtime::read_draws(files), structure, runtime::available_cores());
}

runtime::Summary summarise_paths(const std::vector<std::string>& paths) {
  if (std::none_of(paths.begin(), paths.end(), is_folder)) {
    return runtime::summarise(*runtime::read_draws({paths.begin(), paths.end()}), {},
                              runtime::available_cores());
  }
  if (paths.size() > 1) throw UsageError("error: name either one folder, or draws files");
  return summarise_folder(paths.front());
}

}  // namespace

void execute(const RunCommand& command) {
  ModelFiles files(command.paths);
  runtime::DataSet start_values;
  runtime::RunSettings settings = command.settings;
  if (command.start_values) {
    start_values.add_json(runtime::read_text(*command.start_values, command.paths.data.encoding),
                          *command.start_values);
    settings.sampler.start_values = &start_values;
  }
  const runtime::OutputFolder output = choose_output(command);

  const LoadedModel loaded = files.load(settings.sampler.seed);
  warn_all(loaded.model.start_value_warnings(start_values));
  const runtime::Provenance provenance{GSSM_VERSION,         command.words,        files.model_file(),
                                       files.data().files(), start_values.files(), files.data().codings()};
  const runtime::Columns columns = choose_columns(loaded.model, settings.keep);
  const bool optimise = settings.sampler.optimise && settings.sampler.kernel == runtime::KernelKind::Auto;
  const runtime::RunResult result =
      runtime::run(loaded.model, loaded.terms(optimise), columns, settings, provenance, output);
  print(runtime::summary_table(result.summary));
  warn_all(result.summary.warnings);
}

void execute(const CheckCommand& command) {
  ModelFiles files(command.paths);
  if (command.stage) print(files.print(*command.stage));
  if (!command.paths.data.is_empty()) {
    files.load(/*seed=*/0);
  } else if (!command.stage) {
    files.translate();
  }
}

void execute(const ExplainCommand& command) {
  ModelFiles files(command.paths);
  if (command.as_cpp) return print(files.print(compiler::Stage::Cpp));
  const LoadedModel loaded = files.load(/*seed=*/0);
  const runtime::Planner planner(loaded.model, loaded.terms(command.optimise));
  print(runtime::explain(loaded.model, planner.plan(), planner.limitation()));
}

void execute(const SummaryCommand& command) {
  const runtime::Summary summary = summarise_paths(command.paths);
  print(command.as_csv ? runtime::summary_csv(summary) : runtime::summary_table(summary));
  warn_all(summary.warnings);
}

void execute(const PrintCommand& command) { print(command.text); }

}  // namespace gssm::tools
