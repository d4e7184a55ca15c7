#include "runtime/run/chain_recorder.hpp"

#include <algorithm>
#include <utility>

#include "runtime/io/output_file.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

using Clock = std::chrono::steady_clock;

/// Unwinds a chain that is to stop.
struct Stopped {};

}  // namespace

ChainRecorder::ChainRecorder(int id, int index, Destination& destination,
                             const std::optional<Checkpoint>& from, const std::stop_token& stop)
    : index_(index),
      destination_(destination),
      from_(from),
      stop_(stop),
      row_(destination.columns.names().size()),
      chain_{.id = id},
      has_checkpoint_(from.has_value()) {
  if (from) {
    chain_.warmup_seconds = from->warmup_seconds;
    chain_.sampling_seconds = from->sampling_seconds;
    if (from->rows.bytes > 0) writer();
  }
  next_checkpoint_ = counted_until_ + checkpoint_interval({});
}

std::optional<ChainRecord> ChainRecorder::run(const ChainRunner& run_chain) && {
  try {
    chain_.report = run_chain(chain_.id, *this, from_ ? &from_->snapshot : nullptr);
  } catch (const Stopped&) {
    save_pending_draws();
    return std::nullopt;
  } catch (...) {
    save_pending_draws();
    throw;
  }
  count_time();
  writer().finish(chain_);
  return std::move(chain_);
}

void ChainRecorder::warmup_progress(int sweeps, int planned) {
  // Another chain has failed, and so far this one has nothing worth keeping.
  if (stop_.stop_requested() && !has_checkpoint_) throw Stopped{};
  destination_.progress.warming_up(index_, sweeps, planned);
}

void ChainRecorder::warmup_done(int sweeps, int sweeps_per_draw) {
  count_time();
  chain_.warmup_sweeps = sweeps;
  chain_.sweeps_per_draw = sweeps_per_draw;
  destination_.progress.warmed_up(index_, sweeps, sweeps_per_draw);
}

void ChainRecorder::draw(double log_density, std::span<const double> values) {
  // A chain that pauses stops there instead, with a checkpoint.
  if (stop_.stop_requested() && !has_paused_) throw Stopped{};
  destination_.columns.pick(log_density, values, row_);
  writer().write(row_);
  if (destination_.table) destination_.table->append(index_, row_);
  destination_.progress.drew(index_);
}

void ChainRecorder::pause(Pausable& chain) {
  has_paused_ = true;
  const bool stops = stop_.stop_requested() || interruption() != 0;
  const Clock::time_point start = Clock::now();
  if (!stops && start < next_checkpoint_) return;
  save_checkpoint(chain, /*is_durable=*/true);
  if (stops) throw Stopped{};
  const Clock::time_point end = Clock::now();
  next_checkpoint_ = end + checkpoint_interval(end - start);
}

/// A run too short for any other checkpoint is not worth the wait for the disk.
void ChainRecorder::done(Pausable& chain) { save_checkpoint(chain, has_checkpoint_); }

ChainRecorder::Seconds ChainRecorder::checkpoint_interval(Seconds cost) const {
  if (const auto chosen = destination_.folder.record.settings.checkpoint_seconds) return Seconds(*chosen);
  constexpr double work_per_cost = 50;
  const double elapsed = chain_.warmup_seconds + chain_.sampling_seconds;
  return std::max(Seconds(std::clamp(elapsed / 4, 1.0, 60.0)), work_per_cost * cost);
}

void ChainRecorder::count_time() {
  const Clock::time_point now = Clock::now();
  (chain_.sweeps_per_draw == 0 ? chain_.warmup_seconds : chain_.sampling_seconds) +=
      Seconds(now - std::exchange(counted_until_, now)).count();
}

void ChainRecorder::save_checkpoint(Pausable& chain, bool is_durable) {
  count_time();
  if (writer_) writer_->flush();
  if (writer_ && is_durable) writer_->sync();
  RunFolder& folder = destination_.folder;
  const std::string bytes =
      encode({chain_.id, folder.record.settings.sampler.seed, chain_.warmup_seconds, chain_.sampling_seconds,
              writer_ ? writer_->mark() : DrawsMark{}, chain.snapshot()});
  replace_file(folder.use() / checkpoint_file(chain_.id), [&](OutputFile& file) {
    file.write(bytes);
    if (is_durable) file.sync();
  });
  has_checkpoint_ = true;
}

DrawsWriter& ChainRecorder::writer() {
  if (writer_) return *writer_;
  const std::filesystem::path path = destination_.folder.use() / draws_file(chain_.id);
  const RunRecord& record = destination_.folder.record;
  if (from_ && from_->rows.bytes > 0)
    return writer_.emplace(path, from_->rows, record.settings.sampler.draws, row_.size());
  // Any rows there came after the last checkpoint, and are about to be made again.
  std::filesystem::remove(path);
  return writer_.emplace(path, record, chain_, destination_.columns.names());
}

void ChainRecorder::save_pending_draws() {
  try {
    if (writer_) writer_->flush();
  } catch (const RunError&) {
    // The fault that stopped the chain is the one to report.
  }
}

}  // namespace gssm::runtime
