#include "runtime/run/output_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <map>
#include <system_error>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, const std::error_code& error) {
  throw RunError(fmt::format("{}: error: cannot write the results here: {}", path.string(), error.message()));
}

/// The entries of a folder that are named PREFIX, a number from 1, SUFFIX.
std::map<int, fs::path> numbered_entries(const fs::path& folder, const std::string& prefix,
                                         const char* suffix) {
  std::map<int, fs::path> entries;
  std::error_code is_absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, is_absent)) {
    const std::string name = entry.path().filename().string();
    int number = 0;
    if (name.starts_with(prefix))
      std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
    if (number > 0 && name == fmt::format("{}{}{}", prefix, number, suffix)) entries[number] = entry.path();
  }
  return entries;
}

std::vector<fs::path> files_of_run(const fs::path& folder) {
  std::vector<fs::path> files = draws_files_in(folder);
  for (const char* name :
       {record_file, summary_file, manifolds_file, codes_file, estimates_file, trace_file}) {
    std::error_code is_absent;
    if (fs::exists(fs::symlink_status(folder / name, is_absent))) files.push_back(folder / name);
  }
  return files;
}

void require_no_run(const fs::path& folder) {
  const std::vector<fs::path> files = files_of_run(folder);
  if (files.empty()) return;
  throw RunError(fmt::format(
      "{}: error: this folder holds {} from an earlier run; choose another --output, or add --overwrite",
      folder.string(), files.front().filename().string()));
}

/// The folder or, if that is still to be made, its nearest ancestor.
fs::path existing_part(const fs::path& folder) {
  fs::path existing = fs::absolute(folder);
  while (access(existing.c_str(), F_OK) != 0 && errno == ENOENT && existing.has_relative_path()) {
    existing = existing.parent_path();
  }
  return existing;
}

void require_writable(const fs::path& folder) {
  if (access((existing_part(folder) / ".").c_str(), R_OK | W_OK | X_OK) != 0)
    fail(folder, {errno, std::generic_category()});
}

/// Making a folder is atomic, so runs that start together get different ones.
fs::path make_numbered(const fs::path& parent, const std::string& name) {
  constexpr long most_rivals = 100000;
  const std::map<int, fs::path> earlier = numbered_entries(parent, name + '-', "");
  const long last = earlier.empty() ? 0 : earlier.rbegin()->first;
  for (long number = last + 1; number <= last + most_rivals; ++number) {
    fs::path folder = parent / fmt::format("{}-{}", name, number);
    std::error_code error;
    if (fs::create_directory(folder, error)) return folder;
    if (error && error != std::errc::file_exists) fail(folder, error);
  }
  fail(parent, std::make_error_code(std::errc::file_exists));
}

}  // namespace

std::string draws_file(int chain) { return fmt::format("draws_{}.csv", chain); }

std::vector<fs::path> draws_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const auto& entry : numbered_entries(folder, "draws_", ".csv")) files.push_back(entry.second);
  return files;
}

std::vector<fs::path> draws_files_of_run(const fs::path& folder) {
  std::vector<fs::path> files = draws_files_in(folder);
  if (!files.empty()) return files;
  throw RunError(
      fmt::format("{}: error: {}", folder.string(),
                  fs::is_directory(folder) ? "this folder holds no draws_N.csv" : "there is no such folder"));
}

OutputFolder::OutputFolder(fs::path path, std::optional<std::string> numbered_name, bool overwrite)
    : path_(std::move(path)), numbered_name_(std::move(numbered_name)), overwrite_(overwrite) {
  require_writable(path_);
  if (!numbered_name_ && !overwrite_) require_no_run(path_);
}

OutputFolder OutputFolder::named(fs::path path, bool overwrite) {
  return {std::move(path), std::nullopt, overwrite};
}

OutputFolder OutputFolder::numbered(fs::path parent, std::string name) {
  return {std::move(parent), std::move(name), false};
}

void OutputFolder::require_room(double least, double likely) const {
  std::error_code is_unknown;
  const fs::space_info space = fs::space(existing_part(path_), is_unknown);
  if (is_unknown || space.capacity == 0) return;
  auto room = static_cast<double>(geteuid() == 0 ? space.free : space.available);
  for (const fs::path& file : overwrite_ ? files_of_run(path_) : std::vector<fs::path>{}) {
    if (const std::uintmax_t size = fs::file_size(file, is_unknown); !is_unknown)
      room += static_cast<double>(size);
  }
  if (likely <= room) return;
  const std::string message = fmt::format(
      "{}: {}: the draws need about {:.3g} GB, but only {:.3g} GB is free here; choose another --output, or "
      "write less with --keep",
      path_.string(), least > room ? "error" : "warning", likely / 1e9, room / 1e9);
  if (least > room) throw RunError(message);
  warn(message);
}

fs::path OutputFolder::open() const {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail(path_, error);
  if (numbered_name_) return make_numbered(path_, *numbered_name_);
  if (!overwrite_) {
    require_no_run(path_);
    return path_;
  }
  for (const fs::path& file : files_of_run(path_)) {
    fs::remove(file, error);
    if (error) fail(file, error);
  }
  return path_;
}

}  // namespace gssm::runtime
