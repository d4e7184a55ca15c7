#include "runtime/io/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>

namespace gssm::runtime {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

std::mutex mutex;
std::string status;

/// A failure here has nowhere left to be reported.
void put(const std::string& text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

void say_labelled(const std::string& label, std::string_view message) {
  const std::string_view first_line = message.substr(0, message.find('\n'));
  const bool is_labelled =
      first_line.starts_with(label) || first_line.find(": " + label) != std::string::npos;
  say(is_labelled ? std::string(message) : label + std::string(message));
}

}  // namespace

void say(std::string_view lines) {
  std::string text(lines);
  if (!text.ends_with('\n')) text += '\n';
  const std::lock_guard lock(mutex);
  put(status.empty() ? text : std::string(erase_line) + text + status);
}

void warn(std::string_view message) { say_labelled("warning: ", message); }

void report_error(std::string_view message) { say_labelled("error: ", message); }

int terminal_width() {
  const char* kind = std::getenv("TERM");
  winsize size{};
  if (kind == nullptr || std::string_view(kind) == "dumb" || ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0)
    return 0;
  return size.ws_col;
}

void show_status(std::string_view line) {
  const std::lock_guard lock(mutex);
  if (line == status) return;
  status = line;
  put(std::string(erase_line) + status);
}

}  // namespace gssm::runtime
