#include "runtime/io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

int open_flags(OutputFile::IfPresent if_present) {
  const int flags = O_WRONLY | O_CREAT | O_CLOEXEC;
  if (if_present == OutputFile::IfPresent::Refuse) return flags | O_EXCL;
  return flags | (if_present == OutputFile::IfPresent::Replace ? O_TRUNC : O_APPEND);
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path, IfPresent if_present)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), open_flags(if_present), 0666)) {
  if (descriptor_ < 0) fail();
  if (if_present == IfPresent::Append) size_ = std::max<off_t>(::lseek(descriptor_, 0, SEEK_END), 0);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  if (write_all(descriptor_, bytes)) {
    size_ += bytes.size();
    return;
  }
  const int cause = errno;
  // If this fails too, a reader still finds that the last line has no end.
  [[maybe_unused]] const int outcome = ::ftruncate(descriptor_, static_cast<off_t>(size_));
  errno = cause;
  fail();
}

void OutputFile::make_executable() {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail();
  const mode_t readers = status.st_mode & (S_IRUSR | S_IRGRP | S_IROTH);
  if (::fchmod(descriptor_, (status.st_mode & ACCESSPERMS) | readers >> 2) != 0) fail();
}

void OutputFile::sync() {
  // Some file systems have no such thing.
  if (::fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP) fail();
}

void OutputFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputFile::fail() const {
  const std::string reason = std::generic_category().message(errno);
  throw RunError(fmt::format("{}: error: cannot write this file: {}", path_.string(), reason));
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

void write_file(const std::filesystem::path& path, std::string_view bytes, OutputFile::IfPresent if_present) {
  OutputFile file(path, if_present);
  file.write(bytes);
  file.close();
}

void replace_file(const std::filesystem::path& path, const std::function<void(OutputFile&)>& write) {
  const std::filesystem::path draft = path.string() + ".part";
  try {
    OutputFile file(draft, OutputFile::IfPresent::Replace);
    write(file);
    file.close();
  } catch (const RunError&) {
    ::unlink(draft.c_str());
    throw;
  }
#ifdef RENAME_EXCHANGE
  // Renaming over a file would make ext4 wait for the disk.
  std::error_code is_absent;
  if (std::filesystem::is_regular_file(path, is_absent) &&
      ::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, path.c_str(), RENAME_EXCHANGE) == 0) {
    ::unlink(draft.c_str());
    return;
  }
#endif
  std::filesystem::rename(draft, path);
}

void replace_file(const std::filesystem::path& path, std::string_view bytes) {
  replace_file(path, [&](OutputFile& file) { file.write(bytes); });
}

}  // namespace gssm::runtime
