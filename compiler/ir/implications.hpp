#pragma once

#include <map>
#include <utility>
#include <vector>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler::ir {

/// Facts about the parts of a function, such as "is needed", and rules of the form "if this one holds, so
/// does that". It keeps the least solution, in time linear in the rules whatever their order.
class Implications {
 public:
  using Fact = int;

  explicit Implications(const Function& function)
      : first_buffer_(static_cast<Fact>(function.values.size())),
        facts_(function.values.size() + function.buffers.size()) {}

  [[nodiscard]] static Fact of_value(ValueId value) { return value; }
  [[nodiscard]] Fact of_buffer(BufferId buffer) const { return first_buffer_ + buffer; }
  Fact of_label(Label label);
  Fact fresh();

  void assume(Fact fact);
  void add_rule(Fact premise, Fact consequence);
  [[nodiscard]] bool holds(Fact fact) const { return facts_[fact].holds; }

 private:
  static constexpr int none = -1;

  struct State {
    bool holds = false;
    int last_rule = none;  ///< Of those that wait for this fact.
  };
  struct Rule {
    Fact consequence;
    int previous;
  };

  Fact first_buffer_;
  std::vector<State> facts_;
  std::vector<Rule> rules_;
  std::map<Label, Fact> labels_;
  std::vector<Fact> pending_;
};

}  // namespace gssm::compiler::ir
