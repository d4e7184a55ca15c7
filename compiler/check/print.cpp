#include "compiler/check/print.hpp"

#include <array>

#include "compiler/check/types.hpp"
#include "compiler/source/wording.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using namespace typed;

std::string show(const ExprPtr& expression) { return expression ? print(*expression) : ""; }

std::string show_list(const std::vector<ExprPtr>& items) { return join(items, show); }

std::string show_symbol(const Symbol* symbol) { return to_string(symbol->type) + " " + symbol->name; }

/// The name of an enumerator, from a list in the same order.
template <class Enum, std::size_t count>
std::string name_of(Enum value, const std::array<const char*, count>& names) {
  return names[static_cast<std::size_t>(value)];
}

struct ExpressionPrinter {
  Type type;

  [[nodiscard]] std::string with_type(const std::string& text) const { return text + ":" + to_string(type); }

  std::string operator()(const IntLiteral& node) const { return std::to_string(node.value); }
  std::string operator()(const RealLiteral& node) const { return real_numeral(node.value); }
  std::string operator()(const StringLiteral& node) const { return '"' + node.text + '"'; }
  std::string operator()(const Reference& node) const { return node.symbol->name; }
  std::string operator()(const CurrentTarget& /*node*/) const { return "target()"; }
  std::string operator()(const Closure& node) const {
    return node.function->name + "(..., " + show_list(node.arguments) + ")";
  }
  std::string operator()(const Tuple& node) const { return "(" + show_list(node.members) + ")"; }
  std::string operator()(const Member& node) const {
    return show(node.tuple) + "." + std::to_string(node.index + 1);
  }
  std::string operator()(const Sequence& node) const {
    return with_type("{" + show_list(node.elements) + "}");
  }

  std::string operator()(const Call& node) const {
    return with_type(node.function->name +
                     name_of(node.mapping, std::array{"", ".each", ".sum", ".product", ".array", ".nested"}) +
                     (node.unnormalised ? ".unnormalised(" : "(") + show_list(node.arguments) + ")");
  }
  std::string operator()(const Conditional& node) const {
    return with_type("(" + show(node.condition) + " ? " + show(node.if_true) + " : " + show(node.if_false) +
                     ")");
  }
  std::string operator()(const Indexed& node) const {
    const auto show_index = [](const Index& index) {
      return show(index.first) + (index.kind == Index::Kind::Range ? ".." : "") + show(index.last);
    };
    return with_type(show(node.base) + "[" + join(node.indices, show_index) + "]");
  }
};

/// Prints a statement from its first word to its last, with `indent` before any further lines.
struct StatementPrinter {
  std::string indent;

  [[nodiscard]] std::string braces(const Body& body) const {
    const StatementPrinter inner = {indent + "  "};
    std::string text = "{\n";
    for (const Stmt& statement : body) text += inner.indent + std::visit(inner, statement.node) + "\n";
    return text + indent + "}";
  }

  std::string operator()(const Binding& node) const {
    return show_symbol(node.symbol) + " = " + show(node.value);
  }
  std::string operator()(const Assignment& node) const {
    return show(node.target) + " = " + show(node.value);
  }
  std::string operator()(const Increment& node) const { return "target += " + show(node.value); }
  std::string operator()(const Evaluation& node) const { return show(node.call); }
  std::string operator()(const While& node) const {
    return "while " + show(node.condition) + " " + braces(node.body);
  }
  std::string operator()(const Break& /*node*/) const { return "break"; }
  std::string operator()(const Continue& /*node*/) const { return "continue"; }
  std::string operator()(const Return& node) const {
    return node.value ? "return " + show(node.value) : "return";
  }
  std::string operator()(const Scope& node) const { return braces(node.body); }

  std::string operator()(const Declaration& node) const {
    std::string text = show_symbol(node.symbol);
    if (!node.extents.empty()) text += "[" + show_list(node.extents) + "]";
    if (node.constraint != Constraint::None) text.append(" ").append(syntax::name_of(node.constraint));
    if (node.is_missing) text += " missing";
    if (node.lower) text += " lower " + show(node.lower);
    if (node.upper) text += " upper " + show(node.upper);
    if (node.offset) text += " offset " + show(node.offset);
    if (node.multiplier) text += " multiplier " + show(node.multiplier);
    return node.initial ? text + " = " + show(node.initial) : text;
  }
  std::string operator()(const If& node) const {
    return "if " + show(node.condition) + " " + braces(node.then_body) +
           (node.else_body.empty() ? "" : " else " + braces(node.else_body));
  }
  std::string operator()(const For& node) const {
    return "for " + node.index->name + " in " + show(node.first) + ".." + show(node.last) + " " +
           braces(node.body);
  }
  std::string operator()(const ForEach& node) const {
    return "for " + show_symbol(node.element) + " in " + show(node.container) + " " + braces(node.body);
  }
  std::string operator()(const Message& node) const {
    return name_of(node.kind, std::array{"print(", "reject(", "fatal_error("}) + show_list(node.parts) + ")";
  }
};

}  // namespace

std::string print(const typed::Expr& expression) {
  return std::visit(ExpressionPrinter{expression.type}, expression.node);
}

std::string print(const typed::Program& program) {
  std::string text;
  for (const Function* function : program.user_functions) {
    text += to_string(function->result) + " " + function->name + "(" + join(function->formals, show_symbol) +
            ") " + StatementPrinter().braces(*function->body) + "\n";
  }
  const auto add_block = [&](const std::string& name, const Body& body) {
    if (!body.empty()) text += name + " " + StatementPrinter().braces(body) + "\n";
  };
  add_block("data", program.data);
  add_block("transformed data", program.transformed_data);
  add_block("parameters", program.parameters);
  add_block("transformed parameters", program.transformed_parameters);
  add_block("model", program.model);
  add_block("generated quantities", program.generated_quantities);
  return text;
}

}  // namespace gssm::compiler
