#include "runtime/report/report.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <system_error>
#include <vector>

#include "runtime/report/page.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/draws_reader.hpp"
#include "runtime/run/output_folder.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run/run_parts.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code is_absent;
  return fs::exists(path, is_absent);
}

/// The parts of a job array may end together, and each then renews the page of them all. They take turns, so
/// that the last page has read the most. The folder of a whole run is locked by that run instead.
class Turn {
 public:
  explicit Turn(const fs::path& folder)
      : descriptor_(is_present(folder / record_file)
                        ? -1
                        : open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (descriptor_ >= 0) flock(descriptor_, LOCK_EX);
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() {
    if (descriptor_ >= 0) close(descriptor_);
  }

 private:
  int descriptor_;
};

/// The numbers in the names of the files that hold draws. Parts with different seeds may repeat one, and then
/// the chains are counted instead.
std::vector<std::string> chain_names(const std::vector<fs::path>& files, std::size_t chains) {
  std::vector<std::string> names;
  for (const fs::path& file : files) {
    const std::string stem = file.stem().string();
    if (files.size() == chains || DrawsFile(file).skip(1) > 0)
      names.push_back(stem.substr(stem.find('_') + 1));
  }
  if (names.size() == chains && std::set(names.begin(), names.end()).size() == chains) return names;
  names.clear();
  for (std::size_t chain = 1; chain <= chains; ++chain) names.push_back(std::to_string(chain));
  return names;
}

Circumstances circumstances_of(const std::vector<fs::path>& folders) {
  Circumstances run;
  for (const fs::path& folder : folders) {
    if (!is_present(folder / record_file)) continue;
    const RunFacts& part = run.parts.emplace_back(read_run_facts(folder / record_file));
    const auto has_checkpoint = [&](const RunFacts::Chain& chain) {
      return is_present(folder / checkpoint_file(static_cast<int>(std::clamp(chain.id, 0.0, 1e9))));
    };
    if (!part.generated_from && std::ranges::all_of(part.chains, has_checkpoint))
      run.resumable.push_back(folder.string());
  }
  return run;
}

std::string title_of(const fs::path& folder, const Circumstances& run) {
  if (!run.parts.empty() && !run.parts.front().model_file.empty())
    return fs::path(run.parts.front().model_file).stem().string();
  std::error_code error;
  return fs::canonical(folder, error).filename().string();
}

}  // namespace

void require_reportable(const std::optional<fs::path>& folder) {
  require_plotting_library();
  if (!folder) return;
  const fs::path page = *folder / report_file;
  std::error_code is_absent;
  if (!fs::exists(fs::symlink_status(page, is_absent))) return;
  if (fs::is_regular_file(page, is_absent) && is_own_report(page)) return;
  throw RunError(page.string() +
                 ": error: gssc did not write this, and will not replace it; move or rename it");
}

fs::path write_report(const fs::path& folder, int threads) {
  require_reportable(folder);
  const Turn turn(folder);
  threads = std::max(threads, 1);
  const RunParts found = find_parts(folder);
  const fs::path record = found.folders.front() / record_file;
  const fs::path codes = found.folders.front() / codes_file;
  const DrawStructure structure = is_present(record) ? read_structure(record) : DrawStructure{};
  const Circumstances run = circumstances_of(found.folders);
  const std::unique_ptr<DrawSource> draws = read_draws(found.draws);

  const Posterior posterior(*draws, structure, threads);
  PageData data{.summary = posterior.summary,
                .title = title_of(folder, run),
                .chain_names = chain_names(found.draws, draws->chains()),
                .quantities = quantities_of(posterior, threads),
                .geometries = geometries_of(posterior, threads),
                .parts = run.parts,
                .codings = is_present(codes) ? read_codes(codes) : std::vector<Coding>{}};
  data.verdict = judge(posterior.summary, data.quantities, run);
  fs::path path = folder / report_file;
  write_page(path, data);
  return path;
}

}  // namespace gssm::runtime
