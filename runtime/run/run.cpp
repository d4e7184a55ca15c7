#include "runtime/run/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <optional>
#include <set>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/draws_writer.hpp"
#include "runtime/run/progress.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/workers.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void check_output_size(const Columns& columns, const RunSettings& settings, const OutputFolder& output) {
  constexpr double least_bytes_per_number = 2;
  constexpr double usual_bytes_per_number = 20;
  const double numbers =
      static_cast<double>(columns.names().size()) * settings.chains * settings.sampler.draws;
  if (const double gigabytes = numbers * usual_bytes_per_number / 1e9; gigabytes >= 1) {
    say(fmt::format(
        "note: this run will write about {:.1f} GB, in {} columns; to write less, name the variables "
        "that you need with --keep",
        gigabytes, columns.names().size()));
  }
  output.require_room(numbers * least_bytes_per_number, numbers * usual_bytes_per_number);
}

void announce(const RunSettings& settings) {
  say(fmt::format("Sampling {} of {} on {}, with seed {}", counted(settings.chains, "chain"),
                  counted(settings.sampler.draws, "draw"),
                  counted(std::min(settings.chains, settings.threads), "thread"), settings.sampler.seed));
}

/// Where the draws of all chains go: to files, and also to memory if they are few enough.
class Destination {
 public:
  Destination(const Columns& kept, const RunRecord& run, const OutputFolder& output)
      : columns(kept), record(run), output_(output) {
    const RunSettings& settings = record.settings;
    if (DrawTable::bytes_for(columns.names().size(), settings.chains, settings.sampler.draws) <=
        draws_memory_limit)
      table.emplace(columns.names(), settings.chains);
  }

  /// The first call opens the folder. Creating the record claims it against another run.
  const fs::path& folder() {
    const std::lock_guard lock(mutex_);
    if (folder_.empty()) {
      const fs::path opened = output_.open();
      write_file(opened / record_file, record_json(record), OutputFile::IfPresent::Refuse);
      if (const auto& codings = record.provenance.codings; !codings.empty())
        write_file(opened / codes_file, codes_csv(codings));
      folder_ = opened;
    }
    return folder_;
  }

  const Columns& columns;
  const RunRecord& record;
  std::optional<DrawTable> table;

 private:
  const OutputFolder& output_;
  std::mutex mutex_;
  fs::path folder_;
};

/// Unwinds a chain after another has failed.
struct Stopped {};

class ChainRecorder final : public ChainObserver {
 public:
  ChainRecorder(int index, Destination& destination, Progress& progress, const std::stop_token& stop)
      : index_(index),
        destination_(destination),
        progress_(progress),
        stop_(stop),
        row_(destination.columns.names().size()),
        chain_{.id = index + 1} {}

  ChainRecord run(const ChainRunner& run_chain) && {
    try {
      chain_.report = run_chain(chain_.id, *this);
    } catch (...) {
      save_pending_draws();
      throw;
    }
    chain_.sampling_seconds = seconds_since(start_) - chain_.warmup_seconds;
    writer().finish(chain_);
    return std::move(chain_);
  }

  void warmup_progress(int sweeps, int planned) override {
    if (stop_.stop_requested()) throw Stopped{};
    progress_.warming_up(index_, sweeps, planned);
  }

  void warmup_done(int sweeps, int sweeps_per_draw) override {
    chain_.warmup_sweeps = sweeps;
    chain_.sweeps_per_draw = sweeps_per_draw;
    chain_.warmup_seconds = seconds_since(start_);
    progress_.warmed_up(index_, sweeps, sweeps_per_draw);
  }

  void draw(double log_density, std::span<const double> values) override {
    if (stop_.stop_requested()) throw Stopped{};
    destination_.columns.pick(log_density, values, row_);
    writer().write(row_);
    if (destination_.table) destination_.table->append(index_, row_);
    progress_.drew(index_);
  }

 private:
  DrawsWriter& writer() {
    if (!writer_) {
      writer_.emplace(destination_.folder() / draws_file(chain_.id), destination_.record, chain_,
                      destination_.columns.names());
    }
    return *writer_;
  }

  void save_pending_draws() {
    try {
      if (writer_) writer_->flush();
    } catch (const RunError&) {
      // The fault that stopped the chain is the one to report.
    }
  }

  int index_;
  Destination& destination_;
  Progress& progress_;
  const std::stop_token& stop_;
  std::vector<double> row_;
  ChainRecord chain_;
  Clock::time_point start_ = Clock::now();
  std::optional<DrawsWriter> writer_;
};

std::vector<ChainRecord> run_chains(const ChainRunner& run_chain, const RunSettings& settings,
                                    Destination& destination) {
  Progress progress(settings);
  std::vector<ChainRecord> chains(settings.chains);
  run_jobs(settings.chains, settings.threads, [&](int index, const std::stop_token& stop) {
    chains[index] = ChainRecorder(index, destination, progress, stop).run(run_chain);
  });
  return chains;
}

void warn_once_each(const std::vector<ChainRecord>& chains) {
  std::set<std::string> given;
  for (const ChainRecord& chain : chains) {
    for (const std::string& warning : chain.report.warnings) {
      if (given.insert(warning).second) warn(warning);
    }
  }
}

}  // namespace

RunResult run(const Model& model, ModelTerms terms, const Columns& columns, const RunSettings& settings,
              const Provenance& provenance, const OutputFolder& output) {
  const Clock::time_point start = Clock::now();
  SamplerSettings sampling = settings.sampler;
  sampling.threads_per_chain = std::max(1, settings.threads / settings.chains);
  const Sampler sampler(model, std::move(terms), sampling);
  for (const std::string& warning : sampler.warnings()) warn(warning);
  announce(settings);
  return record_chains([&](int id, ChainObserver& observer) { return sampler.run_chain(id, observer); },
                       columns, {provenance, settings, columns.structure(sampler.sign_symmetries())}, output,
                       start);
}

RunResult record_chains(const ChainRunner& run_chain, const Columns& columns, RunRecord record,
                        const OutputFolder& output, Clock::time_point start) {
  const RunSettings& settings = record.settings;
  check_output_size(columns, settings, output);
  Destination destination(columns, record, output);
  record.chains = run_chains(run_chain, settings, destination);
  record.seconds = seconds_since(start);
  const fs::path& folder = destination.folder();
  replace_file(folder / record_file, record_json(record));
  warn_once_each(record.chains);
  say(fmt::format(
      "Wrote the draws to {} in {}", folder.string(),
      *record.seconds < 60 ? fmt::format("{:.3f} s", *record.seconds) : describe_duration(*record.seconds)));

  Summary summary = destination.table
                        ? summarise(*destination.table, record.structure, settings.threads)
                        : summarise(*read_draws(draws_files_in(folder)), record.structure, settings.threads);
  replace_file(folder / summary_file, summary_csv(summary));
  if (!summary.manifolds.empty()) replace_file(folder / manifolds_file, manifolds_csv(summary));
  return {folder, std::move(summary)};
}

}  // namespace gssm::runtime
