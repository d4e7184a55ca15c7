#pragma once

// The program as it was written. Names are views of the source's text.

#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "compiler/source/source.hpp"

namespace gssm::compiler::syntax {

// Every later stage recurses over these trees. The two limits are what keeps it within the stack.

/// How deeply statements, brackets and right-associative operators may nest.
inline constexpr int max_nesting = 200;
/// How tall an expression's tree may be. A sum of n terms has height n.
inline constexpr int max_height = 1000;

/// A word or an operator.
struct Name {
  std::string_view text;
  Span span;
};

struct Expr;
using ExprPtr = std::shared_ptr<const Expr>;

struct IntLiteral {
  int value = 0;
};
struct RealLiteral {
  double value = 0;
};
struct StringLiteral {
  std::string_view text;  ///< Without the quotes.
};
struct Reference {
  Name name;
};
/// Also `target()`.
struct Call {
  Name function;
  std::vector<ExprPtr> arguments;
  bool has_bar = false;  ///< `|` follows the first argument.
};
struct Prefix {
  Name op;
  ExprPtr operand;
};
struct Infix {
  Name op;
  ExprPtr left;
  ExprPtr right;
};
struct Transpose {
  ExprPtr operand;
};
struct Conditional {
  ExprPtr condition;
  ExprPtr if_true;
  ExprPtr if_false;
};
/// `i`, `i:j`, `i:`, `:j`, `:`, or nothing, which means the same as `:`.
struct Index {
  ExprPtr first;
  ExprPtr last;
  bool has_colon = false;

  [[nodiscard]] bool is_range() const { return has_colon || first == nullptr; }
};
struct Indexed {
  ExprPtr base;
  std::vector<Index> indices;
};
/// `{a, b}`.
struct ArrayLiteral {
  std::vector<ExprPtr> elements;
};
/// `[a, b]`: a row vector of scalars, or a matrix of row vectors.
struct RowLiteral {
  std::vector<ExprPtr> elements;
};

/// `(a, b)`.
struct TupleLiteral {
  std::vector<ExprPtr> elements;
};
/// `base.1`.
struct Member {
  ExprPtr base;
  int number = 0;
};

struct Expr {
  Span span;
  std::variant<IntLiteral, RealLiteral, StringLiteral, Reference, Call, Prefix, Infix, Transpose, Conditional,
               Indexed, ArrayLiteral, RowLiteral, TupleLiteral, Member>
      node;
  int height = 1;
};

/// The type in a declaration: `array[n] vector<lower=0>[k]`.
struct SizedType {
  Span span;
  std::vector<ExprPtr> array_sizes;
  Name name;
  ExprPtr lower;
  ExprPtr upper;
  ExprPtr offset;
  ExprPtr multiplier;
  std::vector<ExprPtr> sizes;
  std::vector<SizedType> members;  ///< Of a tuple.
};

/// The type of a formal or a result: `array[,] real`, or the older `real[,]`.
struct UnsizedType {
  Name name;
  int array_rank = 0;
  std::vector<UnsizedType> members;  ///< Of a tuple.
};

struct Stmt;
using StmtPtr = std::shared_ptr<const Stmt>;
using Body = std::vector<Stmt>;

struct Declarator {
  Name name;
  std::vector<ExprPtr> array_sizes;  ///< The older syntax, `real y[n]`.
  ExprPtr initial;
};
struct Declaration {
  SizedType type;
  std::vector<Declarator> declarators;
  bool is_missing = false;
};
struct Assignment {
  ExprPtr target;
  Name op;  ///< `=`, `+=`, ..., or the older `<-`.
  ExprPtr value;
};
/// `target += value`.
struct Increment {
  ExprPtr value;
};
/// `T[lower, upper]`. Either may be null.
struct Truncation {
  Span span;
  ExprPtr lower;
  ExprPtr upper;
};
struct Tilde {
  ExprPtr variate;
  Name distribution;
  std::vector<ExprPtr> arguments;
  std::optional<Truncation> truncation;
};
struct Evaluation {
  ExprPtr value;
};
struct If {
  ExprPtr condition;
  StmtPtr then_branch;
  StmtPtr else_branch;  ///< May be null.
};
/// Over `first:last`, or over the elements of `first` if `last` is null.
struct For {
  Name variable;
  ExprPtr first;
  ExprPtr last;
  StmtPtr body;
};
struct While {
  ExprPtr condition;
  StmtPtr body;
};
struct Break {};
struct Continue {};
struct Return {
  ExprPtr value;  ///< May be null.
};
/// `print`, `reject` or `fatal_error`.
struct Message {
  Name keyword;
  std::vector<ExprPtr> parts;
};
/// Braces, perhaps after `profile("label")`.
struct Scope {
  std::optional<Name> profile;  ///< With its quotes.
  Body body;
};
/// A lone `;`.
struct Skip {};

struct Stmt {
  Span span;
  std::variant<Skip, Declaration, Assignment, Increment, Tilde, Evaluation, If, For, While, Break, Continue,
               Return, Message, Scope>
      node;
};

struct Formal {
  bool is_data = false;
  UnsizedType type;
  Name name;
};
struct Prototype {
  UnsizedType result;
  Name name;
  std::vector<Formal> formals;
};
struct Function {
  Prototype prototype;
  std::optional<Body> body;  ///< Absent in a forward declaration or a library primitive.
};

/// In the order in which they must appear.
enum class BlockKind {
  Functions,
  Data,
  TransformedData,
  Parameters,
  TransformedParameters,
  Model,
  GeneratedQuantities
};

struct Block {
  BlockKind kind = BlockKind::Model;
  Span header;
  Body body;
};

/// Gives the file that an `#include` names, or null if there is none. `from` is the file that holds the
/// directive.
using Includer = std::function<const Source*(std::string_view name, const Source& from)>;

struct Program {
  std::vector<Function> functions;
  std::vector<Block> blocks;  ///< All but `functions`, in order.
  std::optional<Span> first_hash_comment;
};

}  // namespace gssm::compiler::syntax
