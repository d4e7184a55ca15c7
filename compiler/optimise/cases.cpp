#include "compiler/optimise/cases.hpp"

#include <algorithm>
#include <map>

namespace gssm::compiler {
namespace {

using terms::Kind;
using terms::NodeId;

constexpr std::size_t max_case_entries = 256;
constexpr double max_combinations = 1024;

/// The entries under one, in the order of the tape, each with a value.
class Expression {
 public:
  explicit Expression(const Tape& tape) : tape_(tape) {}

  bool collect(NodeId top) {
    std::vector<NodeId> pending{top};
    while (!pending.empty() && values_.size() <= max_case_entries) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (id == Traced::none || !values_.emplace(id, 0).second) continue;
      const Tape::Entry& entry = tape_.entries()[id];
      if (entry.form == Tape::Form::Input) inputs_.push_back(tape_.graph().inputs.integer(id));
      pending.insert(pending.end(), {entry.a.entry, entry.b.entry});
      for (const NodeId argument : tape_.arguments_of(entry)) pending.push_back(argument);
    }
    double combinations = 1;
    for (const terms::Integer* input : inputs_) combinations *= 1.0 + input->upper - input->lower;
    return pending.empty() && combinations <= max_combinations;
  }

  void enumerate(std::size_t next, std::vector<double>& results) {
    if (next == inputs_.size()) return results.push_back(evaluate());
    for (long value = inputs_[next]->lower; value <= inputs_[next]->upper; ++value) {
      values_[inputs_[next]->input] = static_cast<double>(value);
      enumerate(next + 1, results);
    }
  }

 private:
  double evaluate() {
    for (auto& [id, value] : values_) {
      if (tape_.entries()[id].form != Tape::Form::Input) value = evaluate(tape_.entries()[id]);
    }
    return values_.rbegin()->second;
  }

  [[nodiscard]] double evaluate(const Tape::Entry& entry) const {
    const auto part = [&](Traced each) {
      return each.is_constant() ? 0 : each.scale * values_.at(each.entry);
    };
    if (entry.form == Tape::Form::Sum) return part(entry.a) + part(entry.b) + entry.constant;
    if (entry.form == Tape::Form::Product) return part(entry.a) * part(entry.b);
    const auto argument = [&](int i) { return values_.at(tape_.arguments_of(entry)[i]); };
    switch (entry.kind) {
      case Kind::Less: return argument(0) < argument(1) ? 1 : 0;
      case Kind::LessEqual: return argument(0) <= argument(1) ? 1 : 0;
      case Kind::Equal: return argument(0) == argument(1) ? 1 : 0;
      case Kind::NotEqual: return argument(0) != argument(1) ? 1 : 0;
      default: return argument(argument(0) != 0 ? 1 : 2);
    }
  }

  const Tape& tape_;
  std::map<NodeId, double> values_;
  std::vector<const terms::Integer*> inputs_;
};

}  // namespace

std::optional<std::vector<double>> possible_values(const Tape& tape, Traced number) {
  if (!tape.entries()[number.entry].is_discrete) return std::nullopt;
  Expression expression(tape);
  if (!expression.collect(number.entry)) return std::nullopt;
  std::vector<double> values;
  expression.enumerate(0, values);
  for (double& value : values) value *= number.scale;
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::vector<Case> cases_of(Tape& tape, Traced number, const char* what) {
  if (number.is_constant()) return {{number.scale, {1}}};
  const std::optional<std::vector<double>> values = possible_values(tape, number);
  if (!values) throw Untraceable{std::string(what) + " depends on a parameter"};
  std::vector<Case> cases;
  for (const double value : *values) cases.push_back({value, tape.compare(Kind::Equal, number, {value})});
  return cases;
}

}  // namespace gssm::compiler
