#include "runtime/io/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>

#include "runtime/io/console.hpp"
#include "runtime/io/text_file.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

class Decoder {
 public:
  explicit Decoder(const std::string& encoding) : converter_(iconv_open("UTF-8", encoding.c_str())) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() {
    if (exists()) iconv_close(converter_);
  }

  [[nodiscard]] bool exists() const { return reinterpret_cast<std::intptr_t>(converter_) != -1; }

  /// Appends as much as is valid to `text`, and returns the rest.
  std::string_view decode(std::string_view bytes, std::string& text) {
    char* in = const_cast<char*>(bytes.data());
    std::size_t in_left = bytes.size();
    for (bool is_full = exists(); is_full;) {
      char* out = chunk_.data();
      std::size_t out_left = chunk_.size();
      is_full = iconv(converter_, &in, &in_left, &out, &out_left) == SIZE_MAX && errno == E2BIG;
      text.append(chunk_.data(), out);
    }
    return {in, in_left};
  }

 private:
  iconv_t converter_;
  std::array<char, 1 << 16> chunk_{};
};

/// Told by a byte-order mark or, without one, by the zero halves of two ASCII characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const auto is_zero_at = [&](std::size_t i) {
    return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0 && bytes[1 - i] != 0 && bytes[3 - i] != 0;
  };
  if (is_zero_at(1)) return "UTF-16LE";
  return is_zero_at(0) ? "UTF-16BE" : nullptr;
}

void require_text(std::string_view bytes, const fs::path& path) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw unreadable(path, "it is a workbook or an archive, not text; save a table as CSV");
  if (bytes.starts_with("\x1F\x8B")) throw unreadable(path, "it is compressed; unpack it first");
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    throw unreadable(path, fmt::format("it holds a zero byte at {}, so it is not text; save it as UTF-8",
                                       line_and_column(bytes, zero)));
  }
}

std::string decode_all(std::string_view bytes, const std::string& encoding, const fs::path& path) {
  std::string text;
  if (Decoder(encoding).decode(bytes, text).empty()) return text;
  throw unreadable(path, fmt::format("it is not valid {} at {}; save it as UTF-8", encoding,
                                     line_and_column(text, text.size())));
}

/// Byte by byte, since a file that was edited on two systems may be UTF-8 in part.
void mend_as_windows_1252(std::string_view rest, std::string& text, const fs::path& path) {
  const std::string first = line_and_column(text, text.size());
  Decoder unicode("UTF-8");
  Decoder windows("WINDOWS-1252");
  for (; !rest.empty(); rest = unicode.decode(rest.substr(1), text)) {
    if (windows.decode(rest.substr(0, 1), text).empty()) continue;
    throw unreadable(path, fmt::format("at {} it is neither UTF-8 nor Windows-1252; name its encoding with "
                                       "--encoding, or save it as UTF-8",
                                       line_and_column(text, text.size())));
  }
  warn(
      fmt::format("{}:{}: warning: this is not UTF-8, so it is read as Windows-1252; to confirm that or to "
                  "name another encoding, use --encoding",
                  path.string(), first));
}

}  // namespace

bool is_encoding(const std::string& name) {
  // After a slash come options that make iconv drop or replace what it cannot decode.
  return !name.empty() && name.find('/') == std::string::npos && Decoder(name).exists();
}

std::string to_utf8(std::string bytes, const std::string& fallback, const fs::path& path) {
  if (const char* encoding = wide_encoding(bytes)) bytes = decode_all(bytes, encoding, path);
  require_text(bytes, path);
  if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; })) return bytes;

  std::string text;
  text.reserve(bytes.size());
  const std::string_view rest = Decoder("UTF-8").decode(bytes, text);
  if (rest.empty()) return text;
  if (!fallback.empty()) return decode_all(bytes, fallback, path);
  mend_as_windows_1252(rest, text, path);
  return text;
}

}  // namespace gssm::runtime
