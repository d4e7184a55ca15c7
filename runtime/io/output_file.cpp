#include "runtime/io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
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
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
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

}  // namespace gssm::runtime
