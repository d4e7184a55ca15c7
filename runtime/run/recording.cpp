#include "runtime/run/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run/workers.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

int draws_at(const std::optional<Checkpoint>& checkpoint) {
  return checkpoint ? checkpoint->snapshot.progress.draws : 0;
}

}  // namespace

Recording::Recording(const Columns& columns, RunFolder& folder, Team& team)
    : columns_(columns),
      folder_(folder),
      record_(folder.record),
      team_(team),
      earlier_seconds_(record_.seconds.value_or(0)) {
  for (const int id : record_.settings.chain_ids()) {
    if ((id - record_.settings.first_chain) % team.size() == team.rank()) own_chains_.push_back(id);
  }
}

void Recording::prepare() {
  if (team_.leads()) check_output_size();
  if (team_.size() == 1) return;
  const std::string path = team_.follow([&] { return folder_.use().string(); });
  if (!team_.leads()) folder_.enter(path);
  team_.wait();
}

void Recording::run_chains(const ChainRunner& run_chain) {
  const RunSettings& settings = record_.settings;
  const int count = static_cast<int>(own_chains_.size());
  std::vector<std::optional<Checkpoint>> checkpoints;
  for (const int id : own_chains_) checkpoints.push_back(folder_.checkpoint(id));
  Destination destination{columns_, folder_, Progress(count, settings.sampler)};
  const double bytes = DrawTable::bytes_for(columns_.names().size(), count, settings.sampler.draws);
  if (team_.size() == 1 && bytes <= draws_memory_limit &&
      std::ranges::all_of(checkpoints, std::logical_not(), draws_at))
    destination.table.emplace(columns_.names(), count);
  for (int index = 0; index < count; ++index) {
    if (const auto& checkpoint = checkpoints[index])
      destination.progress.resumed(index, checkpoint->snapshot.progress);
  }

  own_records_.assign(count, {});
  run_jobs(count, settings.threads, [&](int index, const std::stop_token& stop) {
    if (interruption() != 0) return;
    if (auto chain =
            ChainRecorder(own_chains_[index], index, destination, checkpoints[index], stop).run(run_chain))
      own_records_[index] = *std::move(chain);
  });
  table_ = std::move(destination.table);
}

void Recording::collect() {
  record_.chains.clear();
  for (std::vector<ChainRecord>& share : team_.gather(std::exchange(own_records_, {})))
    std::ranges::move(share, std::back_inserter(record_.chains));
  std::ranges::sort(record_.chains, {}, &ChainRecord::id);
  save_time();
}

void Recording::save_time() {
  record_.seconds =
      earlier_seconds_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  folder_.use();
  folder_.save_record();
}

Summary Recording::summary() {
  const int threads = record_.settings.threads;
  const std::optional<DrawTable> table = std::exchange(table_, std::nullopt);
  if (table) return summarise(*table, record_.structure, threads);
  // By name, since a network disk may be slow to list what other machines have written.
  std::vector<fs::path> paths;
  for (const int id : record_.settings.chain_ids()) paths.push_back(folder_.use() / draws_file(id));
  return summarise(*read_draws(paths), record_.structure, threads);
}

std::optional<Summary> Recording::summary_so_far() const {
  std::vector<StoredChain> chains;
  for (const fs::path& path : draws_files_in(folder_.use())) chains.push_back({path, DrawsFile(path).skip()});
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

void Recording::announce_draws() const {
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

void Recording::write(const Summary& summary) const {
  replace_file(folder_.use() / summary_file, summary_csv(summary));
  if (!summary.manifolds.empty()) replace_file(folder_.use() / manifolds_file, manifolds_csv(summary));
}

void Recording::check_output_size() const {
  double draws = 0;
  for (const int id : record_.settings.chain_ids())
    draws += record_.settings.sampler.draws - draws_at(folder_.checkpoint(id));
  const double numbers = draws * static_cast<double>(columns_.names().size());
  if (const double gigabytes = numbers * usual_bytes_per_number / 1e9; gigabytes >= 1) {
    say(fmt::format(
        "note: this run will write about {:.1f} GB, in {} columns; to write less, name the variables "
        "that you need with --keep",
        gigabytes, columns_.names().size()));
  }
  folder_.require_room(numbers);
}

}  // namespace gssm::runtime
