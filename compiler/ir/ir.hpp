#pragma once

// The intermediate representation: structured loops of scalar operations over flat buffers.
//
// Vectors, matrices, slices, distributions and functions are all gone by this point, so a pass has a dozen
// constructs to handle however large the library grows. Values are in single-assignment form, and whatever
// changes lives in a buffer. Offsets and loop indices count from zero, and every index check is explicit.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "gssm/model/description.hpp"

namespace gssm::compiler::ir {

using ValueId = int;
using BufferId = int;
using Label = int;

enum class Scalar : std::uint8_t { Int, Real };

enum class Op : std::uint8_t {
  Constant,
  LoopIndex,
  Load,  ///< From buffer `subject`, at the offset that is its operand.
  ToReal,
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,  ///< Of two ints, rounds towards zero.
  Modulo,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  Select,    ///< Condition, then the two values, both already computed.
  Call,      ///< Of the pure primitive `subject`.
  Draw,      ///< From the random primitive `subject`.
  HasStart,  ///< Whether the start values name variable `subject`.
};

struct Value {
  Op op = Op::Constant;
  Scalar type = Scalar::Real;
  std::vector<ValueId> operands;
  int subject = 0;
  double constant = 0;
};

enum class Storage : std::uint8_t {
  Cell,    ///< One scalar of one evaluation.
  Local,   ///< An array of one evaluation.
  Global,  ///< Filled by `load`, and constant from then on.
  State,   ///< The sampler's point.
  Draw,    ///< The output of `write`.
};

struct Buffer {
  std::string name;  ///< For readers of printed code only.
  Scalar type = Scalar::Real;
  Storage storage = Storage::Local;
  int slot = 0;  ///< A global's position among the model's globals.
};

/// A dense stretch of a buffer, with a matrix stored by columns.
struct Region {
  BufferId buffer = 0;
  ValueId offset = 0;
  std::vector<ValueId> extents;
  bool is_matrix = false;
};

using Argument = std::variant<ValueId, Region>;

struct Statement;
using Block = std::vector<Statement>;

struct Let {
  ValueId value;
};
/// Gives a local or global buffer its size. The contents are undefined.
struct Allocate {
  BufferId buffer;
  ValueId size;
};
struct Store {
  BufferId buffer;
  ValueId offset;
  ValueId value;
};
/// Adds to a cell. A loop may reorder these.
struct Accumulate {
  BufferId cell;
  ValueId value;
};
/// Adds to the function's target.
struct AddTerm {
  ValueId value;
  int site;
  bool droppable;  ///< Whether it may be left out if no parameter affects it.
};
/// A prebuilt routine. `output` is a cell if the primitive returns a number.
struct Routine {
  int primitive;
  Region output;
  std::vector<Argument> arguments;
};
struct For {
  ValueId index;
  ValueId count;
  bool independent;  ///< Whether iterations affect each other only through `Accumulate` and `AddTerm`.
  Block body;
};
/// Repeats until something leaves it.
struct Loop {
  Block body;
};
struct If {
  ValueId condition;
  Block then_body;
  Block else_body;
};
/// The target of `Leave`, which jumps to the end of `body`. Serves `return`, `break` and `continue`.
struct Labelled {
  Label label;
  Block body;
};
struct Leave {
  Label label;
};
/// A prebuilt routine that runs `body` whenever it needs a value of one of the model's functions. The two
/// talk through the start of the output's buffer, as `primitive::Callback` describes.
struct Solve {
  Routine routine;
  Block body;
};
/// A recursive function, and the first call of it. Each call has its own copy of the buffers that only `body`
/// uses, apart from `shared`, through which arguments and results pass.
struct Recursive {
  Label label;
  std::vector<BufferId> shared;
  Block body;
};
/// A further call of the `Recursive` around it that has this label.
struct Recur {
  Label label;
};
struct Report {
  /// A rejection makes the density zero at this point, and a fault stops the run.
  enum class Kind : std::uint8_t { Print, Reject, Fault };
  Kind kind;
  int site;
  std::vector<Argument> shown;
};
/// The calls of `abi::Host` that concern a declared variable.
struct Request {
  enum class Kind : std::uint8_t { Declare, Read, OutOfBounds, FindMissing, Bound };
  Kind kind;
  int variable;
  std::vector<ValueId> operands;
  std::optional<BufferId> buffer;
};

struct Statement {
  std::variant<Let, Allocate, Store, Accumulate, AddTerm, Routine, For, Loop, If, Labelled, Leave, Report,
               Request, Solve, Recursive, Recur>
      node;
};

struct Function {
  std::string name;
  std::vector<Value> values;
  std::vector<Buffer> buffers;
  BufferId target = 0;  ///< The cell that terms add to. It starts at zero.
  Block body;
};

/// A function of `gssm::primitive`.
struct Primitive {
  enum class Formal : std::uint8_t { Int, Real, View };
  std::string name;
  std::vector<Formal> formals;  ///< Without a routine's output.
  std::optional<Scalar> result;

  [[nodiscard]] bool is_routine() const {
    return !result || std::find(formals.begin(), formals.end(), Formal::View) != formals.end();
  }
};

/// The entry points of `abi::EntryPoints`.
struct Module {
  Function load;
  Function initialise;
  Function log_density;
  Function write;
  std::vector<Primitive> primitives;
  ModelDescription description;
};

std::string print(const Module& module);
std::string print(const Module& module, const Function& function);

}  // namespace gssm::compiler::ir
