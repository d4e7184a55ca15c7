#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "runtime/run/checkpoint.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/draws_writer.hpp"
#include "runtime/run/progress.hpp"
#include "runtime/run/run_folder.hpp"
#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// Hands the draws of one chain to the observer, from the snapshot on if there is one.
/// Several threads may call it at once.
using ChainRunner = std::function<ChainReport(int id, ChainObserver& observer, const ChainSnapshot* from)>;

/// Where the draws of all chains go: to files, and also to memory if there is a table.
struct Destination {
  const Columns& columns;
  RunFolder& folder;
  Progress progress;
  std::optional<DrawTable> table;
};

/// Writes one chain's draws and checkpoints. The rows reach their file before the checkpoint that counts
/// them, so whenever the process dies, the two agree up to the last checkpoint.
class ChainRecorder final : public ChainObserver {
 public:
  /// `index` is its place among the chains of the destination, from 0.
  ChainRecorder(int id, int index, Destination& destination, const std::optional<Checkpoint>& from,
                const std::stop_token& stop);

  /// Nothing if the chain was asked to stop, or the process interrupted.
  std::optional<ChainRecord> run(const ChainRunner& run_chain) &&;

  void warmup_progress(int sweeps, int planned) override;
  void warmup_done(int sweeps, int sweeps_per_draw) override;
  void draw(double log_density, std::span<const double> values) override;
  void pause(Pausable& chain) override;
  void done(Pausable& chain) override;

 private:
  using Seconds = std::chrono::duration<double>;

  DrawsWriter& writer();
  void save_pending_draws();
  void save_checkpoint(Pausable& chain, bool is_durable);
  /// Adds the time since the last call to that of warm-up or of sampling.
  void count_time();
  [[nodiscard]] Seconds checkpoint_interval(Seconds cost) const;

  int index_;
  Destination& destination_;
  const std::optional<Checkpoint>& from_;
  const std::stop_token& stop_;
  std::vector<double> row_;
  ChainRecord chain_;
  std::optional<DrawsWriter> writer_;
  bool has_checkpoint_;
  bool has_paused_ = false;
  std::chrono::steady_clock::time_point counted_until_ = std::chrono::steady_clock::now();
  std::chrono::time_point<std::chrono::steady_clock, Seconds> next_checkpoint_;
};

}  // namespace gssm::runtime
