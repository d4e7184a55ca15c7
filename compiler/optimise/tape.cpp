#include "compiler/optimise/tape.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace gssm::compiler {
namespace {

using terms::Kind;

constexpr double infinity = std::numeric_limits<double>::infinity();
/// About a gigabyte of tape.
constexpr std::size_t max_entries = 16'000'000;

bool all_constant(std::span<const Traced> values) {
  return std::all_of(values.begin(), values.end(), [](Traced value) { return value.is_constant(); });
}

std::vector<double> constants(std::span<const Traced> values) {
  std::vector<double> result;
  for (const Traced value : values) result.push_back(value.scale);
  return result;
}

}  // namespace

Tape::Tape(terms::Graph empty) : graph_(std::move(empty)), entries_(graph_.inputs.count) {
  // Pages that stay untouched cost nothing, while each regrowth would touch twice as many.
  constexpr std::size_t usual_limit = 1 << 20;
  entries_.reserve(usual_limit);
  for (const terms::Integer& integer : graph_.inputs.integers) entries_[integer.input].is_discrete = true;
}

Traced Tape::record(Entry entry) {
  if (entries_.size() >= max_entries) throw Untraceable{"the density is too large to write out term by term"};
  entry.family = family_;
  const auto is_discrete = [&](terms::NodeId id) { return id == Traced::none || entries_[id].is_discrete; };
  entry.is_discrete =
      (entry.form != Form::Node || (entry.kind >= Kind::Less && entry.kind <= Kind::Select)) &&
      is_discrete(entry.a.entry) && is_discrete(entry.b.entry) &&
      std::ranges::all_of(arguments_of(entry), is_discrete);
  entries_.push_back(entry);
  return {1, static_cast<terms::NodeId>(entries_.size()) - 1};
}

bool Tape::is_polynomial(Traced value) const {
  return value.is_constant() ? std::isfinite(value.scale) : entries_[value.entry].is_polynomial;
}

terms::NodeId Tape::unscaled(Traced value) {
  if (value.is_constant()) return record({.form = Form::Sum, .constant = value.scale}).entry;
  if (value.scale == 1) return value.entry;
  return record({.form = Form::Sum, .is_polynomial = is_polynomial(value), .a = value}).entry;
}

Traced Tape::argument(const Entry& entry, int i) const {
  const terms::NodeId id = arguments_of(entry)[i];
  const Entry& source = entries_[id];
  return source.form == Form::Sum && source.a.is_constant() ? Traced{source.constant} : Traced{1, id};
}

Traced Tape::node(Kind kind, int index, std::span<const Traced> arguments) {
  const auto first = static_cast<std::int32_t>(arguments_.size());
  for (const Traced argument : arguments) arguments_.push_back(unscaled(argument));
  return record(
      {Form::Node, kind, false, false, 0, index, first, static_cast<std::int32_t>(arguments.size())});
}

Traced Tape::add(Traced a, Traced b) {
  if (a.is_constant()) std::swap(a, b);
  if (a.entry == b.entry) return {a.scale + b.scale, a.entry};
  if (b.is(0)) return a;
  Entry sum{.form = Form::Sum, .is_polynomial = is_polynomial(a) && is_polynomial(b), .a = a};
  if (b.is_constant()) {
    sum.constant = b.scale;
  } else {
    sum.b = b;
  }
  return record(sum);
}

Traced Tape::multiply(Traced a, Traced b) {
  if (a.is_constant()) std::swap(a, b);
  const double scale = a.scale * b.scale;
  if (!a.is_constant() && !std::isfinite(scale)) return node(Kind::Product, 0, std::array{a, b});
  if (b.is_constant()) return {scale, a.entry};
  const Traced product = record({.form = Form::Product,
                                 .is_polynomial = is_polynomial(a) && is_polynomial(b),
                                 .a = {1, a.entry},
                                 .b = {1, b.entry}});
  return {scale, product.entry};
}

Traced Tape::reciprocal(Traced a) {
  if (a.is_constant()) return {1 / a.scale};
  if (!std::isfinite(1 / a.scale)) return node(Kind::Reciprocal, 0, std::array{a});
  return {1 / a.scale, node(Kind::Reciprocal, 0, std::array{Traced{1, a.entry}}).entry};
}

Traced Tape::compare(Kind kind, Traced a, Traced b) { return node(kind, 0, std::array{a, b}); }

Traced Tape::select(Traced condition, Traced if_true, Traced if_false) {
  if (condition.is_constant()) return condition.scale != 0 ? if_true : if_false;
  if (if_true == if_false) return if_true;
  return node(Kind::Select, 0, std::array{condition, if_true, if_false});
}

Traced Tape::call(int primitive, std::span<const Traced> arguments) {
  const terms::Primitive& callee = graph_.primitives[primitive];
  if (!all_constant(arguments)) {
    if (callee.name == "is_nan" && is_polynomial(arguments[0])) return {0};
    if (callee.name == "saturate" && arguments[0].scale == 1 &&
        graph_.inputs.integer(arguments[0].entry) != nullptr) {
      return arguments[0];
    }
    return node(Kind::Primitive, primitive, arguments);
  }
  std::vector<const double*> pointers;
  for (const Traced& argument : arguments) pointers.push_back(&argument.scale);
  Traced result;
  callee.code.each(1, &result.scale, pointers.data());
  return result;
}

std::vector<Traced> Tape::call(const terms::RoutineCall& routine, std::span<const Traced> arguments) {
  std::vector<Traced> results;
  if (all_constant(arguments)) {
    const std::vector<double> values = constants(arguments);
    std::vector<abi::Operand> operands;
    const double* next = values.data();
    for (const terms::Shape& shape : routine.operands) {
      operands.push_back({std::exchange(next, next + shape.size()), shape.rows, shape.cols});
    }
    std::vector<double> computed(routine.result.size());
    graph_.primitives[routine.primitive].code.routine(computed.data(), routine.result.rows,
                                                      routine.result.cols, operands.data());
    for (const double value : computed) results.push_back({value});
    return results;
  }
  const auto known = std::find(graph_.routines.begin(), graph_.routines.end(), routine);
  const auto index = static_cast<int>(known - graph_.routines.begin());
  if (known == graph_.routines.end()) graph_.routines.push_back(routine);
  const std::array call{node(Kind::Routine, index, arguments)};
  for (int i = 0; i < routine.result.size(); ++i) results.push_back(node(Kind::Result, i, call));
  return results;
}

void Tape::add_term(Traced value, int site) {
  // A density that is -infinity outside its support is a condition and a term, which may then be a
  // polynomial.
  while (!value.is_constant() && entries_[value.entry].kind == Kind::Select) {
    const Entry choice = entries_[value.entry];
    const auto excludes = [&](int arm) {
      return multiply({value.scale}, argument(choice, arm)).is(-infinity);
    };
    if (!excludes(1) && !excludes(2)) break;
    const bool wanted = excludes(2);
    require(argument(choice, 0), wanted, site);
    value = multiply({value.scale}, argument(choice, wanted ? 1 : 2));
  }
  terms_.push_back({value, site});
}

// Takes a condition apart into bounds on single values, which cost next to nothing to test.
bool Tape::require_parts(const Entry& entry, bool wanted, int site) {
  if (entry.kind == Kind::Primitive && graph_.primitives[entry.index].name == "is_nan" && !wanted) {
    graph_.conditions.push_back({arguments_of(entry)[0], -infinity, infinity, site});
    return true;
  }
  if ((entry.kind == Kind::Equal || entry.kind == Kind::NotEqual) && argument(entry, 1).is(0)) {
    const Traced tested = argument(entry, 0);
    const Kind kind = entries_[tested.entry].kind;
    if (kind < Kind::Less || kind > Kind::Select) return false;
    require(tested, wanted == (entry.kind == Kind::NotEqual), site);
    return true;
  }
  if (entry.kind == Kind::Select && argument(entry, wanted ? 2 : 1).is(wanted ? 0 : 1)) {
    require(argument(entry, 0), wanted, site);
    require(argument(entry, wanted ? 1 : 2), wanted, site);
    return true;
  }
  if ((entry.kind != Kind::Less && entry.kind != Kind::LessEqual) || !wanted) return false;
  const Traced low = argument(entry, 0);
  const Traced high = argument(entry, 1);
  const auto inside = [&](double bound, double towards) {
    if (entry.kind == Kind::LessEqual) return bound;
    return std::nextafter(bound, towards);
  };
  if (low.is_constant() && low.scale < infinity) {
    graph_.conditions.push_back({high.entry, inside(low.scale, infinity), infinity, site});
  } else if (high.is_constant() && high.scale > -infinity) {
    graph_.conditions.push_back({low.entry, -infinity, inside(high.scale, -infinity), site});
  } else {
    return false;
  }
  return true;
}

void Tape::require(Traced condition, bool wanted, int site) {
  if (condition.is_constant()) {
    if ((condition.scale != 0) != wanted) throw Untraceable{"the density is zero everywhere"};
    return;
  }
  const terms::NodeId id = unscaled(condition);
  const Entry entry = entries_[id];
  if (require_parts(entry, wanted, site)) return;
  const bool is_comparison = entry.kind >= Kind::Less && entry.kind <= Kind::NotEqual;
  const terms::NodeId truth = is_comparison || !wanted ? id : compare(Kind::NotEqual, condition, {0}).entry;
  graph_.conditions.push_back({truth, wanted ? 1.0 : 0.0, wanted ? 1.0 : 0.0, site});
}

std::vector<bool> Tape::positions_read(const std::vector<bool>& is_ignored) const {
  std::vector<bool> is_read(entries_.size());
  const auto mark = [&](terms::NodeId id) {
    if (id != Traced::none) is_read[id] = true;
  };
  for (const Term& term : terms_) {
    if (!is_ignored[term.site]) mark(term.value.entry);
  }
  for (const terms::Condition& condition : graph_.conditions) mark(condition.node);
  for (auto id = static_cast<terms::NodeId>(entries_.size()) - 1; id >= graph_.inputs.state_size; --id) {
    if (!is_read[id]) continue;
    if (const terms::Part* part = graph_.inputs.part_of(id)) mark(part->first);
    mark(entries_[id].a.entry);
    mark(entries_[id].b.entry);
    for (const terms::NodeId argument : arguments_of(entries_[id])) mark(argument);
  }
  is_read.resize(graph_.inputs.state_size);
  return is_read;
}

}  // namespace gssm::compiler
