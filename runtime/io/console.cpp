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
std::string shown_status;
bool is_hushed = false;

/// A failure here has nowhere left to be reported.
void put(const std::string& text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

std::string labelled(const std::string& label, std::string_view message) {
  const std::string_view first_line = message.substr(0, message.find('\n'));
  const bool is_labelled =
      first_line.starts_with(label) || first_line.find(": " + label) != std::string::npos;
  return is_labelled ? std::string(message) : label + std::string(message);
}

void put_lines(std::string_view lines) {
  std::string text(lines);
  if (!text.ends_with('\n')) text += '\n';
  const std::lock_guard lock(mutex);
  put(shown_status.empty() ? text : std::string(erase_line) + text + shown_status);
}

}  // namespace

void say(std::string_view lines) {
  if (!is_hushed) put_lines(lines);
}

void warn(std::string_view message) { say(labelled("warning: ", message)); }

void report_error(std::string_view message) { put_lines(labelled("error: ", message)); }

void hush() { is_hushed = true; }

void say_for_model(std::string_view lines) { put_lines(lines); }

int terminal_width() {
  const char* kind = std::getenv("TERM");
  winsize size{};
  if (is_hushed || kind == nullptr || std::string_view(kind) == "dumb" ||
      ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0)
    return 0;
  return size.ws_col;
}

void show_status(std::string_view line) {
  const std::lock_guard lock(mutex);
  if (line == shown_status) return;
  shown_status = line;
  put(std::string(erase_line) + shown_status);
}

}  // namespace gssm::runtime
