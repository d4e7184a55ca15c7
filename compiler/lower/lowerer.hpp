#pragma once

// Lowers the statements and expressions of one entry point. Its members are defined in the files named below.

#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/ir/builder.hpp"
#include "compiler/lower/tables.hpp"
#include "compiler/lower/tensor.hpp"
#include "compiler/source/diagnostic.hpp"

namespace gssm::compiler {

/// A piece of a message: text, or a value to show.
using MessagePart = std::variant<std::string, ir::Argument>;

class Lowerer {
 public:
  /// Where in the user's text the code being lowered stands. Library code takes its caller's.
  struct Origin {
    Span span;
    std::string function;  ///< The library function that the user called there, if any.
    bool in_library = false;
  };

  Lowerer(std::string name, Tables& tables) : tables_(tables), builder_(std::move(name)) {}

  ir::Builder& builder() { return builder_; }
  const Tensors& tensors() const { return tensors_; }
  ir::Function finish() && { return std::move(builder_).finish(); }

  /// The statements that add to the target and are being left out.
  enum class Omitted { Nothing, Jacobians, Everything };
  void omit(Omitted omitted) { omitted_ = omitted; }

  // statements.cpp
  /// Returns whether control can reach the end.
  bool lower(const typed::Body& body);
  bool lower(const typed::Stmt& statement);
  /// Binds the symbol to its initial value, in `storage` if it needs any.
  void declare(const typed::Declaration& declaration, const Indices& extents, ir::Storage storage);
  void bind(const typed::Symbol* symbol, Tensor value) { bindings_[symbol] = std::move(value); }
  /// The symbol's value now. A scalar is read at once.
  Tensor current(const typed::Symbol* symbol);

  // expressions.cpp
  Tensor lower(const typed::Expr& expression);
  ir::ValueId scalar(const typed::Expr& expression) { return lower(expression).scalar(); }
  Indices scalars(const std::vector<typed::ExprPtr>& expressions);

  // calls.cpp
  Tensor invoke(const typed::Function& function, std::vector<Tensor> arguments);

  // storage.cpp
  ir::Region allocate(const std::string& name, typed::Type type, const Indices& extents,
                      ir::Storage storage = ir::Storage::Local);
  /// The same value in a new buffer.
  Tensor copy_of(const Tensor& value);
  /// The value as something that is cheap to read many times.
  Tensor viewed(const Tensor& value) { return value.is_view ? value : copy_of(value); }

  // checks.cpp
  /// Moves the origin to `span` for as long as it lives, unless the code is the library's.
  class At {
   public:
    At(Lowerer& lowerer, Span span);
    At(Lowerer& lowerer, Origin origin);
    At(const At&) = delete;
    At& operator=(const At&) = delete;
    ~At() { lowerer_.origin_ = std::move(saved_); }

   private:
    Lowerer& lowerer_;
    Origin saved_;
  };
  void report(ir::Report::Kind kind, const std::vector<MessagePart>& message);
  /// Stops the run unless the condition holds.
  void require(ir::ValueId condition, const std::vector<MessagePart>& message);
  void require_int(ir::ValueId value);
  /// The message is `before`, the first size, `between` and the second size.
  void require_same_extents(const Indices& a, const Indices& b, const std::string& before,
                            const std::string& between);

 private:
  /// How a value enters the target.
  struct Terms {
    bool negated = false;
    bool droppable = false;
    bool is_exact = false;  ///< Within a normalised density, where even `_lupdf` must drop nothing.
  };
  /// A value that is given on more than one path.
  struct Merged {
    typed::Type type;
    ir::BufferId buffer;
    std::vector<ir::BufferId> extents;
    std::vector<Merged> members;  ///< A tuple has these in place of buffers.

    void list_buffers(std::vector<ir::BufferId>& list) const;
  };
  /// A function whose body is being inlined.
  struct Frame {
    typed::Type type;
    ir::Label exit;
    int depth;
    std::optional<Terms> terms;  ///< Set if the result goes to the target, summand by summand.
    std::optional<Tensor> result;
    std::optional<Merged> merged;
  };
  /// A recursive function whose body is being lowered, with the places of its arguments and its result.
  struct Recursion {
    ir::Label label;
    std::vector<Merged> arguments;
    std::optional<Merged> result;
  };
  struct LoopLabels {
    ir::Label after;
    ir::Label next;
  };

  // statements.cpp
  bool lower(const typed::Declaration& declaration);
  bool lower(const typed::Binding& binding);
  bool lower(const typed::Assignment& assignment);
  bool lower(const typed::Increment& increment);
  bool lower(const typed::Evaluation& evaluation);
  bool lower(const typed::If& branch);
  bool lower(const typed::For& loop);
  bool lower(const typed::ForEach& loop);
  bool lower(const typed::While& loop);
  bool lower(const typed::Break& jump);
  bool lower(const typed::Continue& jump);
  bool lower(const typed::Return& exit);
  bool lower(const typed::Message& message);
  bool lower(const typed::Scope& scope);
  void lower_iteration(ir::Label after, const typed::Body& body);
  void show(const Tensor& value, std::vector<MessagePart>& parts);
  ir::ValueId condition(const typed::Expr& expression);

  // expressions.cpp
  Tensor lower(const typed::Sequence& sequence, typed::Type type);
  Tensor gather(const std::vector<Tensor>& elements, typed::Type type);
  Tensor lower(const typed::Conditional& conditional, typed::Type type);

  // indexing.cpp
  struct Subscript;
  /// `for_assignment` copies index arrays, which the assignment might overwrite.
  Tensor index(const Tensor& base, const typed::Indexed& indexed, typed::Type type, bool for_assignment);
  Tensor select(const Tensor& base, std::vector<Subscript> subscripts, const typed::Indexed& indexed,
                typed::Type type);
  Subscript subscript(const typed::Index& index, ir::ValueId extent, const std::string& name, bool copy);
  ir::ValueId checked_index(ir::ValueId one_based, ir::ValueId extent, const std::string& name);
  void assign(const typed::Expr& target, const Tensor& value);
  Tensor offsets_of(const typed::Expr& target);

  // calls.cpp
  Tensor call(const typed::Call& call, typed::Type type, std::optional<Terms> terms = std::nullopt);
  Tensor invoke(const typed::Function& function, std::vector<Tensor> arguments, std::optional<Terms> terms);
  Tensor inline_body(const typed::Function& function, const std::vector<Tensor>& arguments,
                     std::optional<Terms> terms);
  Tensor map_entries(const typed::Function& function, std::vector<Tensor> arguments, typed::Type type);
  Tensor map_elements(const typed::Call& call, std::vector<Tensor> arguments, typed::Type type,
                      std::optional<Terms> terms);
  void add_terms(const typed::Expr& expression, Terms terms);
  void add_term(ir::ValueId value, Terms terms);

  // subroutines.cpp
  Tensor lower(const typed::Closure& closure, typed::Type type);
  Tensor apply(const Closure& closure, std::vector<Tensor> leading);
  void solve(int primitive, const std::vector<Tensor>& arguments);
  Tensor call_recursive(const typed::Function& function, const std::vector<Tensor>& arguments);
  void define_recursive(const typed::Function& function, const Recursion& recursion);
  void recur(const typed::Function& function, ir::Label label);

  // primitives.cpp
  Tensor primitive(const typed::Function& function, const std::vector<Tensor>& arguments);
  std::optional<Tensor> scalar_intrinsic(const std::string& name, const std::vector<Tensor>& arguments);
  std::optional<Tensor> shape_intrinsic(const typed::Function& function,
                                        const std::vector<Tensor>& arguments);
  Tensor repeated(const typed::Function& function, const std::vector<Tensor>& arguments);

  // storage.cpp
  /// The value as a dense region of reals.
  ir::Region region_of(const Tensor& value);
  void resize(ir::BufferId buffer, const Indices& extents);
  Merged merged(typed::Type type);
  void give(const Merged& merged, const Tensor& value);
  Tensor value_of(const Merged& merged);
  /// The value now, safe from what is given later.
  Tensor take(const Merged& merged);

  Tables& tables_;
  ir::Builder builder_;
  Tensors tensors_{builder_, [this](ir::ValueId value) { require_int(value); }};
  std::map<const typed::Symbol*, Tensor> bindings_;
  std::vector<Frame*> frames_;
  std::vector<LoopLabels> loops_;
  std::map<const typed::Function*, Recursion> recursions_;
  ir::BufferId calls_left_ = 0;  ///< While there are recursions: the cell that limits their depth.
  Origin origin_;
  Omitted omitted_ = Omitted::Nothing;
};

}  // namespace gssm::compiler
