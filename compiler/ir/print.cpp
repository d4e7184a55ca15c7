#include <fmt/format.h>

#include <array>
#include <string>

#include "compiler/ir/arithmetic.hpp"
#include "compiler/ir/ir.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

class Printer {
 public:
  Printer(const Module& module, const Function& function) : module_(module), function_(function) {}

  std::string print() && {
    nest(function_.name, function_.body);
    return std::move(text_);
  }

 private:
  [[nodiscard]] std::string name(ValueId id) const {
    const Value& value = function_.values[id];
    return value.op == Op::Constant ? fmt::format("{}", value.constant) : fmt::format("%{}", id);
  }

  [[nodiscard]] std::string name(const Region& region) const {
    return fmt::format("{} as ({})", element(region.buffer, region.offset), list(region.extents));
  }

  [[nodiscard]] std::string name(const Argument& argument) const {
    return std::visit([&](const auto& each) { return name(each); }, argument);
  }

  template <class Item>
  [[nodiscard]] std::string list(const std::vector<Item>& items) const {
    std::string text;
    for (const Item& item : items) text += (text.empty() ? "" : ", ") + name(item);
    return text;
  }

  [[nodiscard]] std::string buffer(BufferId id) const {
    return fmt::format("{}#{}", function_.buffers[id].name, id);
  }

  [[nodiscard]] std::string element(BufferId id, ValueId offset) const {
    if (function_.buffers[id].storage == Storage::Cell) return buffer(id);
    return fmt::format("{}[{}]", buffer(id), name(offset));
  }

  [[nodiscard]] std::string expression(const Value& value) const {
    const auto operand = [&](int i) { return name(value.operands[i]); };
    switch (value.op) {
      case Op::Load: return element(value.subject, value.operands[0]);
      case Op::ToReal: return fmt::format("real({})", operand(0));
      case Op::Negate: return "-" + operand(0);
      case Op::Select: return fmt::format("{} ? {} : {}", operand(0), operand(1), operand(2));
      case Op::Call:
      case Op::Draw:
        return fmt::format("{}({})", module_.primitives[value.subject].name, list(value.operands));
      case Op::HasStart: return fmt::format("has_start({})", variable(value.subject));
      default: return fmt::format("{} {} {}", operand(0), symbol_of(value.op), operand(1));
    }
  }

  [[nodiscard]] const std::string& variable(int index) const {
    return module_.description.variables[index].name;
  }
  [[nodiscard]] int line_of(int site) const { return module_.description.sites[site].place.line; }

  void line(const std::string& text) { text_ += std::string(indent_, ' ') + text + '\n'; }

  void nest(const std::string& head, const Block& block) {
    line(head + ':');
    indent_ += 2;
    for (const Statement& statement : block)
      std::visit([&](const auto& node) { print(node); }, statement.node);
    indent_ -= 2;
  }

  void print(const Let& let) { line(name(let.value) + " = " + expression(function_.values[let.value])); }
  void print(const Allocate& node) { line(fmt::format("allocate {}", element(node.buffer, node.size))); }
  void print(const Store& node) { line(element(node.buffer, node.offset) + " = " + name(node.value)); }
  void print(const Accumulate& node) { line(buffer(node.cell) + " += " + name(node.value)); }
  void print(const AddTerm& term) {
    line(fmt::format("term {}  (line {})", name(term.value), line_of(term.site)));
  }
  void print(const Routine& node) {
    line(fmt::format("{} = {}({})", name(node.output), module_.primitives[node.primitive].name,
                     list(node.arguments)));
  }
  void print(const For& loop) {
    nest(fmt::format("for {}{} < {}", loop.independent ? "all " : "", name(loop.index), name(loop.count)),
         loop.body);
  }
  void print(const Loop& loop) { nest("repeat", loop.body); }
  void print(const If& branch) {
    nest("if " + name(branch.condition), branch.then_body);
    if (!branch.else_body.empty()) nest("else", branch.else_body);
  }
  void print(const Labelled& node) { nest(fmt::format("block {}", node.label), node.body); }
  void print(const Leave& node) { line(fmt::format("leave {}", node.label)); }
  void print(const Solve& node) {
    print(node.routine);
    nest("calling back", node.body);
  }
  void print(const Recursive& node) { nest(fmt::format("function {}", node.label), node.body); }
  void print(const Recur& node) { line(fmt::format("call {}", node.label)); }
  void print(const Report& report) {
    constexpr std::array kinds{"print", "reject", "fault"};
    line(fmt::format("{}({})  (line {})", kinds.at(static_cast<std::size_t>(report.kind)), list(report.shown),
                     line_of(report.site)));
  }
  void print(const Request& request) {
    constexpr std::array kinds{"declare", "read", "out_of_bounds", "find_missing", "bound"};
    line(fmt::format("{} {}({})", kinds.at(static_cast<std::size_t>(request.kind)),
                     variable(request.variable),
                     request.buffer ? buffer(*request.buffer) : list(request.operands)));
  }

  const Module& module_;
  const Function& function_;
  std::string text_;
  std::size_t indent_ = 0;
};

}  // namespace

std::string print(const Module& module, const Function& function) {
  return Printer(module, function).print();
}

std::string print(const Module& module) {
  return fmt::format("{}\n{}\n{}\n{}", print(module, module.load), print(module, module.initialise),
                     print(module, module.log_density), print(module, module.write));
}

}  // namespace gssm::compiler::ir
