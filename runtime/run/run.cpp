#include "runtime/run/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <chrono>
#include <csignal>
#include <set>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/ess_goal.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run/workers.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using Checkpoints = std::vector<std::optional<Checkpoint>>;

int draws_at(const std::optional<Checkpoint>& checkpoint) {
  return checkpoint ? checkpoint->snapshot.progress.draws : 0;
}

/// For a command that the user may paste.
std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
  };
  if (std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + '\'';
}

void announce(const RunSettings& settings) {
  const std::string goal = settings.until_ess ? fmt::format(" or more, up to {}, for an ESS of {},",
                                                            settings.max_draws, *settings.until_ess)
                                              : "";
  say(fmt::format("Sampling {} of {}{} on {}, with seed {}", counted(settings.chains, "chain"),
                  counted(settings.sampler.draws, "draw"), goal,
                  counted(std::min(settings.chains, settings.threads), "thread"), settings.sampler.seed));
}

/// Brings the chains to the length that the record asks for, and summarises them.
class Recording {
 public:
  Recording(const Columns& columns, RunFolder& folder)
      : columns_(columns),
        folder_(folder),
        record_(folder.record),
        earlier_seconds_(record_.seconds.value_or(0)) {}

  /// Returns whether all got there.
  bool run_chains(const ChainRunner& run_chain) {
    const RunSettings& settings = record_.settings;
    const Checkpoints checkpoints = folder_.checkpoints();
    check_output_size(checkpoints);
    Destination destination{columns_, folder_, Progress(settings)};
    const double bytes =
        DrawTable::bytes_for(columns_.names().size(), settings.chains, settings.sampler.draws);
    if (bytes <= draws_memory_limit && std::ranges::all_of(checkpoints, std::logical_not(), draws_at))
      destination.table.emplace(columns_.names(), settings.chains);
    for (int index = 0; index < settings.chains; ++index) {
      if (const auto& checkpoint = checkpoints[index])
        destination.progress.resumed(index, checkpoint->snapshot.progress);
    }

    std::vector<ChainRecord> chains(settings.chains);
    run_jobs(settings.chains, settings.threads, [&](int index, const std::stop_token& stop) {
      if (interruption() != 0) return;
      if (auto chain = ChainRecorder(index, destination, checkpoints[index], stop).run(run_chain))
        chains[index] = *std::move(chain);
    });
    table_ = std::move(destination.table);
    if (std::ranges::all_of(chains, std::identity(), &ChainRecord::id)) record_.chains = std::move(chains);
    record_.seconds = earlier_seconds_ + seconds();
    folder_.use();
    folder_.save_record();
    return !record_.chains.empty();
  }

  [[nodiscard]] Summary summary() {
    const int threads = record_.settings.threads;
    const std::optional<DrawTable> table = std::exchange(table_, std::nullopt);
    if (table) return summarise(*table, record_.structure, threads);
    return summarise(*read_draws(draws_files_in(folder_.use())), record_.structure, threads);
  }

  /// Of as many draws as chains of one length can give.
  [[nodiscard]] std::optional<Summary> summary_so_far() const {
    std::vector<StoredChain> chains;
    for (const fs::path& path : draws_files_in(folder_.use()))
      chains.push_back({path, DrawsFile(path).skip()});
    std::ranges::stable_sort(chains, std::greater(), &StoredChain::draws);
    std::vector<fs::path> paths;
    for (std::size_t count = 1, most = 0; count <= chains.size(); ++count) {
      if (count * chains[count - 1].draws <= most) continue;
      most = count * chains[count - 1].draws;
      while (paths.size() < count) paths.push_back(chains[paths.size()].path);
    }
    if (paths.empty()) return std::nullopt;
    say(fmt::format("The summary so far, from {} of {}:", paths.size(),
                    counted(record_.settings.chains, "chain")));
    return summarise(*read_draws(paths), record_.structure, record_.settings.threads);
  }

  void announce_draws() const {
    std::set<std::string> given;
    for (const ChainRecord& chain : record_.chains) {
      for (const std::string& warning : chain.report.warnings) {
        if (given.insert(warning).second) warn(warning);
      }
    }
    const double taken = record_.seconds.value_or(0) - earlier_seconds_;
    say(fmt::format("Wrote the draws to {} in {}", folder_.use().string(),
                    taken < 60 ? fmt::format("{:.3f} s", taken) : describe_duration(taken)));
  }

  void write(const Summary& summary) const {
    replace_file(folder_.use() / summary_file, summary_csv(summary));
    if (!summary.manifolds.empty()) replace_file(folder_.use() / manifolds_file, manifolds_csv(summary));
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  void check_output_size(const Checkpoints& checkpoints) const {
    double draws = 0;
    for (const auto& checkpoint : checkpoints) draws += record_.settings.sampler.draws - draws_at(checkpoint);
    const double numbers = draws * static_cast<double>(columns_.names().size());
    if (const double gigabytes = numbers * usual_bytes_per_number / 1e9; gigabytes >= 1) {
      say(fmt::format(
          "note: this run will write about {:.1f} GB, in {} columns; to write less, name the variables "
          "that you need with --keep",
          gigabytes, columns_.names().size()));
    }
    folder_.require_room(numbers);
  }

  const Columns& columns_;
  RunFolder& folder_;
  RunRecord& record_;
  double earlier_seconds_;
  Clock::time_point start_ = Clock::now();
  std::optional<DrawTable> table_;
};

}  // namespace

std::optional<Summary> run(const Model& model, ModelTerms terms, const Columns& columns, RunFolder& folder) {
  Recording recording(columns, folder);
  RunSettings& settings = folder.record.settings;
  settings.sampler.threads_per_chain = std::max(1, settings.threads / settings.chains);
  const Sampler sampler(model, std::move(terms), settings.sampler);
  for (const std::string& warning : sampler.warnings()) warn(warning);
  folder.record.structure = columns.structure(sampler.sign_symmetries());
  announce(settings);
  const auto run_chains = [&] {
    const InterruptionWatch watch;
    return recording.run_chains([&](int id, ChainObserver& observer, const ChainSnapshot* from) {
      return sampler.run_chain(id, settings.sampler.draws, observer, from);
    });
  };

  while (run_chains() && interruption() == 0) {
    if (!settings.until_ess) recording.announce_draws();
    Summary summary = recording.summary();
    const std::optional<int> next = next_length(settings, summary);
    recording.write(summary);
    if (!next) {
      if (settings.until_ess) recording.announce_draws();
      return summary;
    }
    settings.sampler.draws = *next;
    folder.record.chains.clear();
    folder.save_record();
  }
  say(fmt::format("Interrupted, with nothing lost. To go on: gssc resume {}",
                  shell_word(folder.use().string())));
  return interruption() == SIGINT ? recording.summary_so_far() : std::nullopt;
}

Summary record_chains(const ChainRunner& run_chain, const Columns& columns, RunFolder& folder) {
  Recording recording(columns, folder);
  recording.run_chains(run_chain);
  recording.announce_draws();
  Summary summary = recording.summary();
  recording.write(summary);
  return summary;
}

}  // namespace gssm::runtime
