#include "runtime/run/run_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "runtime/io/output_file.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {

namespace fs = std::filesystem;

RunFolder::RunFolder(OutputFolder output, RunRecord start)
    : record(std::move(start)), output_(std::move(output)), existing_part_(output_->existing_part()) {
  if (output_->holds_earlier_run()) return;
  claim();
  is_provisional_ = true;
  save_record();
}

RunFolder::RunFolder(const fs::path& existing)
    : output_(OutputFolder::of_run(existing)), path_(existing), is_claimed_(true) {
  lock();
}

RunFolder::~RunFolder() {
  if (is_provisional_ && !is_used_) remove_traces();
  if (descriptor_ >= 0) close(descriptor_);
}

void RunFolder::remove_traces() const noexcept {
  std::error_code error;
  fs::remove(path_ / record_file, error);
  // Only an empty folder can be removed.
  fs::path made = fs::weakly_canonical(path_, error);
  while (!error && !fs::equivalent(made, existing_part_, error) && fs::remove(made, error))
    made = made.parent_path();
}

/// The lock ends with the process, however that ends. Where the file system has none, the run does without.
void RunFolder::lock() {
  if (descriptor_ >= 0) return;
  const int descriptor = open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor);
    throw RunError(fmt::format("{}: error: another gssc is still writing to this folder", path_.string()));
  }
  descriptor_ = descriptor;
}

void RunFolder::claim() {
  path_ = output_->make();
  lock();
  output_->clear();
  output_ = OutputFolder::of_run(path_);
  is_claimed_ = true;
  // Being relative, it holds when a project is moved with its results inside.
  record.working_directory = fs::proximate(fs::current_path(), path_).string();
}

void RunFolder::require_room(double numbers) const {
  constexpr double least_bytes_per_number = 2;
  output_->require_room(numbers * least_bytes_per_number, numbers * usual_bytes_per_number);
}

std::optional<Checkpoint> RunFolder::checkpoint(int chain) const {
  const fs::path file = path_ / checkpoint_file(chain);
  if (!is_claimed_ || !fs::exists(file)) return std::nullopt;
  Checkpoint checkpoint = decode_checkpoint(read_bytes(file), file);
  if (checkpoint.chain != chain || checkpoint.seed != record.settings.sampler.seed)
    throw RunError(fmt::format("{}: error: this checkpoint belongs to another chain or run", file.string()));
  if (checkpoint.rows.bytes > 0) require_rows(path_ / draws_file(chain), checkpoint.rows);
  return checkpoint;
}

void RunFolder::enter(const fs::path& path) {
  if (!fs::exists(path / record_file) ||
      read_record(path / record_file).seed != record.settings.sampler.seed) {
    throw RunError(
        fmt::format("{}: error: this is not the folder that the first rank writes to; choose an --output on "
                    "a disk that all "
                    "machines share",
                    path.string()));
  }
  path_ = path;
  is_claimed_ = is_used_ = true;
}

const fs::path& RunFolder::use() {
  const std::lock_guard lock(mutex_);
  if (is_used_) return path_;
  if (!is_claimed_) claim();
  save_record();
  if (const auto& codings = record.provenance.codings; !codings.empty())
    replace_file(path_ / codes_file, codes_csv(codings));
  is_used_ = true;
  return path_;
}

void RunFolder::save_record() {
  if (output_) replace_file(path_ / record_file, record_json(record));
}

}  // namespace gssm::runtime
