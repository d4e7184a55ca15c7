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
#include "runtime/run/generate.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/run.hpp"
#include "runtime/run/run_parts.hpp"
#include "runtime/run/stored_values.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/processor.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;

bool is_folder(const std::string& path) {
  std::error_code is_absent;
  return fs::is_directory(path, is_absent);
}

runtime::Summary summarise_folder(const fs::path& folder) {
  const runtime::RunParts parts = runtime::find_parts(folder);
  const fs::path record = parts.folders.front() / runtime::record_file;
  const runtime::DrawStructure structure =
      fs::exists(record) ? runtime::read_structure(record) : runtime::DrawStructure{};
  return runtime::summarise(*runtime::read_draws(parts.draws), structure, runtime::available_cores());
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

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw runtime::RunError("error: cannot write to standard output: " +
                            std::generic_category().message(errno));
  }
}

void warn_all(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) runtime::warn(warning);
}

runtime::OutputFolder choose_output(const DrawingCommand& command) {
  if (command.output) return runtime::OutputFolder::named(*command.output, command.overwrite);
  return runtime::OutputFolder::numbered("output", fs::path(command.paths.model).stem().string());
}

std::vector<runtime::DataSet> read_start_values(const ChainCommand& command, const runtime::Model& model) {
  if (!command.start_values) return {};
  const std::string& path = *command.start_values;
  if (is_folder(path)) return runtime::last_draws(model, path);
  std::vector<runtime::DataSet> values(1);
  values[0].add_json(runtime::read_text(path, command.paths.data.encoding), path);
  warn_all(model.start_value_warnings(values[0]));
  return values;
}

runtime::Provenance provenance_of(const DrawingCommand& command, const ModelFiles& files) {
  return {.program = command.program,
          .program_version = GSSM_VERSION,
          .command = command.words,
          .model = files.model_file(),
          .sources = files.sources(),
          .data = files.data().files(),
          .codings = files.data().codings()};
}

runtime::Columns choose_columns(const runtime::Model& model, const std::vector<std::string>& keep) {
  try {
    return {model, keep};
  } catch (const runtime::RunError& error) {
    throw UsageError(error.what());
  }
}

void print_summary(const runtime::Summary& summary) {
  print(runtime::summary_table(summary));
  warn_all(summary.warnings);
}

void execute(const GenerateCommand& command) {
  std::error_code is_absent;
  if (command.output && fs::equivalent(*command.output, command.from, is_absent))
    throw UsageError("error: --output names the folder that --from reads; choose another");
  const runtime::StoredRun stored(command.from);
  ModelPaths paths = command.paths;
  paths.data.earlier_codings = stored.codings;
  ModelFiles files(paths);
  const runtime::OutputFolder output = choose_output(command);
  const LoadedModel loaded = files.load(stored.data_seed);
  print_summary(runtime::generate(loaded.model, stored, choose_columns(loaded.model, command.settings.keep),
                                  command.settings, provenance_of(command, files), output));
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
