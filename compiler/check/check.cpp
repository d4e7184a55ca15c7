#include "compiler/check/check.hpp"

#include <algorithm>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"
#include "compiler/syntax/parse.hpp"

namespace gssm::compiler {
namespace {

using syntax::BlockKind;

/// Each declaration and each call is held against all of them.
constexpr std::size_t max_overloads = 100;

typed::Body& body_of(typed::Program& program, BlockKind block) {
  switch (block) {
    case BlockKind::Data: return program.data;
    case BlockKind::TransformedData: return program.transformed_data;
    case BlockKind::Parameters: return program.parameters;
    case BlockKind::TransformedParameters: return program.transformed_parameters;
    case BlockKind::Model: return program.model;
    default: return program.generated_quantities;
  }
}

std::vector<typed::Type> formal_types(const syntax::Prototype& prototype, const Bindings& bindings) {
  std::vector<typed::Type> types;
  types.reserve(prototype.formals.size());
  for (const syntax::Formal& formal : prototype.formals)
    types.push_back(resolve(formal.type, bindings).value());
  return types;
}

/// Whether a `break` in the body would leave the loop around it.
bool may_break(const typed::Body& body) {
  return std::any_of(body.begin(), body.end(), [](const typed::Stmt& statement) {
    if (const auto* scope = std::get_if<typed::Scope>(&statement.node)) return may_break(scope->body);
    if (const auto* fork = std::get_if<typed::If>(&statement.node)) {
      return may_break(fork->then_body) || may_break(fork->else_body);
    }
    return std::holds_alternative<typed::Break>(statement.node);
  });
}

/// Whether no path reaches the end of the body.
bool always_leaves(const typed::Body& body) {
  return std::any_of(body.begin(), body.end(), [](const typed::Stmt& statement) {
    if (const auto* scope = std::get_if<typed::Scope>(&statement.node)) return always_leaves(scope->body);
    if (const auto* fork = std::get_if<typed::If>(&statement.node)) {
      return always_leaves(fork->then_body) && always_leaves(fork->else_body);
    }
    if (const auto* loop = std::get_if<typed::While>(&statement.node)) {
      const auto* constant = std::get_if<typed::IntLiteral>(&loop->condition->node);
      return constant != nullptr && constant->value != 0 && !may_break(loop->body);
    }
    if (const auto* message = std::get_if<typed::Message>(&statement.node)) {
      return message->kind != typed::Message::Kind::Print;
    }
    return std::holds_alternative<typed::Return>(statement.node);
  });
}

void check_distribution_signature(const syntax::Prototype& prototype) {
  const std::string_view name = prototype.name.text;
  if (suffix_of(name) == Suffix::UnnormalisedDensity) throw errors::unnormalised_definition(prototype.name);
  if (!has_variate(suffix_of(name))) return;
  if (resolve(prototype.result, {}) != typed::real_type) throw errors::distribution_result(prototype);
  if (prototype.formals.empty()) throw errors::no_variate(prototype.name);
  const bool is_discrete = prototype.formals.front().type.name.text == "int";
  if (name.ends_with(is_discrete ? "_lpdf" : "_lpmf"))
    throw errors::variate_type(prototype.name, is_discrete);
}

}  // namespace

typed::Program check(const syntax::Program& program) {
  typed::Program checked;
  Checker::check_program(checked, program);
  return checked;
}

const typed::Function& instantiate(typed::Program& program, const std::string& name,
                                   const std::vector<typed::Type>& arguments) {
  return Checker::instantiate(program, library_match(name, arguments));
}

void Checker::check_program(typed::Program& program, const syntax::Program& text) {
  Checker checker(program, false);
  if (text.first_hash_comment)
    checker.warn_once(errors::older_form(*text.first_hash_comment, "a comment that starts with '#'", "//"));
  checker.check_functions(text.functions);
  for (const syntax::Block& block : text.blocks) checker.check_block(block);
  for (const auto& [function, span] : checker.stray_jacobian_calls_) {
    if (checker.adding_jacobians_.contains(function))
      throw errors::misplaced_jacobian(span, "a call of '" + function->name + "'");
  }
  const std::set<const typed::Function*> recursive = checker.call_graph_.verify(program.user_functions);
  for (typed::Function& function : program.functions) function.is_recursive = recursive.contains(&function);
}

const typed::Function& Checker::instantiate(typed::Program& program, const Match& match) {
  const Signature& signature = *match.signature;
  const std::string formals = to_string(formal_types(signature.prototype, match.bindings));
  const auto [instance, is_new] =
      program.instances.try_emplace(std::to_string(signature.row.begin) + formals);
  const auto fault = [&](const std::string& cause) {
    return errors::library_fault(std::string(signature.prototype.name.text) + formals + ": " + cause);
  };
  if (!is_new) {
    if (instance->second == nullptr) throw fault("it calls itself");
    return *instance->second;
  }
  try {
    Checker checker(program, true);
    checker.bindings_ = match.bindings;
    typed::Function& function = checker.new_function(signature.prototype);
    const syntax::Function text = parse_library_function(signature.row);
    if (text.body) checker.define(function, text);
    instance->second = &function;
    return function;
  } catch (const CompileError& error) {
    throw fault(error.what());
  }
}

void Checker::check_block(const syntax::Block& block) {
  block_ = block.kind;
  typed::Body& body = body_of(program_, block_);
  if (block_ == BlockKind::Model) {
    body = check_scope(block.body);
    return;
  }
  for (const syntax::Stmt& statement : block.body) {
    const bool only_declares = std::holds_alternative<syntax::Declaration>(statement.node) ||
                               std::holds_alternative<syntax::Skip>(statement.node);
    if (!only_declares && (block_ == BlockKind::Data || block_ == BlockKind::Parameters)) {
      throw errors::statement_among_declarations(statement.span, block_);
    }
    check_statement(statement, body);
  }
}

// All are declared before any body is checked, so that their order does not matter.
void Checker::check_functions(const std::vector<syntax::Function>& functions) {
  std::vector<typed::Function*> declared;
  declared.reserve(functions.size());
  for (const syntax::Function& text : functions) declared.push_back(&declare_function(text.prototype));
  for (std::size_t i = 0; i < functions.size(); ++i) {
    if (!functions[i].body) continue;
    if (declared[i]->body) throw errors::redefined_function(functions[i].prototype.name);
    define(*declared[i], functions[i]);
    program_.user_functions.push_back(declared[i]);
  }
  for (std::size_t i = 0; i < functions.size(); ++i) {
    if (!declared[i]->body) throw errors::undefined_function(functions[i].prototype.name);
  }
}

typed::Function& Checker::declare_function(const syntax::Prototype& prototype) {
  check_name(prototype.name);
  check_distribution_signature(prototype);
  std::deque<Signature>& overloads = user_signatures_[prototype.name.text];
  const std::vector<typed::Type> types = formal_types(prototype, {});
  const auto same_qualifier = [](const syntax::Formal& a, const syntax::Formal& b) {
    return a.is_data == b.is_data;
  };
  for (const Signature& earlier : overloads) {
    if (formal_types(earlier.prototype, {}) != types) continue;
    if (resolve(prototype.result, {}) != earlier.user_function->result ||
        !std::equal(prototype.formals.begin(), prototype.formals.end(), earlier.prototype.formals.begin(),
                    same_qualifier)) {
      throw errors::conflicting_declaration(prototype.name, earlier);
    }
    return *earlier.user_function;
  }
  if (overloads.size() == max_overloads) throw errors::too_many_overloads(prototype.name, max_overloads);
  overloads.push_back({.prototype = prototype, .user_function = &new_function(prototype)});
  return *overloads.back().user_function;
}

typed::Function& Checker::new_function(const syntax::Prototype& prototype) {
  typed::Function& function = program_.functions.emplace_back();
  function.name = prototype.name.text;
  function.result = resolve(prototype.result, bindings_).value();
  function.is_library = is_library_;
  for (const syntax::Formal& formal : prototype.formals) {
    function.formals.push_back(new_symbol(formal.name, resolve(formal.type, bindings_).value()));
  }
  return function;
}

void Checker::define(typed::Function& function, const syntax::Function& text) {
  function_ = &function;
  variables_.open_scope();
  for (std::size_t i = 0; i < function.formals.size(); ++i) {
    const syntax::Formal& formal = text.prototype.formals[i];
    // A forward declaration may have named it otherwise.
    const typed::Symbol*& symbol = function.formals[i];
    if (symbol->span.begin != formal.name.span.begin) symbol = new_symbol(formal.name, symbol->type);
    check_name(formal.name);
    variables_.add({symbol, block_, Variables::Kind::Formal, formal.is_data});
  }
  function.body = check_scope(*text.body);
  if (function.result != typed::void_type && !always_leaves(*function.body)) {
    throw errors::missing_return(text.prototype.name, function.result);
  }
  variables_.close_scope();
  function_ = nullptr;
}

void Checker::warn_once(Diagnostic warning) {
  const auto is_same = [&](const Diagnostic& earlier) { return earlier.message == warning.message; };
  if (std::none_of(program_.warnings.begin(), program_.warnings.end(), is_same))
    program_.warnings.push_back(std::move(warning));
}

Suffix Checker::function_suffix() const {
  return function_ == nullptr ? Suffix::None : suffix_of(function_->name);
}

}  // namespace gssm::compiler
