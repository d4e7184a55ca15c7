#include "compiler/syntax/print.hpp"

#include "compiler/source/wording.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using namespace syntax;

std::string show(const ExprPtr& expression) { return expression ? print(*expression) : ""; }

std::string show(const Name& name) { return std::string(name.text); }

std::string show_list(const std::vector<ExprPtr>& items) {
  return join(items, [](const ExprPtr& item) { return show(item); });
}

std::string show_sizes(const std::vector<ExprPtr>& sizes) {
  return sizes.empty() ? "" : "[" + show_list(sizes) + "]";
}

struct ExpressionPrinter {
  std::string operator()(const IntLiteral& node) const { return std::to_string(node.value); }
  std::string operator()(const RealLiteral& node) const { return real_numeral(node.value); }
  std::string operator()(const StringLiteral& node) const { return '"' + std::string(node.text) + '"'; }
  std::string operator()(const Reference& node) const { return show(node.name); }
  std::string operator()(const Prefix& node) const { return "(" + show(node.op) + show(node.operand) + ")"; }
  std::string operator()(const Transpose& node) const { return show(node.operand) + "'"; }
  std::string operator()(const ArrayLiteral& node) const { return "{" + show_list(node.elements) + "}"; }
  std::string operator()(const TupleLiteral& node) const { return "(" + show_list(node.elements) + ")"; }
  std::string operator()(const Member& node) const {
    return show(node.base) + "." + std::to_string(node.number);
  }
  std::string operator()(const RowLiteral& node) const { return "[" + show_list(node.elements) + "]"; }

  std::string operator()(const Call& node) const {
    if (!node.has_bar) return show(node.function) + "(" + show_list(node.arguments) + ")";
    return show(node.function) + "(" + show(node.arguments.front()) + " | " +
           show_list({node.arguments.begin() + 1, node.arguments.end()}) + ")";
  }
  std::string operator()(const Infix& node) const {
    return "(" + show(node.left) + " " + show(node.op) + " " + show(node.right) + ")";
  }
  std::string operator()(const Conditional& node) const {
    return "(" + show(node.condition) + " ? " + show(node.if_true) + " : " + show(node.if_false) + ")";
  }
  std::string operator()(const Indexed& node) const {
    const auto show_index = [](const Index& index) {
      return show(index.first) + (index.is_range() ? ":" : "") + show(index.last);
    };
    return show(node.base) + "[" + join(node.indices, show_index) + "]";
  }
};

std::string show(const SizedType& type) {
  std::string text = type.array_sizes.empty() ? "" : "array" + show_sizes(type.array_sizes) + " ";
  text += show(type.name);
  if (!type.members.empty())
    text += "(" + join(type.members, [](const SizedType& each) { return show(each); }) + ")";
  std::string limits;
  for (const auto& [word, value] : {std::pair("lower=", type.lower),
                                    {"upper=", type.upper},
                                    {"offset=", type.offset},
                                    {"multiplier=", type.multiplier}}) {
    if (value) limits.append(limits.empty() ? "<" : ", ").append(word).append(show(value));
  }
  if (!limits.empty()) text += limits + ">";
  return text + show_sizes(type.sizes);
}

std::string show(const UnsizedType& type) {
  std::string text = type.array_rank == 0 ? "" : "array[" + std::string(type.array_rank - 1, ',') + "] ";
  text += show(type.name);
  if (!type.members.empty())
    text += "(" + join(type.members, [](const UnsizedType& each) { return show(each); }) + ")";
  return text;
}

/// Prints a statement from its first word to its last, with `indent` before any further lines.
struct StatementPrinter {
  std::string indent;

  [[nodiscard]] std::string braces(const Body& body) const {
    const StatementPrinter inner = {indent + "  "};
    std::string text = "{\n";
    for (const Stmt& statement : body) text += inner.indent + std::visit(inner, statement.node) + "\n";
    return text + indent + "}";
  }
  [[nodiscard]] std::string branch(const StmtPtr& statement) const {
    return std::visit(*this, statement->node);
  }

  std::string operator()(const Skip& /*node*/) const { return ";"; }
  std::string operator()(const Break& /*node*/) const { return "break;"; }
  std::string operator()(const Continue& /*node*/) const { return "continue;"; }
  std::string operator()(const Increment& node) const { return "target += " + show(node.value) + ";"; }
  std::string operator()(const Evaluation& node) const { return show(node.value) + ";"; }
  std::string operator()(const Return& node) const {
    return (node.value ? "return " : "return") + show(node.value) + ";";
  }
  std::string operator()(const Message& node) const {
    return show(node.keyword) + "(" + show_list(node.parts) + ");";
  }
  std::string operator()(const While& node) const {
    return "while (" + show(node.condition) + ") " + branch(node.body);
  }

  std::string operator()(const Declaration& node) const {
    const auto show_declarator = [](const Declarator& declarator) {
      return show(declarator.name) + show_sizes(declarator.array_sizes) + (declarator.initial ? " = " : "") +
             show(declarator.initial);
    };
    return (node.is_missing ? "missing " : "") + show(node.type) + " " +
           join(node.declarators, show_declarator) + ";";
  }
  std::string operator()(const Assignment& node) const {
    return show(node.target) + " " + show(node.op) + " " + show(node.value) + ";";
  }
  std::string operator()(const Tilde& node) const {
    return show(node.variate) + " ~ " + show(node.distribution) + "(" + show_list(node.arguments) + ")" +
           (node.truncation
                ? " T[" + show(node.truncation->lower) + ", " + show(node.truncation->upper) + "];"
                : ";");
  }
  std::string operator()(const If& node) const {
    return "if (" + show(node.condition) + ") " + branch(node.then_branch) +
           (node.else_branch ? " else " + branch(node.else_branch) : "");
  }
  std::string operator()(const For& node) const {
    return "for (" + show(node.variable) + " in " + show(node.first) + (node.last ? ":" : "") +
           show(node.last) + ") " + branch(node.body);
  }
  std::string operator()(const Scope& node) const {
    return (node.profile ? "profile(" + show(*node.profile) + ") " : "") + braces(node.body);
  }
};

}  // namespace

std::string print(const syntax::Expr& expression) { return std::visit(ExpressionPrinter(), expression.node); }

std::string print(const syntax::Prototype& prototype) {
  const auto show_formal = [](const Formal& formal) {
    return (formal.is_data ? "data " : "") + show(formal.type) + " " + show(formal.name);
  };
  return show(prototype.result) + " " + show(prototype.name) + "(" + join(prototype.formals, show_formal) +
         ")";
}

std::string print(const syntax::Program& program) {
  std::string text;
  for (const Function& function : program.functions) {
    text += "  " + print(function.prototype);
    text += function.body ? " " + StatementPrinter{"  "}.braces(*function.body) + "\n" : ";\n";
  }
  if (!text.empty()) text = "functions {\n" + text + "}\n";
  for (const Block& block : program.blocks) {
    text += std::string(name_of(block.kind)) + " " + StatementPrinter().braces(block.body) + "\n";
  }
  return text;
}

}  // namespace gssm::compiler
