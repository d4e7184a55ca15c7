#include "compiler/source/diagnostic.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

namespace gssm::compiler {
namespace {

constexpr std::size_t window_width = 120;  // Characters of a line that are shown.
constexpr std::size_t window_lead = 40;    // Characters that a cut line keeps before the caret.
constexpr std::size_t gutter_width = 5;

/// The length of the UTF-8 sequence that starts `text`, or 1 if it is malformed.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  const std::string_view tail = text.substr(1, length - 1);
  const auto continues = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; };
  return tail.size() == length - 1 && std::all_of(tail.begin(), tail.end(), continues) ? length : 1;
}

std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    characters.push_back(text.substr(0, character_length(text)));
    text.remove_prefix(characters.back().size());
  }
  return characters;
}

/// Control codes, changes of writing direction and stray bytes could drive the terminal, so they are masked.
std::string_view shown(std::string_view character) {
  const auto within = [&](std::string_view low, std::string_view high) {
    return low <= character && character <= high;
  };
  const bool is_safe = character.size() == 1
                           ? within(" ", "~") || character == "\t"
                           : !within("\xC2\x80", "\xC2\x9F") && !within("\xE2\x80\xA8", "\xE2\x80\xAF") &&
                                 !within("\xE2\x81\xA5", "\xE2\x81\xAA");
  return is_safe ? character : "\xEF\xBF\xBD";
}

/// The line on which a span starts. Lines end in LF, CRLF or CR.
struct Line {
  int number = 1;
  std::vector<std::string_view> characters;
  std::size_t first = 0;  ///< The span's part of the line is characters [first, last).
  std::size_t last = 0;
};

Line line_of(Span span) {
  const std::string_view text = span.source->text;
  const std::size_t begin = std::min(span.begin, text.size());
  Line line;
  std::size_t start = text.starts_with(byte_order_mark) ? std::min(begin, byte_order_mark.size()) : 0;
  for (std::size_t i = 0; i < begin; ++i) {
    if (text[i] != '\n' && (text[i] != '\r' || text.substr(i, 2) == "\r\n")) continue;
    ++line.number;
    start = i + 1;
  }
  const std::string_view content = text.substr(start, text.find_first_of("\r\n", start) - start);
  line.characters = characters_of(content);
  std::size_t offset = start;
  for (const std::string_view character : line.characters) {
    if (offset < begin) ++line.first;
    if (offset < span.end) ++line.last;
    offset += character.size();
  }
  return line;
}

/// The numbered line and the carets under it, without a last newline.
std::string excerpt_of(const Line& line) {
  const std::size_t size = line.characters.size();
  const bool fits = size <= window_width || line.first + window_lead <= window_width;
  const std::size_t from = fits ? 0 : line.first - window_lead;
  const std::size_t to = std::min(size, from + window_width);

  std::string text = from > 0 ? "..." : "";
  std::string carets(text.size(), ' ');
  for (std::size_t i = from; i < to; ++i) {
    text += shown(line.characters[i]);
    if (i < line.first) carets += line.characters[i] == "\t" ? '\t' : ' ';
  }
  if (to < size) text += "...";
  carets += '^';
  for (std::size_t i = line.first + 1; i < std::min(line.last, to); ++i) carets += '~';

  const std::string number = std::to_string(line.number);
  const std::string gutter(std::max(gutter_width, number.size()), ' ');
  return gutter.substr(number.size()) + number + " | " + text + "\n" + gutter + " | " + carets;
}

}  // namespace

Place place_of(Span span) {
  if (span.source == nullptr) return {};
  const Line line = line_of(span);
  std::string name;
  for (const std::string_view character : characters_of(span.source->name)) name += shown(character);
  return {.position = name + ":" + std::to_string(line.number) + ":" + std::to_string(line.first + 1),
          .excerpt = excerpt_of(line) + "\n",
          .line = line.number};
}

std::string render(const Diagnostic& diagnostic, const std::string& severity) {
  const Place place = place_of(diagnostic.span);
  std::string text = place.position.empty() ? "" : place.position + ": ";
  text += severity + ": " + diagnostic.message + "\n" + place.excerpt;
  if (diagnostic.hint.empty()) return text;
  text.back() = ' ';
  for (const char c : diagnostic.hint) {
    text += c;
    if (c == '\n') text += std::string(gutter_width, ' ') + " |   ";
  }
  return text + "\n";
}

}  // namespace gssm::compiler
