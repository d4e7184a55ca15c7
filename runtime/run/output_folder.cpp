#include "runtime/run/output_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <fstream>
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
  for (const auto& entry : numbered_entries(folder, "checkpoint_", ".bin")) files.push_back(entry.second);
  for (const char* name :
       {record_file, summary_file, manifolds_file, codes_file, estimates_file, trace_file}) {
    std::error_code is_absent;
    if (fs::exists(fs::symlink_status(folder / name, is_absent))) files.push_back(folder / name);
  }
  if (is_own_report(folder / report_file)) files.push_back(folder / report_file);
  return files;
}

void require_no_run(const fs::path& folder) {
  const std::vector<fs::path> files = files_of_run(folder);
  if (files.empty()) return;
  throw RunError(
      fmt::format("{}: error: this folder holds {} from an earlier run; choose another --output, add "
                  "--overwrite, or go on with it by 'gssc resume'",
                  folder.string(), files.front().filename().string()));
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

std::string checkpoint_file(int chain) { return fmt::format("checkpoint_{}.bin", chain); }

std::vector<fs::path> draws_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const auto& entry : numbered_entries(folder, "draws_", ".csv")) files.push_back(entry.second);
  return files;
}

bool is_own_report(const fs::path& file) {
  std::string opening(512, '\0');
  std::ifstream(file, std::ios::binary).read(opening.data(), std::ssize(opening));
  return opening.find(R"(<meta name="generator" content="gssc)") != std::string::npos;
}

OutputFolder::OutputFolder(fs::path path, std::optional<std::string> numbered_name, bool overwrite)
    : path_(std::move(path)), numbered_name_(std::move(numbered_name)), overwrite_(overwrite) {
  if (access((existing_part() / ".").c_str(), R_OK | W_OK | X_OK) != 0)
    fail(path_, {errno, std::generic_category()});
}

OutputFolder OutputFolder::named(fs::path path, bool overwrite) {
  OutputFolder folder(std::move(path), std::nullopt, overwrite);
  if (!overwrite) require_no_run(folder.path_);
  return folder;
}

OutputFolder OutputFolder::of_run(fs::path path) { return {std::move(path), std::nullopt, false}; }

OutputFolder OutputFolder::numbered(fs::path parent, std::string name) {
  return {std::move(parent), std::move(name), false};
}

void OutputFolder::require_room(double least, double likely) const {
  std::error_code is_unknown;
  const fs::space_info space = fs::space(existing_part(), is_unknown);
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

bool OutputFolder::holds_earlier_run() const { return !numbered_name_ && !files_of_run(path_).empty(); }

fs::path OutputFolder::existing_part() const {
  fs::path existing = fs::absolute(path_);
  while (access(existing.c_str(), F_OK) != 0 && errno == ENOENT && existing.has_relative_path()) {
    existing = existing.parent_path();
  }
  return existing;
}

fs::path OutputFolder::open() const {
  fs::path folder = make();
  clear();
  return folder;
}

fs::path OutputFolder::make() const {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail(path_, error);
  return numbered_name_ ? make_numbered(path_, *numbered_name_) : path_;
}

void OutputFolder::clear() const {
  if (numbered_name_) return;
  if (!overwrite_) return require_no_run(path_);
  // The record goes first, so that what is left of the run at any moment cannot be resumed.
  std::vector<fs::path> files = files_of_run(path_);
  files.insert(files.begin(), path_ / record_file);
  for (const fs::path& file : files) {
    std::error_code error;
    fs::remove(file, error);
    if (error) fail(file, error);
  }
}

}  // namespace gssm::runtime
