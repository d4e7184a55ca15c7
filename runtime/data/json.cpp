#include "runtime/data/json.hpp"

#include <fmt/core.h>
#include <rapidjson/reader.h>

#include <array>
#include <cmath>
#include <deque>
#include <limits>
#include <map>
#include <optional>

#include "runtime/io/number.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

/// Gathers one value from the brackets and numbers that spell it, and notes the first defect.
class ArrayBuilder {
 public:
  ArrayBuilder(std::string name, const std::string& file) : name_(std::move(name)), value_{.file = file} {}

  void open() {
    if (is_spoilt()) return;
    if (!value_.numbers.empty() && index_.size() == value_.shape.size()) {
      return spoil("is an array, but the entries before it are numbers");
    }
    index_.push_back(0);
    if (value_.shape.size() < index_.size()) value_.shape.push_back(unknown);
  }

  void close() {
    if (is_spoilt()) return;
    const std::size_t length = index_.back();
    index_.pop_back();
    std::size_t& expected = value_.shape[index_.size()];
    if (expected != unknown && expected != length) {
      return spoil(fmt::format("has length {}, but the rows before it have length {}", length, expected));
    }
    expected = length;
    advance();
  }

  void number(double number) {
    if (is_spoilt()) return;
    if (index_.size() != value_.shape.size())
      return spoil("is a number, but the entries before it are arrays");
    value_.numbers.push_back(number);
    advance();
  }

  void missing() {
    value_.missing.push_back(value_.numbers.size());
    number(std::numeric_limits<double>::quiet_NaN());
  }

  /// `complaint` reads on from the name of the current entry.
  void spoil(const std::string& complaint) {
    if (!is_spoilt())
      value_.defect =
          name_ + indexed_name("", {index_.begin() + (is_member_ ? 1 : 0), index_.end()}) + ' ' + complaint;
  }

  /// A tuple counts as one entry here, and each of its members has a builder of its own.
  void tuple() {
    if (first_tuple_.empty()) first_tuple_ = indexed_name(name_, index_);
    number(0);
  }

  /// Each member repeats the name and the brackets around it, so these are bounded, far above real use.
  [[nodiscard]] bool may_have_members() const { return name_.size() + index_.size() <= 1000; }

  /// As the compiler names it, with empty brackets for the arrays around the tuple: "t[,]:2".
  [[nodiscard]] std::string member_name(std::string_view number) const {
    const std::size_t rank = index_.size() - (is_member_ ? 1 : 0);
    return fmt::format("{}{}:{}", name_, rank == 0 ? "" : '[' + std::string(rank - 1, ',') + ']', number);
  }

  /// A member's values are gathered in one list, which takes the shape of the array of tuples at the end.
  void begin_member() {
    is_member_ = true;
    open();
  }

  void end_member(const ArrayBuilder& tuples) {
    close();
    if (is_spoilt()) return;
    value_.defect = tuples.value_.defect;
    if (value_.shape.front() != tuples.value_.numbers.size() && !is_spoilt())
      value_.defect = name_ + " must be given once in each tuple";
    value_.shape.erase(value_.shape.begin());
    value_.shape.insert(value_.shape.begin(), tuples.value_.shape.begin(), tuples.value_.shape.end());
  }

  std::pair<std::string, DataValue> finish() && {
    if (!first_tuple_.empty()) value_.defect = first_tuple_ + " is an object, but numbers are needed";
    return {std::move(name_), std::move(value_)};
  }

 private:
  static constexpr std::size_t unknown = std::numeric_limits<std::size_t>::max();

  [[nodiscard]] bool is_spoilt() const { return !value_.defect.empty(); }

  void advance() {
    if (!index_.empty()) ++index_.back();
  }

  std::string name_;
  DataValue value_;
  std::vector<std::size_t> index_;
  std::string first_tuple_;
  bool is_member_ = false;
};

/// Receives RapidJSON's events. Returning false stops the parse.
class Handler : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Handler> {
 public:
  explicit Handler(const std::string& file) : file_(file) {}
  /// For a text that is only the value of `name`.
  Handler(const std::string& file, const std::string& name)
      : file_(file), members_{{name, file}}, current_(&members_.back()), objects_{nullptr} {}

  [[nodiscard]] bool needs_object() const { return members_.empty() && objects_.empty(); }

  // NOLINTBEGIN(readability-identifier-naming): RapidJSON chose these names.
  bool StartObject() {
    if (!objects_.empty()) with_current([](ArrayBuilder& value) { value.tuple(); });
    objects_.push_back(current_);
    return true;
  }

  bool EndObject(rapidjson::SizeType /*members*/) {
    current_ = objects_.back();
    objects_.pop_back();
    return true;
  }

  bool Key(const char* text, rapidjson::SizeType length, bool /*copy*/) {
    const std::string_view key(text, length);
    current_ = objects_.size() == 1 ? &members_.emplace_back(std::string(key), file_)
                                    : member_of(objects_.back(), key);
    return true;
  }

  bool StartArray() {
    return with_current([](ArrayBuilder& value) { value.open(); });
  }
  bool EndArray(rapidjson::SizeType /*elements*/) {
    return with_current([](ArrayBuilder& value) { value.close(); });
  }

  bool RawNumber(const char* text, rapidjson::SizeType length, bool /*copy*/) {
    const std::string_view numeral(text, length);
    const std::optional<double> value = parse_number(numeral);
    return value ? number(*value) : spoil(fmt::format("is {}, which is no number", in_quotes(numeral)));
  }

  bool String(const char* text, rapidjson::SizeType length, bool /*copy*/) {
    const std::string_view word(text, length);
    const std::optional<double> value = parse_number(word);
    if (value && !std::isfinite(*value)) return number(*value);
    if (word.empty() || word == "NA") return missing();
    return spoil(fmt::format("is the text {}, but a number is needed{}", in_quotes(word),
                             value ? "; remove its quotes" : ""));
  }

  bool Null() { return missing(); }
  bool Bool(bool truth) { return spoil(fmt::format("is {0}, but a number is needed; write {0:d}", truth)); }
  // NOLINTEND(readability-identifier-naming)

  std::vector<std::pair<std::string, DataValue>> finish() && {
    for (const auto& [member, tuples] : tuples_of_) member->end_member(*tuples);
    std::vector<std::pair<std::string, DataValue>> values;
    values.reserve(members_.size());
    for (ArrayBuilder& member : members_) values.push_back(std::move(member).finish());
    return values;
  }

 private:
  /// Null for what can be no member of a tuple, which is skipped.
  ArrayBuilder* member_of(ArrayBuilder* tuples, std::string_view key) {
    if (tuples == nullptr || !tuples->may_have_members() ||
        key.find_first_not_of("0123456789") != std::string_view::npos)
      return nullptr;
    const auto [entry, is_new] = by_name_.try_emplace(tuples->member_name(key));
    if (is_new) {
      entry->second = &members_.emplace_back(entry->first, file_);
      entry->second->begin_member();
      tuples_of_.emplace_back(entry->second, tuples);
    }
    return entry->second;
  }

  /// Returns false outside the outermost object.
  template <class Action>
  bool with_current(const Action& action) {
    if (current_ != nullptr) action(*current_);
    return !objects_.empty();
  }

  bool number(double number) {
    return with_current([&](ArrayBuilder& value) { value.number(number); });
  }
  bool spoil(const std::string& complaint) {
    return with_current([&](ArrayBuilder& value) { value.spoil(complaint); });
  }
  bool missing() {
    return with_current([](ArrayBuilder& value) { value.missing(); });
  }

  const std::string& file_;
  std::deque<ArrayBuilder> members_;
  ArrayBuilder* current_ = nullptr;
  std::vector<ArrayBuilder*> objects_;  ///< For each open object, the value of which it is an entry.
  std::map<std::string, ArrayBuilder*> by_name_;                          ///< The members of tuples.
  std::vector<std::pair<ArrayBuilder*, const ArrayBuilder*>> tuples_of_;  ///< Outer tuples come first.
};

const char* describe(rapidjson::ParseErrorCode code) {
  switch (code) {
    case rapidjson::kParseErrorDocumentEmpty:
    case rapidjson::kParseErrorTermination:
      return R"(expected a JSON object such as {"N": 2, "y": [1.5, 3]})";
    case rapidjson::kParseErrorDocumentRootNotSingular: return "expected nothing after the closing '}'";
    case rapidjson::kParseErrorObjectMissName: return "expected a name in double quotes";
    case rapidjson::kParseErrorObjectMissColon: return "expected ':' after the name";
    case rapidjson::kParseErrorObjectMissCommaOrCurlyBracket: return "expected ',' or '}'";
    case rapidjson::kParseErrorArrayMissCommaOrSquareBracket: return "expected ',' or ']'";
    case rapidjson::kParseErrorStringMissQuotationMark: return "expected a closing '\"'";
    case rapidjson::kParseErrorStringUnicodeEscapeInvalidHex:
    case rapidjson::kParseErrorStringUnicodeSurrogateInvalid:
    case rapidjson::kParseErrorStringEscapeInvalid:
    case rapidjson::kParseErrorStringInvalidEncoding: return "expected a closing '\"' or a valid escape";
    case rapidjson::kParseErrorNumberTooBig: return "expected a number below 1.8e308";
    case rapidjson::kParseErrorNumberMissFraction: return "expected a digit after the decimal point";
    case rapidjson::kParseErrorNumberMissExponent: return "expected the digits of an exponent";
    default: return "expected a number or an array";
  }
}

/// For what word processors and web pages put in the place of plain characters.
std::string lookalike_hint(std::string_view line) {
  constexpr auto lookalikes = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"\u201C", "\" for a curly quote"},
       {"\u201D", "\" for a curly quote"},
       {"\u201E", "\" for a curly quote"},
       {"\u2018", "\" for a curly quote"},
       {"\u2212", "- for a typographic minus"},
       {"\u2013", "- for a dash"},
       {"\u00A0", "space for a no-break space"}});
  for (const auto& [lookalike, plain] : lookalikes) {
    if (line.find(lookalike) != std::string_view::npos) return fmt::format("; write a plain {}", plain);
  }
  return "";
}

std::string syntax_error(std::string_view text, const std::string& file, std::size_t offset,
                         rapidjson::ParseErrorCode code) {
  constexpr std::size_t hint_reach = 40;
  const std::string_view rest = text.substr(offset);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  const char* end = rest.empty() ? "the end of the file" : "the end of the line";
  // A curly quote that should have closed a name lies before the place where the parser stops.
  const std::string_view nearby = text.substr(offset - std::min(offset, hint_reach), 2 * hint_reach);
  return fmt::format("{}:{}: error: {}, but found {}{}", file, line_and_column(text, offset), describe(code),
                     line.empty() ? end : in_quotes(line), lookalike_hint(nearby));
}

std::vector<std::pair<std::string, DataValue>> parse(std::string_view text, const std::string& file,
                                                     Handler handler) {
  const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
  if (handler.needs_object() && !text.substr(start).starts_with('{'))
    throw RunError(syntax_error(text, file, start, rapidjson::kParseErrorDocumentEmpty));
  // Numerals arrive as text, because RapidJSON's own conversion is either inexact or slow.
  constexpr unsigned flags = rapidjson::kParseIterativeFlag | rapidjson::kParseInsituFlag |
                             rapidjson::kParseNanAndInfFlag | rapidjson::kParseNumbersAsStringsFlag;
  std::string scratch(text);
  rapidjson::InsituStringStream stream(scratch.data());
  const rapidjson::ParseResult result = rapidjson::Reader().Parse<flags>(stream, handler);
  if (result.IsError())
    throw RunError(syntax_error(text, file, std::min(result.Offset(), text.size()), result.Code()));
  return std::move(handler).finish();
}

}  // namespace

std::vector<std::pair<std::string, DataValue>> parse_json_data(std::string_view text,
                                                               const std::string& file) {
  return parse(text, file, Handler(file));
}

DataValue parse_json_value(std::string_view text, const std::string& file, const std::string& name) {
  return std::move(parse(text, file, Handler(file, name)).front().second);
}

}  // namespace gssm::runtime
