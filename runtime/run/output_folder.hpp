#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace gssm::runtime {

inline constexpr const char* record_file = "run.json";
inline constexpr const char* summary_file = "summary.csv";
inline constexpr const char* manifolds_file = "manifolds.csv";
inline constexpr const char* codes_file = "codes.csv";
inline constexpr const char* estimates_file = "estimates.json";
inline constexpr const char* trace_file = "trace.csv";
std::string draws_file(int chain);

/// A folder's draws files, in the order of their chains.
std::vector<std::filesystem::path> draws_files_in(const std::filesystem::path& folder);
/// The same, but throws `RunError` if there are none.
std::vector<std::filesystem::path> draws_files_of_run(const std::filesystem::path& folder);

/// Where a run is to write. Choosing it finds what faults it can but changes nothing, so a run that fails
/// before its first draw leaves no trace and harms no earlier one. Both steps throw `RunError`.
class OutputFolder {
 public:
  static OutputFolder named(std::filesystem::path path, bool overwrite);
  /// PARENT/NAME-N, numbered after all that are there.
  static OutputFolder numbered(std::filesystem::path parent, std::string name);

  /// Throws `RunError` if the disk has no room for the `least` that the run will write, and warns if it has
  /// none for what is `likely`. Both count bytes.
  void require_room(double least, double likely) const;

  /// Makes the folder and, if allowed, removes the files of an earlier run from it.
  [[nodiscard]] std::filesystem::path open() const;

 private:
  OutputFolder(std::filesystem::path path, std::optional<std::string> numbered_name, bool overwrite);

  std::filesystem::path path_;
  std::optional<std::string> numbered_name_;
  bool overwrite_;
};

}  // namespace gssm::runtime
