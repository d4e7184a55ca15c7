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
inline constexpr const char* report_file = "report.html";
std::string draws_file(int chain);
std::string checkpoint_file(int chain);

/// A folder's draws files, in the order of their chains.
std::vector<std::filesystem::path> draws_files_in(const std::filesystem::path& folder);
/// Users have pages of their own by that name, which are not ours to replace.
bool is_own_report(const std::filesystem::path& file);

/// Where a run is to write. Choosing it finds what faults it can but changes nothing. Every step may throw
/// `RunError`.
class OutputFolder {
 public:
  static OutputFolder named(std::filesystem::path path, bool overwrite);
  /// PARENT/NAME-N, numbered after all that are there.
  static OutputFolder numbered(std::filesystem::path parent, std::string name);
  /// Of a run that goes on, whose files stay.
  static OutputFolder of_run(std::filesystem::path path);

  /// Throws `RunError` if the disk has no room for the `least` that the run will write, and warns if it has
  /// none for what is `likely`. Both count bytes.
  void require_room(double least, double likely) const;

  [[nodiscard]] bool holds_earlier_run() const;
  /// The nearest folder on the way to it that is there already.
  [[nodiscard]] std::filesystem::path existing_part() const;

  /// Makes the folder, and then `clear`s it.
  [[nodiscard]] std::filesystem::path open() const;
  [[nodiscard]] std::filesystem::path make() const;
  /// Removes the files of an earlier run, if that is allowed.
  void clear() const;

 private:
  OutputFolder(std::filesystem::path path, std::optional<std::string> numbered_name, bool overwrite);

  std::filesystem::path path_;
  std::optional<std::string> numbered_name_;
  bool overwrite_;
};

}  // namespace gssm::runtime
