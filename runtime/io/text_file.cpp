#include "runtime/io/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "runtime/io/encoding.hpp"

namespace gssm::runtime {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

RunError unreadable(const std::filesystem::path& path, std::string_view reason) {
  return RunError(fmt::format("{}: error: cannot read this file: {}", path.string(), reason));
}

std::string read_bytes(const std::filesystem::path& path, std::size_t largest) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"), close);
  if (!file) throw unreadable(path, std::generic_category().message(errno));

  std::error_code is_unsized;
  const std::uintmax_t expected = std::filesystem::file_size(path, is_unsized);
  std::string bytes;
  // One byte more than expected, so that the first read of a plain file also meets its end.
  for (std::size_t wanted = is_unsized ? 4096 : expected + 1; wanted <= largest; wanted *= 2) {
    const std::size_t held = bytes.size();
    bytes.resize(wanted);
    bytes.resize(held + std::fread(bytes.data() + held, 1, wanted - held, file.get()));
    if (std::ferror(file.get()) != 0) throw unreadable(path, std::generic_category().message(errno));
    if (bytes.size() < wanted) return bytes;
  }
  throw unreadable(path, fmt::format("it is beyond the limit of {} MB", largest >> 20));
}

std::string read_text(const std::filesystem::path& path, const std::string& encoding, std::size_t largest) {
  std::string text = to_utf8(read_bytes(path, largest), encoding, path);
  if (text.starts_with(utf8_mark)) text.erase(0, utf8_mark.size());
  unify_line_ends(text);
  return text;
}

std::string line_and_column(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto continuations = std::count_if(line.begin(), line.end(), continues_character);
  return fmt::format("{}:{}", 1 + std::count(before.begin(), before.end(), '\n'),
                     1 + line.size() - continuations);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::size_t length = std::min(text.size(), longest);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, '?');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace gssm::runtime
