#include "runtime/run/run_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view part_prefix = "chains_";

/// What `--set` gave, which no digest covers.
std::multiset<std::string> settings_in(const std::vector<std::string>& command) {
  constexpr std::string_view joined = "--set=";
  std::multiset<std::string> settings;
  for (std::size_t i = 1; i < command.size(); ++i) {
    if (command[i - 1] == "--set") settings.insert(command[i]);
    if (command[i].starts_with(joined)) settings.insert(command[i].substr(joined.size()));
  }
  return settings;
}

std::optional<std::string_view> difference(const StoredRecord& one, const StoredRecord& other) {
  if (one.model.digest != other.model.digest) return "another model";
  if (!std::ranges::is_permutation(one.data, other.data, {}, &DataFile::digest, &DataFile::digest) ||
      settings_in(one.command) != settings_in(other.command))
    return "other data";
  return std::nullopt;
}

void warn_of_gaps(const std::map<std::pair<std::uint64_t, int>, fs::path>& chains) {
  std::vector<std::string> gaps;
  std::pair<std::uint64_t, int> last;
  for (const auto& [chain, folder] : chains) {
    const int expected = chain.first == last.first ? last.second + 1 : 1;
    if (chain.second == expected + 1) gaps.push_back(std::to_string(expected));
    if (chain.second > expected + 1) gaps.push_back(fmt::format("{}-{}", expected, chain.second - 1));
    last = chain;
  }
  if (!gaps.empty()) warn(fmt::format("no draws were found for these chains: {}", fmt::join(gaps, ", ")));
}

void require_one_run(const std::vector<fs::path>& folders) {
  const StoredRecord first = read_record(folders.front() / record_file);
  std::map<std::pair<std::uint64_t, int>, fs::path> chains;  // By seed and id.
  for (const fs::path& folder : folders) {
    const StoredRecord record = read_record(folder / record_file);
    if (const auto other = difference(first, record)) {
      throw RunError(
          fmt::format("{}: error: these chains ran with {} than those in {}, so they cannot be joined",
                      folder.string(), *other, folders.front().string()));
    }
    for (int index = 0; index < record.chains; ++index) {
      const int id = record.first_chain + index;
      if (const auto [earlier, is_new] = chains.try_emplace({record.seed, id}, folder); !is_new) {
        throw RunError(
            fmt::format("{}: error: chain {} of seed {} is also in {}, and its draws would count twice",
                        folder.string(), id, record.seed, earlier->second.string()));
      }
    }
  }
  warn_of_gaps(chains);
}

}  // namespace

std::string part_folder(int first_chain, int chains) {
  return fmt::format("{}{}{}", part_prefix, first_chain,
                     chains == 1 ? "" : fmt::format("-{}", first_chain + chains - 1));
}

std::vector<fs::path> parts_in(const fs::path& folder) {
  std::set<std::pair<int, fs::path>> found;
  std::error_code is_absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, is_absent)) {
    const std::string name = entry.path().filename().string();
    int first = 0;
    if (name.starts_with(part_prefix))
      std::from_chars(name.data() + part_prefix.size(), name.data() + name.size(), first);
    if (first > 0 && fs::exists(entry.path() / record_file, is_absent)) found.emplace(first, entry.path());
  }
  std::vector<fs::path> parts;
  for (const auto& part : found) parts.push_back(part.second);
  return parts;
}

RunParts find_parts(const fs::path& folder) {
  RunParts found{.draws = draws_files_in(folder)};
  if (!found.draws.empty()) found.folders.push_back(folder);
  for (const fs::path& part : parts_in(folder)) {
    const std::vector<fs::path> draws = draws_files_in(part);
    found.draws.insert(found.draws.end(), draws.begin(), draws.end());
    if (draws.empty()) {
      warn(fmt::format("{}: warning: these chains have no draws yet", part.string()));
    } else {
      found.folders.push_back(part);
    }
  }
  if (found.draws.empty()) {
    throw RunError(fmt::format(
        "{}: error: {}", folder.string(),
        fs::is_directory(folder) ? "this folder holds no draws_N.csv" : "there is no such folder"));
  }
  if (found.folders != std::vector{folder}) require_one_run(found.folders);
  return found;
}

}  // namespace gssm::runtime
