#include "compiler/ir/implications.hpp"

namespace gssm::compiler::ir {

Implications::Fact Implications::of_label(Label label) {
  const auto [entry, is_new] = labels_.try_emplace(label);
  if (is_new) entry->second = fresh();
  return entry->second;
}

Implications::Fact Implications::fresh() {
  facts_.emplace_back();
  return static_cast<Fact>(facts_.size()) - 1;
}

void Implications::assume(Fact fact) {
  for (pending_.push_back(fact); !pending_.empty();) {
    State& state = facts_[pending_.back()];
    pending_.pop_back();
    state.holds = true;
    for (int rule = std::exchange(state.last_rule, none); rule != none; rule = rules_[rule].previous)
      pending_.push_back(rules_[rule].consequence);
  }
}

void Implications::add_rule(Fact premise, Fact consequence) {
  if (holds(premise)) return assume(consequence);
  rules_.push_back({consequence, facts_[premise].last_rule});
  facts_[premise].last_rule = static_cast<int>(rules_.size()) - 1;
}

}  // namespace gssm::compiler::ir
