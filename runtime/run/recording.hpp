#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "runtime/cluster/team.hpp"
#include "runtime/run/chain_recorder.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run/run_folder.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// Brings the chains to the length that a folder's record asks for, and summarises them. Every step may throw
/// `RunError`.
class Recording {
 public:
  Recording(const Columns& columns, RunFolder& folder, Team& team);

  /// The ids of the chains that are dealt to this member of the team.
  [[nodiscard]] const std::vector<int>& own_chains() const { return own_chains_; }

  /// Checks every checkpoint and the room on the disk, and lets the whole team into the folder.
  void prepare();
  /// Runs this member's chains, until they end or there is an `interruption`.
  void run_chains(const ChainRunner& run_chain);
  /// Waits for the others, and records every chain. There must have been no interruption.
  void collect();
  /// Records only the time taken.
  void save_time();

  /// These four are for the leader.
  [[nodiscard]] Summary summary();
  /// Of as many draws as chains of one length can give.
  [[nodiscard]] std::optional<Summary> summary_so_far() const;
  void announce_draws() const;
  void write(const Summary& summary) const;

 private:
  void check_output_size() const;

  const Columns& columns_;
  RunFolder& folder_;
  RunRecord& record_;
  Team& team_;
  std::vector<int> own_chains_;
  std::vector<ChainRecord> own_records_;
  double earlier_seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<DrawTable> table_;
};

}  // namespace gssm::runtime
