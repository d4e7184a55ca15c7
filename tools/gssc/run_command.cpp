// gssc run, and gssc resume, which is the same run taken up again.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "runtime/io/counted.hpp"
#include "runtime/run/run.hpp"
#include "runtime/run_error.hpp"
#include "tools/gssc/command_line.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;
using runtime::DataFile;
using runtime::RunError;
using runtime::StoredRecord;

std::vector<DataFile> files_of(const std::vector<runtime::DataSet>& start_values) {
  std::vector<DataFile> files;
  files.reserve(start_values.size());
  for (const runtime::DataSet& values : start_values) files.push_back(values.files().front());
  return files;
}

void sample(const LoadedModel& loaded, const std::vector<runtime::DataSet>& start_values,
            runtime::RunFolder& folder) {
  runtime::RunSettings& settings = folder.record.settings;
  settings.sampler.start_values = start_values;
  const runtime::Columns columns = choose_columns(loaded.model, settings.keep);
  const bool optimise = settings.sampler.optimise && settings.sampler.kernel == runtime::KernelKind::Auto;
  if (const auto summary = runtime::run(loaded.model, loaded.terms(optimise), columns, folder))
    report(*summary);
}

fs::path record_in(const fs::path& folder) {
  fs::path record = folder / runtime::record_file;
  if (fs::exists(record)) return record;
  throw RunError(
      fmt::format("{}: error: {}, so there is no run to resume", folder.string(),
                  fs::is_directory(folder) ? "this folder holds no run.json" : "there is no such folder"));
}

/// Changes to the directory in which the run began, if its model is still there. Returns the folder from
/// there.
fs::path return_to_start(const fs::path& folder, const StoredRecord& stored) {
  const fs::path start = folder / stored.working_directory;
  std::error_code is_absent;
  if (stored.working_directory.empty() || !fs::exists(start / stored.model.path, is_absent) ||
      fs::equivalent(start, ".", is_absent))
    return folder;
  fs::path absolute = fs::absolute(folder).lexically_normal();
  fs::current_path(start);
  return absolute;
}

/// The run's own command, with what has been changed since.
RunCommand command_of(const StoredRecord& stored, const ResumeCommand& resume) {
  const Command command = parse_command_line(stored.command);
  if (!std::holds_alternative<RunCommand>(command))
    throw RunError(fmt::format("{}: error: only what 'gssc run' began can be resumed", resume.folder));
  RunCommand run = std::get<RunCommand>(command);
  runtime::RunSettings& settings = run.settings;
  settings.sampler.seed = stored.seed;
  settings.sampler.draws = resume.draws.value_or(stored.draws);
  settings.until_ess = resume.until_ess || resume.draws ? resume.until_ess : stored.until_ess;
  settings.max_draws = resume.max_draws.value_or(stored.max_draws.value_or(settings.max_draws));
  settings.threads = resume.threads.value_or(settings.threads);
  if (resume.max_draws && !settings.until_ess) throw UsageError("error: --max-draws requires --until-ess");
  return run;
}

void require_unchanged(std::string_view what, const std::vector<DataFile>& then,
                       const std::vector<DataFile>& now) {
  const auto changed = std::ranges::mismatch(then, now, {}, &DataFile::digest, &DataFile::digest);
  if (changed.in1 == then.end()) return;
  throw RunError(
      fmt::format("{}: error: {} changed since this run began, so its draws cannot be added to; undo the "
                  "change, or start a "
                  "new run",
                  changed.in1->path, what));
}

/// Returns whether any chain has to start from its beginning.
bool check_chains(const runtime::RunFolder& folder, const StoredRecord& stored, const fs::path& path) {
  const auto checkpoints = folder.checkpoints();
  const int wanted = folder.record.settings.sampler.draws;
  for (int chain = 1; chain <= std::ssize(checkpoints); ++chain) {
    const std::optional<runtime::Checkpoint>& checkpoint = checkpoints[chain - 1];
    if (!checkpoint && stored.is_finished) {
      throw RunError(
          fmt::format("{}: error: this file is missing, so its chain cannot go on; a new run can start from "
                      "the last draws "
                      "with --init",
                      (path / runtime::checkpoint_file(chain)).string()));
    }
    if (checkpoint && checkpoint->snapshot.progress.draws > wanted) {
      throw UsageError(
          fmt::format("error: --draws counts all of a chain's draws, and chain {} has {} already", chain,
                      runtime::counted(checkpoint->snapshot.progress.draws, "draw")));
    }
  }
  return !std::ranges::all_of(checkpoints, &std::optional<runtime::Checkpoint>::has_value);
}

}  // namespace

void execute(const RunCommand& command) {
  ModelFiles files(command.paths);
  runtime::RunFolder folder(choose_output(command), {provenance_of(command, files), command.settings});
  const LoadedModel loaded = files.load(command.settings.sampler.seed);
  const std::vector<runtime::DataSet> start_values = read_start_values(command, loaded.model);
  folder.record.provenance.start_values = files_of(start_values);
  sample(loaded, start_values, folder);
}

void execute(const ResumeCommand& command) {
  const fs::path path = return_to_start(command.folder, runtime::read_record(record_in(command.folder)));
  runtime::RunFolder folder(path);
  const StoredRecord stored =
      runtime::read_record(record_in(path));  // Now that no other process can change it.
  const RunCommand run = command_of(stored, command);
  ModelFiles files(run.paths);
  require_unchanged("the model, or a file that it includes, has", {stored.model}, {files.model_file()});
  require_unchanged("these data have", stored.data, files.data().files());
  folder.record = {.provenance = provenance_of(run, files),
                   .settings = run.settings,
                   .structure = runtime::read_structure(record_in(path)),
                   .seconds = stored.seconds,
                   .working_directory = fs::proximate(fs::current_path(), path).string()};
  folder.record.provenance.start_values = stored.start_values;
  const bool has_new_chains = check_chains(folder, stored, path);

  const LoadedModel loaded = files.load(stored.seed);
  // Start values matter only to a chain that is yet to start, though the sampler's first look may need them
  // too.
  std::vector<runtime::DataSet> start_values;
  if (has_new_chains || (run.start_values && fs::exists(*run.start_values)))
    start_values = read_start_values(run, loaded.model);
  if (has_new_chains) {
    require_unchanged("these start values have", stored.start_values, files_of(start_values));
    folder.record.provenance.start_values = files_of(start_values);
  }
  sample(loaded, start_values, folder);
}

}  // namespace gssm::tools
