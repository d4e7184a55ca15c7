#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <utility>

#include "runtime/run/checkpoint.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/record.hpp"

namespace gssm::runtime {

inline constexpr double usual_bytes_per_number = 20;

/// The folder of a run in progress, and its record. No other process can take the folder meanwhile.
/// Every step may throw `RunError`.
class RunFolder {
 public:
  /// For a new run. The record is written at once, so that the run can be resumed however early it is killed.
  /// Still, a run that fails before it `use`s the folder leaves no trace, and harms no earlier run there.
  RunFolder(OutputFolder output, RunRecord start);
  /// For the run that a folder holds. The caller fills in the record.
  explicit RunFolder(const std::filesystem::path& existing);
  /// For a guest, which writes its chains into a folder that another process holds, and leaves the record to
  /// that.
  static RunFolder guest(RunRecord start) { return RunFolder(std::move(start)); }
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;
  ~RunFolder();

  /// Warns or throws if the disk is short of room for so many more numbers.
  void require_room(double numbers) const;
  /// Nothing for a chain that has yet to start. It throws if the chain cannot go on.
  [[nodiscard]] std::optional<Checkpoint> checkpoint(int chain) const;

  /// For a guest, once the other process has begun to `use` the folder.
  void enter(const std::filesystem::path& path);
  /// The path, with the record as it stands at the first call. Several threads may call this at once.
  const std::filesystem::path& use();
  void save_record();

  RunRecord record;

 private:
  explicit RunFolder(RunRecord start) : record(std::move(start)) {}

  void claim();
  void lock();
  void remove_traces() const noexcept;

  std::optional<OutputFolder> output_;  // A guest has none.
  std::filesystem::path path_;
  std::filesystem::path existing_part_;  // Before the claim.
  int descriptor_ = -1;
  bool is_claimed_ = false;
  bool is_provisional_ = false;
  bool is_used_ = false;
  std::mutex mutex_;
};

}  // namespace gssm::runtime
