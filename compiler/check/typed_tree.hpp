#pragma once

// The checked program. Names are resolved, every expression has a type, and sugar is gone: operators are
// calls of library functions, `x += y` is `x = x + y`, and `y ~ d(a)` adds a call of `d_lpdf` to the target.

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/source/diagnostic.hpp"
#include "gssm/model/description.hpp"

namespace gssm::compiler::typed {

enum class Base { Void, String, Int, Real, Vector, RowVector, Matrix, Closure, Tuple };

struct Type {
  Base base = Base::Void;
  int array_rank = 0;
  const std::vector<Type>* members = nullptr;  ///< Of a tuple. `tuple_of` gives equal lists one address.

  bool operator==(const Type&) const = default;
  [[nodiscard]] bool is_scalar() const {
    return array_rank == 0 && (base == Base::Int || base == Base::Real);
  }
  /// The number of indices that reach a scalar.
  [[nodiscard]] int rank() const {
    if (base == Base::Matrix) return array_rank + 2;
    return array_rank + (base == Base::Vector || base == Base::RowVector ? 1 : 0);
  }
};

/// A variable, an argument or a loop index. Its address is its identity.
struct Symbol {
  std::string name;
  Type type;
  Span span;
};

struct Expr;
struct Function;
using ExprPtr = std::shared_ptr<const Expr>;

struct IntLiteral {
  int value;
};
struct RealLiteral {
  double value;
};
struct StringLiteral {
  std::string text;
};
struct Reference {
  const Symbol* symbol;
};

/// How a call spreads over arguments that are larger than the function's own.
enum class Mapping {
  /// Every argument has the type of its formal, up to promotion.
  None,
  /// Some scalar formals get containers, all of one shape. The result has that shape.
  Elementwise,
  /// Some formals get one more dimension (a vector, row vector or array for a scalar; an array for anything
  /// else), all of one length. The result is the sum over that dimension: `_lpdf`, `_lpmf`, `_lcdf`,
  /// `_lccdf`.
  Sum,
  /// As `Sum`, with the product: `_cdf`.
  Product,
  /// As `Sum`, with an array of the results: `_rng`.
  Array,
  /// The one vector or matrix formal gets an array of any depth, whose shape the results keep: `_constrain`.
  Nested,
};

struct Call {
  const Function* function;
  std::vector<ExprPtr> arguments;
  Mapping mapping = Mapping::None;
  /// Set for `~`, `_lupdf` and `_lupmf`: terms that no parameter affects may be left out.
  bool unnormalised = false;
};

/// One position in square brackets.
struct Index {
  enum class Kind { Single, Multiple, Range };
  Kind kind = Kind::Single;
  ExprPtr first;  ///< The int, the int array, or a range's start. Null for a range that is open below.
  ExprPtr last;   ///< A range's end. Null if it is open above.
};
struct Indexed {
  ExprPtr base;
  std::vector<Index> indices;
};
/// `{a, b}`, `[a, b]` or `[[a, b], [c, d]]`: the expression's type tells which.
struct Sequence {
  std::vector<ExprPtr> elements;
};
/// `c ? a : b`. Also `a && b` and `a || b`, with `logical_neq(b, 0)` and a literal as the two arms.
struct Conditional {
  ExprPtr condition;
  ExprPtr if_true;
  ExprPtr if_false;
};
/// An array of tuples is held as a tuple of arrays, so each member has the tuple's array dimensions before
/// its own. A tuple variable is declared member by member, and its name stands for a `Tuple` of those.
struct Tuple {
  std::vector<ExprPtr> members;
};
struct Member {
  ExprPtr tuple;
  std::size_t index;  ///< From zero.
};
/// A user's function with its last arguments given, for the library to call with the first ones.
struct Closure {
  const Function* function;
  std::vector<ExprPtr> arguments;
};
/// `target()`.
struct CurrentTarget {};

/// Promotion from int to real is implicit: an int value, or an array of them, may stand wherever the real one
/// may.
struct Expr {
  Type type;
  Span span;
  std::variant<IntLiteral, RealLiteral, StringLiteral, Reference, Call, Indexed, Sequence, Conditional, Tuple,
               Member, Closure, CurrentTarget>
      node;
};

struct Stmt;
using Body = std::vector<Stmt>;

struct Declaration {
  const Symbol* symbol;
  /// `symbol->type.rank()` sizes, outermost first. Square types such as `spd[d]` repeat theirs.
  std::vector<ExprPtr> extents;
  Constraint constraint = Constraint::None;
  ExprPtr lower;  ///< Null, a scalar, or a value of the variable's own type. So is `upper`.
  ExprPtr upper;
  ExprPtr initial;  ///< May be null.
  ExprPtr offset;   ///< Like a bound, and never beside one. So is `multiplier`.
  ExprPtr multiplier;
  bool is_missing = false;
};
/// Names a value that sugar uses more than once, so that it is computed once.
struct Binding {
  const Symbol* symbol;
  ExprPtr value;
};
struct Assignment {
  ExprPtr target;  ///< A `Reference`, under any number of `Indexed`.
  ExprPtr value;
};
/// `target += value`, where a container stands for its sum.
struct Increment {
  ExprPtr value;
  bool is_droppable = false;  ///< As under `~`.
  bool is_jacobian = false;   ///< From `jacobian +=`.
};
/// A call of a void function.
struct Evaluation {
  ExprPtr call;
};
struct If {
  ExprPtr condition;
  Body then_body;
  Body else_body;
};
struct For {
  const Symbol* index;
  ExprPtr first;
  ExprPtr last;
  Body body;
};
/// Over an array's elements, a vector's entries, or a matrix's entries by columns.
struct ForEach {
  const Symbol* element;
  ExprPtr container;
  Body body;
};
struct While {
  ExprPtr condition;
  Body body;
};
struct Break {};
struct Continue {};
struct Return {
  ExprPtr value;  ///< Null in a void function.
};
struct Message {
  enum class Kind { Print, Reject, FatalError };
  Kind kind = Kind::Print;
  std::vector<ExprPtr> parts;
};
/// Braces, or a `profile` statement.
struct Scope {
  Body body;
};

struct Stmt {
  Span span;
  std::variant<Declaration, Binding, Assignment, Increment, Evaluation, If, For, ForEach, While, Break,
               Continue, Return, Message, Scope>
      node;
};

/// A user's function, or a library function at one choice of its type variables.
struct Function {
  std::string name;
  std::vector<const Symbol*> formals;
  Type result;
  std::optional<Body> body;  ///< Absent for a library primitive.
  bool is_library = false;
  /// Every cycle of calls passes through a function with this mark. All other functions can be inlined.
  bool is_recursive = false;
};

struct Program {
  Body data;
  Body transformed_data;
  Body parameters;
  Body transformed_parameters;
  Body model;
  Body generated_quantities;
  std::vector<const Function*> user_functions;
  std::vector<Diagnostic> warnings;

  // What the pointers above point into. A deque keeps its addresses as it grows and when it moves.
  std::deque<Symbol> symbols;
  std::deque<Function> functions;

  /// The library's part of `functions`, by row and formal types. Null while a body is being checked.
  std::map<std::string, const Function*> instances;
};

}  // namespace gssm::compiler::typed
