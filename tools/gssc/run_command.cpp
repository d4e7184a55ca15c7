// gssc run, and gssc resume, which is the same run taken up again.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/report/report.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run/run.hpp"
#include "runtime/run/run_parts.hpp"
#include "runtime/run_error.hpp"
#include "runtime/summary/convergence.hpp"
#include "tools/gssc/command_line.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;
using runtime::DataFile;
using runtime::RunError;
using runtime::RunFolder;
using runtime::StoredRecord;
using runtime::Team;

std::vector<DataFile> files_of(const std::vector<runtime::DataSet>& start_values) {
  std::vector<DataFile> files;
  files.reserve(start_values.size());
  for (const runtime::DataSet& values : start_values) files.push_back(values.files().front());
  return files;
}

/// The leader goes first, so that the others find the model in a shared cache.
LoadedModel load(ModelFiles& files, std::uint64_t seed, Team& team) {
  if (!team.leads()) team.wait();
  LoadedModel loaded = files.load(seed);
  if (team.leads()) team.wait();
  return loaded;
}

/// Each machine reads the files for itself, and a path may lead to another file there.
void require_same_files(const runtime::Provenance& provenance, Team& team) {
  for (const std::vector<DataFile>& files : {{provenance.model}, provenance.data, provenance.start_values}) {
    std::vector<std::string> digests;
    for (const DataFile& file : files) digests.push_back(file.digest);
    const std::vector<std::string> wanted = team.follow([&] { return digests; });
    const auto other = std::ranges::mismatch(files, wanted, {}, &DataFile::digest).in1;
    if (other != files.end())
      throw RunError(
          fmt::format("{}: error: this file differs from the one that the first rank read", other->path));
  }
}

runtime::OutputFolder output_of(const RunCommand& command) {
  if (!command.is_part) return choose_output(command);
  const std::string part = runtime::part_folder(command.settings.first_chain, command.settings.chains);
  return runtime::OutputFolder::named(fs::path(command.output.value()) / part, command.overwrite);
}

/// A run that was interrupted, or that missed its own goal, has said how to go on.
void offer_more_draws(RunFolder& folder) {
  if (runtime::interruption() != 0 || folder.record.settings.until_ess) return;
  runtime::say(fmt::format("note: to keep these draws and add to them: {} --until-ess {:.0f}",
                           runtime::resume_command(folder), runtime::usual_ess));
}

void sample(const RunCommand& command, const LoadedModel& loaded,
            const std::vector<runtime::DataSet>& start_values, RunFolder& folder, Team& team) {
  require_same_files(folder.record.provenance, team);
  runtime::RunSettings& settings = folder.record.settings;
  settings.sampler.start_values = start_values;
  const runtime::Columns columns = choose_columns(loaded.model, settings.keep);
  const bool optimise = settings.sampler.optimise && settings.sampler.kernel == runtime::KernelKind::Auto;
  if (const auto summary = runtime::run(loaded.model, loaded.terms(optimise), columns, folder, team)) {
    print_summary(*summary);
    if (summary->wants_more_draws && !command.is_part) offer_more_draws(folder);
    update_reports(command, folder.use());
  }
}

fs::path record_in(const fs::path& folder) {
  fs::path record = folder / runtime::record_file;
  if (fs::exists(record)) return record;
  if (const std::vector<fs::path> parts = runtime::parts_in(folder); !parts.empty()) {
    throw RunError(
        fmt::format("{}: error: this run is in parts, which are resumed one by one; name one, such as {}",
                    folder.string(), parts.front().string()));
  }
  throw RunError(
      fmt::format("{}: error: {}, so there is no run to resume", folder.string(),
                  fs::is_directory(folder) ? "this folder holds no run.json" : "there is no such folder"));
}

/// Changes to the directory in which the run began, if its files are still there. Returns the folder from
/// there.
fs::path return_to_start(const ResumeCommand& command) {
  fs::path folder = command.folder;
  const StoredRecord stored = runtime::read_record(record_in(folder));
  const fs::path start = folder / stored.working_directory;
  const std::string landmark = !command.program.bundle ? stored.model.path
                               : stored.data.empty()   ? "."
                                                       : stored.data.front().path;
  std::error_code is_absent;
  if (stored.working_directory.empty() || !fs::exists(start / landmark, is_absent) ||
      fs::equivalent(start, ".", is_absent))
    return folder;
  fs::path absolute = fs::absolute(folder).lexically_normal();
  fs::current_path(start);
  return absolute;
}

Command parse_stored(const StoredRecord& stored, const ResumeCommand& resume) try {
  return parse_command_line(stored.command, resume.program);
} catch (const UsageError&) {
  throw RunError(fmt::format("{}: error: this run was begun by another program, {}; resume it with that",
                             resume.folder, runtime::in_quotes(stored.command.front())));
}

/// The run's own command, with what has been changed since.
RunCommand command_of(const StoredRecord& stored, const ResumeCommand& resume) {
  const Command command = parse_stored(stored, resume);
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
bool check_chains(const RunFolder& folder, const StoredRecord& stored, const fs::path& path) {
  const int wanted = folder.record.settings.sampler.draws;
  bool has_new_chains = false;
  for (const int chain : folder.record.settings.chain_ids()) {
    const std::optional<runtime::Checkpoint> checkpoint = folder.checkpoint(chain);
    has_new_chains = has_new_chains || !checkpoint;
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
  return has_new_chains;
}

}  // namespace

void execute(RunCommand command, Team& team) {
  if (command.wants_report && command.is_part) {
    throw UsageError(
        "error: --report needs all chains, and --chain-ids runs only some; use 'gssc report DIR' when all "
        "have finished");
  }
  if (command.wants_report && team.leads()) runtime::require_reportable(command.output);
  std::uint64_t& seed = command.settings.sampler.seed;
  seed = team.follow([&] { return seed; });
  ModelFiles files(command.paths);
  const runtime::RunRecord record{provenance_of(command, files), command.settings};
  RunFolder folder = team.leads() ? RunFolder(output_of(command), record) : RunFolder::guest(record);
  const LoadedModel loaded = load(files, seed, team);
  const std::vector<runtime::DataSet> start_values = read_start_values(command, loaded.model);
  folder.record.provenance.start_values = files_of(start_values);
  sample(command, loaded, start_values, folder, team);
}

void execute(const ResumeCommand& command, Team& team) {
  const fs::path path = return_to_start(command);
  RunFolder folder = team.leads() ? RunFolder(path) : RunFolder::guest({});
  team.wait();
  // Now no other process can change it.
  const StoredRecord stored = runtime::read_record(record_in(path));
  const RunCommand run = command_of(stored, command);
  if (run.wants_report && team.leads()) runtime::require_reportable(path);
  ModelFiles files(run.paths);
  require_unchanged("the model, or a file that it includes, has", {stored.model}, {files.model_file()});
  require_unchanged("these data have", stored.data, files.data().files());
  folder.record = {.provenance = provenance_of(run, files),
                   .settings = run.settings,
                   .structure = runtime::read_structure(record_in(path)),
                   .seconds = stored.seconds,
                   .working_directory = fs::proximate(fs::current_path(), path).string()};
  folder.record.provenance.start_values = stored.start_values;
  const bool has_new_chains = team.follow([&] { return check_chains(folder, stored, path); });

  const LoadedModel loaded = load(files, stored.seed, team);
  // Start values matter only to a chain that is yet to start, though the sampler's first look may need them
  // too.
  std::vector<runtime::DataSet> start_values;
  if (has_new_chains || (run.start_values && fs::exists(*run.start_values)))
    start_values = read_start_values(run, loaded.model);
  if (has_new_chains) {
    require_unchanged("these start values have", stored.start_values, files_of(start_values));
    folder.record.provenance.start_values = files_of(start_values);
  }
  sample(run, loaded, start_values, folder, team);
}

}  // namespace gssm::tools
