#include "compiler/syntax/token.hpp"

#include <algorithm>
#include <boost/spirit/home/x3.hpp>

#include "compiler/syntax/errors.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler::syntax {
namespace {

namespace x3 = boost::spirit::x3;
using x3::char_;
using x3::lit;

const auto letter = char_('a', 'z') | char_('A', 'Z') | '_';
const auto digit = char_('0', '9');
const auto identifier = letter >> *(letter | digit);
const auto digit_groups = +digit % '_';
const auto exponent = char_("eE") >> -char_("+-") >> digit_groups;
const auto real = (((digit_groups >> '.' >> -digit_groups) | ('.' >> digit_groups)) >> -exponent) |
                  (digit_groups >> exponent);
const auto string = '"' >> *~char_("\"\r\n") >> '"';
const auto punctuation = lit("%/%") | "&&" | "||" | ".^" | ('.' >> char_("*/") >> -lit('=')) |
                         (char_("+*/<>=!-") >> -lit('=')) | char_("()[]{},;:?|~'%^\\");
const auto blank = char_(" \t\r\n\f\v") | ("//" >> *~char_("\r\n")) | ("/*" >> *(char_ - "*/") >> "*/");

const auto include = "#include" >> !(letter | digit) >> *char_(" \t");
const auto file_name =
    string | ('<' >> *~char_(">\r\n") >> '>') | ('\'' >> *~char_("'\r\n") >> '\'') | +~char_(" \t\r\n");

class Lexer {
 public:
  Lexer(Span text, Dialect dialect)
      : source_(text.source),
        dialect_(dialect),
        position_(source_->text.data() + text.begin),
        end_(source_->text.data() + text.end) {
    if (rest().starts_with(byte_order_mark)) position_ += byte_order_mark.size();
  }

  [[nodiscard]] Token boundary() const { return token_from(position_, Token::Kind::Boundary); }

  Token next() {
    match(*blank);
    const char* start = position_;
    if (position_ == end_) return boundary();
    if (match(include)) return included_name(start);
    if (match('#' >> *~char_("\r\n"))) return token_from(start, Token::Kind::HashComment);
    if (match(identifier)) return classify(token_from(start, Token::Kind::Word));
    if (match(real)) return numeral(start, Token::Kind::Real);
    if (match(digit_groups)) return numeral(start, Token::Kind::Int);
    if (match(string)) return token_from(start, Token::Kind::String);
    if (!rest().starts_with("/*") && match(punctuation)) return token_from(start, Token::Kind::Punctuation);
    throw errors::stray_text(boundary().span, rest());
  }

 private:
  template <class Parser>
  bool match(const Parser& parser) {
    return x3::parse(position_, end_, parser);
  }

  [[nodiscard]] std::string_view rest() const { return {position_, end_}; }

  [[nodiscard]] Token token_from(const char* start, Token::Kind kind) const {
    const std::string_view text(start, position_);
    const auto begin = static_cast<std::size_t>(start - source_->text.data());
    return {{text, {source_, begin, begin + text.size()}}, kind};
  }

  [[nodiscard]] Token classify(Token token) const {
    if (dialect_ == Dialect::User) {
      if (token.text.starts_with('_')) throw errors::leading_underscore(token);
    } else if (token.text == "string" || token.text == "closure" || is_type_variable(token.text)) {
      token.kind = Token::Kind::LibraryType;
    }
    return token;
  }

  /// The token spans the directive, and its text is the file's name.
  Token included_name(const char* start) {
    const char* name = position_;
    match(file_name);
    Token token = token_from(start, Token::Kind::Include);
    token.text = {name, position_};
    if (token.text.size() > 1 && token.text.find_first_of("\"'<") == 0)
      token.text = token.text.substr(1, token.text.size() - 2);
    return token;
  }

  Token numeral(const char* start, Token::Kind kind) {
    const char* suffix = position_;
    if (!match(identifier)) return token_from(start, kind);
    const Token token = token_from(start, kind);
    if (std::string_view(suffix, position_) == "i") throw errors::unsupported(token.span, "a complex number");
    throw errors::malformed_number(token);
  }

  const Source* source_;
  Dialect dialect_;
  const char* position_;
  const char* end_;
};

void pair_brackets(std::vector<Token>& tokens) {
  constexpr std::string_view openers = "([{";
  constexpr std::string_view closers = ")]}";
  std::vector<Token*> open;
  for (Token& token : tokens) {
    if (token.kind != Token::Kind::Punctuation) continue;
    if (openers.find(token.text) != std::string_view::npos) open.push_back(&token);
    const std::size_t kind = closers.find(token.text);
    if (kind == std::string_view::npos) continue;
    const auto matches = [&](const Token* opener) { return opener->text[0] == openers[kind]; };
    if (std::none_of(open.rbegin(), open.rend(), matches)) throw errors::unopened_bracket(token);
    if (!matches(open.back())) throw errors::unclosed_bracket(*open.back());
    open.back()->partner = &token - open.back();
    open.pop_back();
  }
  if (!open.empty()) throw errors::unclosed_bracket(*open.back());
}

/// Gathers the tokens of a file and of those that it includes.
class Gatherer {
 public:
  Gatherer(Dialect dialect, const Includer& includer) : dialect_(dialect), includer_(includer) {}

  Tokens run(Span text) && {
    tokens_.list.push_back(Lexer(text, dialect_).boundary());
    count_text(text, tokens_.list.front().span);
    const Token end = gather(text, 0);
    tokens_.list.push_back(end);
    return std::move(tokens_);
  }

 private:
  /// Returns the boundary at the end of the text.
  Token gather(Span text, int depth) {
    for (Lexer lexer(text, dialect_);;) {
      const Token token = lexer.next();
      switch (token.kind) {
        case Token::Kind::Boundary: return token;
        case Token::Kind::Include: gather_included(token, depth + 1); break;
        case Token::Kind::HashComment:
          tokens_.first_hash_comment = tokens_.first_hash_comment.value_or(token.span);
          break;
        default: tokens_.list.push_back(token);
      }
    }
  }

  void gather_included(const Token& name, int depth) {
    if (depth > max_include_depth) throw errors::included_too_deeply(name.span);
    if (++includes_ > max_includes) throw errors::too_many_includes(name.span);
    const Source* source = includer_ ? includer_(name.text, *name.span.source) : nullptr;
    if (source == nullptr) throw errors::include_not_found(name);
    const Span text{source, 0, source->text.size()};
    count_text(text, name.span);
    gather(text, depth);
  }

  void count_text(Span text, Span cause) {
    bytes_ += text.end - text.begin;
    if (bytes_ > max_text_bytes) throw errors::too_much_text(cause);
  }

  Dialect dialect_;
  const Includer& includer_;
  Tokens tokens_;
  int includes_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

Tokens tokenise(Span text, Dialect dialect, const Includer& includer) {
  Tokens tokens = Gatherer(dialect, includer).run(text);
  pair_brackets(tokens.list);
  return tokens;
}

}  // namespace gssm::compiler::syntax
