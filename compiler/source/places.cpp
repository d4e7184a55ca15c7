#include "compiler/source/places.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

namespace gssm::compiler {
namespace {

constexpr std::size_t window_width = 120;  // Characters of a line that are shown.
constexpr std::size_t window_lead = 40;    // Characters that a cut line keeps before the caret.
constexpr std::size_t gutter_width = 5;
constexpr std::size_t landmark_spacing = 256;  // In bytes.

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

/// Lines end in LF, CRLF or CR.
Places::Position next(std::string_view text, Places::Position at) {
  const std::string_view rest = text.substr(at.offset);
  if (rest[0] == '\n' || (rest[0] == '\r' && !rest.starts_with("\r\n")))
    return {at.offset + 1, at.line + 1, 0};
  return {at.offset + character_length(rest), at.line, at.column + (rest[0] == '\r' ? 0 : 1)};
}

/// The line on which a span starts or, of a long one, more than a window on either side of that start.
struct Line {
  Places::Position start;  ///< Of the span.
  std::vector<std::string_view> characters;
  std::size_t first = 0;  ///< The span's part of the line is characters [first, last).
  std::size_t last = 0;
};

Line line_of(Span span, Places::Position at) {
  const std::string_view text = span.source->text;
  Line line{at};
  while (at.offset < text.size() && line.characters.size() <= line.first + window_width) {
    const Places::Position after = next(text, at);
    const bool is_before = at.offset < span.begin;
    if (after.column > at.column) {
      line.characters.push_back(text.substr(at.offset, after.offset - at.offset));
    } else if (!is_before) {
      break;
    } else if (after.line > at.line) {
      line.characters.clear();
    }
    if (is_before) {
      line.start = after;
      line.first = line.characters.size();
    }
    if (at.offset < span.end) line.last = line.characters.size();
    at = after;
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

  const std::string number = std::to_string(line.start.line);
  const std::string gutter(std::max(gutter_width, number.size()), ' ');
  return gutter.substr(number.size()) + number + " | " + text + "\n" + gutter + " | " + carets;
}

}  // namespace

Places::Position Places::landmark_before(const Source& source, std::size_t offset) {
  constexpr std::size_t longest_character = 4;
  constexpr std::size_t lead = longest_character * (window_width + 2);
  const std::size_t index =
      (std::clamp(offset, lead, std::max(lead, source.text.size())) - lead) / landmark_spacing;
  std::vector<Position>& landmarks = landmarks_[&source];
  if (landmarks.empty())
    landmarks.push_back({source.text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0});
  for (Position at = landmarks.back(); landmarks.size() <= index; landmarks.push_back(at)) {
    while (at.offset < landmarks.size() * landmark_spacing) at = next(source.text, at);
  }
  return landmarks[index];
}

Place Places::of(Span span) {
  if (span.source == nullptr) return {};
  const Line line = line_of(span, landmark_before(*span.source, span.begin));
  std::string name;
  for (const std::string_view character : characters_of(span.source->name)) name += shown(character);
  return {
      .position = name + ":" + std::to_string(line.start.line) + ":" + std::to_string(line.start.column + 1),
      .excerpt = excerpt_of(line) + "\n",
      .line = line.start.line};
}

}  // namespace gssm::compiler
