#pragma once

// The inside of `check`. Its members are defined in the files named below.

#include <deque>
#include <optional>
#include <set>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "compiler/check/call_graph.hpp"
#include "compiler/check/signature.hpp"
#include "compiler/check/suffix.hpp"
#include "compiler/check/variables.hpp"

namespace gssm::compiler {

/// Checks the user's text, or the body of one library function at one binding of its type variables.
class Checker {
 public:
  static void check_program(typed::Program& program, const syntax::Program& text);

  /// The function that a match of a library row calls, checked the first time that `program` needs it.
  static const typed::Function& instantiate(typed::Program& program, const Match& match);

 private:
  using Node = decltype(typed::Stmt::node);
  using Candidates = std::vector<const Signature*>;
  using Arguments = std::vector<typed::ExprPtr>;

  /// The parts of a top-level declaration that have rules of their own.
  enum class Slot { Other, Size, Bound };

  Checker(typed::Program& program, bool is_library) : program_(program), is_library_(is_library) {}

  // check.cpp
  void check_block(const syntax::Block& block);
  void check_functions(const std::vector<syntax::Function>& functions);
  typed::Function& declare_function(const syntax::Prototype& prototype);
  typed::Function& new_function(const syntax::Prototype& prototype);
  void define(typed::Function& function, const syntax::Function& text);
  [[nodiscard]] Suffix function_suffix() const;
  /// Gives each message once.
  void warn_once(Diagnostic warning);

  // declarations.cpp
  void check_name(const syntax::Name& name) const;
  const typed::Symbol* new_symbol(const syntax::Name& name, typed::Type type);
  const typed::Symbol* declare(const syntax::Name& name, typed::Type type, Variables::Kind kind);
  void check_declaration(const syntax::Declaration& text, Span span, typed::Body& body);
  typed::Declaration check_declarator(const syntax::SizedType& sized, const syntax::Declarator& text);
  void check_type_placement(const syntax::SizedType& sized) const;
  std::vector<typed::ExprPtr> check_sizes(const syntax::SizedType& sized, const syntax::Declarator& text);
  typed::ExprPtr check_bound(const syntax::ExprPtr& text, typed::Type type, const Arguments& extents);
  void add_extents_of(const typed::ExprPtr& value, Arguments& extents);

  // statements.cpp
  void check_statement(const syntax::Stmt& statement, typed::Body& body);
  typed::Body check_scope(const syntax::Body& statements);
  typed::Body check_branch(const syntax::StmtPtr& statement);
  typed::Body check_loop_body(const syntax::StmtPtr& statement);
  void check_assignable(const syntax::Expr& target) const;
  typed::ExprPtr pin(const typed::ExprPtr& value, typed::Body& body);
  typed::ExprPtr pin_indices(const typed::ExprPtr& target, typed::Body& body);
  Node check_jacobian(const syntax::Assignment& text, Span span);
  Node check(const syntax::Assignment& text, Span span);
  Node check(const syntax::Increment& text, Span span);
  Node check(const syntax::Tilde& text, Span span);
  Node check(const syntax::Evaluation& text, Span span);
  Node check(const syntax::If& text, Span span);
  Node check(const syntax::For& text, Span span);
  Node check(const syntax::While& text, Span span);
  Node check(const syntax::Break& text, Span span) const;
  Node check(const syntax::Continue& text, Span span) const;
  Node check(const syntax::Return& text, Span span);
  Node check(const syntax::Message& text, Span span);
  Node check(const syntax::Scope& text, Span span);

  // expressions.cpp
  typed::ExprPtr check_expression(const syntax::Expr& expression);
  /// Not void, and no string but in the library.
  typed::ExprPtr check_value(const syntax::ExprPtr& expression);
  Arguments check_values(const std::vector<syntax::ExprPtr>& expressions);
  typed::ExprPtr check_int(const syntax::ExprPtr& expression, std::string_view role);
  /// An int that is zero if and only if the scalar is.
  typed::ExprPtr check_condition(const syntax::ExprPtr& expression);
  typed::Index check_index(const syntax::Index& text);
  typed::ExprPtr check_logical(const syntax::Infix& text, Span span);
  static typed::ExprPtr check(const syntax::IntLiteral& text, Span span);
  static typed::ExprPtr check(const syntax::RealLiteral& text, Span span);
  static typed::ExprPtr check(const syntax::StringLiteral& text, Span span);
  typed::ExprPtr check(const syntax::Reference& text, Span span) const;
  typed::ExprPtr check(const syntax::Prefix& text, Span span);
  typed::ExprPtr check(const syntax::Infix& text, Span span);
  typed::ExprPtr check(const syntax::Transpose& text, Span span);
  typed::ExprPtr check(const syntax::Conditional& text, Span span);
  typed::ExprPtr check(const syntax::Indexed& text, Span span);
  typed::ExprPtr check(const syntax::ArrayLiteral& text, Span span);
  typed::ExprPtr check(const syntax::RowLiteral& text, Span span);

  // calls.cpp
  typed::ExprPtr check(const syntax::Call& text, Span span);
  void check_call_placement(const syntax::Call& text) const;
  void check_target_access(Span span, std::string_view construct) const;
  [[nodiscard]] Candidates candidates_for(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> function_names() const;
  [[nodiscard]] bool is_data(const typed::Expr& expression) const;
  typed::ExprPtr call(const syntax::Name& name, const Candidates& candidates, Arguments arguments, Span span,
                      bool unnormalised);
  typed::ExprPtr call_operator(const syntax::Name& op, std::string_view function, Arguments operands,
                               Span span);
  typed::ExprPtr call_library(std::string_view function, Arguments arguments, Span span);
  typed::ExprPtr make_call(const Match& match, Arguments arguments, Span span, bool unnormalised);

  // tuples.cpp
  void declare_tuple(const syntax::SizedType& sized, const syntax::Declarator& text, Span span,
                     typed::Body& body);
  /// Declares the variables that hold a tuple's parts. `outer` has the array sizes of the tuples around this
  /// part.
  typed::ExprPtr declare_part(syntax::SizedType sized, const syntax::Name& name,
                              const std::vector<syntax::ExprPtr>& outer, typed::Body& body);
  /// Assigns to a tuple, or to a part of one.
  Node assign_parts(const typed::ExprPtr& target, const typed::ExprPtr& value, typed::Body body);
  typed::ExprPtr check(const syntax::TupleLiteral& text, Span span);
  typed::ExprPtr check(const syntax::Member& text, Span span);

  // truncation.cpp
  Node truncate(const syntax::Tilde& text, const typed::Expr& density);
  typed::ExprPtr log_mass(const syntax::Tilde& text, const typed::ExprPtr& lower, const typed::ExprPtr& upper,
                          const Arguments& parameters, bool is_discrete);

  // higher_order.cpp
  /// Null unless the call is of a built-in function that takes a function.
  typed::ExprPtr check_higher_order(const syntax::Call& text, Span span);
  [[nodiscard]] syntax::Name passed_function(const syntax::Call& text) const;
  /// The passed function, which gets values of the `leading` types and then `rest`.
  typed::ExprPtr close(const syntax::Call& text, const std::vector<typed::Type>& leading, Arguments rest,
                       typed::Type result);
  typed::ExprPtr call_solver(const syntax::Call& text, std::string_view usage, std::string_view row,
                             Arguments arguments, Span span);
  typed::ExprPtr check_reduce_sum(const syntax::Call& text, Arguments values, Span span);
  typed::ExprPtr check_map_rect(const syntax::Call& text, Arguments values, Span span);
  typed::ExprPtr check_integral(const syntax::Call& text, Arguments values, Span span);
  typed::ExprPtr check_root(const syntax::Call& text, Arguments values, Span span);
  typed::ExprPtr check_ode(const syntax::Call& text, Arguments values, Span span);
  typed::ExprPtr check_older_ode(const syntax::Call& text, Arguments values, Span span);

  // older_forms.cpp
  /// The distribution's functions with this suffix, or else the user's with the older one that it replaced.
  Candidates distribution_candidates(const syntax::Name& distribution, std::string_view suffix);
  /// The name by which the function is known now.
  std::string current_name(const syntax::Name& function);
  /// Null unless it is `get_lp` or `if_else`.
  typed::ExprPtr check_older_call(const syntax::Call& text, Span span);
  [[nodiscard]] bool is_builtin(const syntax::Call& text, std::string_view name, std::size_t arity) const;

  typed::Program& program_;
  bool is_library_;
  Bindings bindings_;
  Variables variables_;
  std::unordered_map<std::string_view, std::deque<Signature>> user_signatures_;
  CallGraph call_graph_;
  /// Older programs have plain functions whose names end in `_jacobian`. Only those that may add to it are
  /// confined.
  std::set<const typed::Function*> adding_jacobians_;
  std::vector<std::pair<const typed::Function*, Span>> stray_jacobian_calls_;

  // Where the checker is.
  syntax::BlockKind block_ = syntax::BlockKind::Functions;
  const typed::Function* function_ = nullptr;
  Slot slot_ = Slot::Other;
  int loop_depth_ = 0;
  int depth_ = 0;
};

inline typed::ExprPtr make_expression(typed::Type type, Span span, decltype(typed::Expr::node) node) {
  return std::make_shared<const typed::Expr>(typed::Expr{type, span, std::move(node)});
}

inline typed::ExprPtr int_literal(int value, Span span) {
  return make_expression(typed::int_type, span, typed::IntLiteral{value});
}

inline typed::ExprPtr member_of(const typed::ExprPtr& tuple, std::size_t index) {
  return make_expression(member_type(tuple->type, index), tuple->span, typed::Member{tuple, index});
}

/// The library's rows of this name.
std::vector<const Signature*> library_candidates(std::string_view name);

/// The row that a call made by the compiler itself reaches. Throws `std::logic_error` if there is none.
Match library_match(std::string_view name, const std::vector<typed::Type>& arguments);

}  // namespace gssm::compiler
