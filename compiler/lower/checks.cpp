// Run-time checks, and the places and words of their messages.

#include <utility>

#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {
namespace {

void describe_extents(const Indices& extents, std::vector<MessagePart>& message) {
  for (std::size_t i = 0; i < extents.size(); ++i) {
    if (i > 0) message.emplace_back(" by ");
    message.emplace_back(extents[i]);
  }
}

}  // namespace

Lowerer::At::At(Lowerer& lowerer, Span span) : lowerer_(lowerer), saved_(lowerer.origin_) {
  if (!saved_.in_library) lowerer.origin_ = {span};
}

Lowerer::At::At(Lowerer& lowerer, Origin origin)
    : lowerer_(lowerer), saved_(std::exchange(lowerer.origin_, std::move(origin))) {}

void Lowerer::report(ir::Report::Kind kind, const std::vector<MessagePart>& message) {
  std::vector<std::string> pieces{origin_.function.empty() ? "" : origin_.function + ": "};
  std::vector<ir::Argument> shown;
  for (const MessagePart& part : message) {
    if (const auto* text = std::get_if<std::string>(&part)) {
      pieces.back() += *text;
    } else {
      shown.push_back(std::get<ir::Argument>(part));
      pieces.emplace_back();
    }
  }
  builder_.append({ir::Report{kind, tables_.site(origin_.span, std::move(pieces)), std::move(shown)}});
}

void Lowerer::require(ir::ValueId condition, const std::vector<MessagePart>& message) {
  builder_.branch(builder_.logical_not(condition), [&] { report(ir::Report::Kind::Fault, message); });
}

void Lowerer::require_int(ir::ValueId value) {
  require(builder_.fits_int(value), {"the value ", value, " is too large for an int"});
}

void Lowerer::require_same_extents(const Indices& a, const Indices& b, const std::string& before,
                                   const std::string& between) {
  if (a == b) return;
  ir::ValueId same = builder_.integer(1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    same = builder_.logical_and(same, builder_.binary(ir::Op::Equal, a[i], b[i]));
  }
  std::vector<MessagePart> message{before};
  describe_extents(a, message);
  message.emplace_back(between);
  describe_extents(b, message);
  require(same, message);
}

}  // namespace gssm::compiler
