// The calls that inlining alone cannot make: those that a solver makes, and recursive ones.

#include <memory>
#include <utility>

#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// Each is a lambda within its caller's, and the C++ compiler's time grows steeply with their nesting.
constexpr std::size_t max_nested_recursions = 32;

/// How deep a function with this many values may recur. Unoptimised, each value takes a word of the stack,
/// and a fault runs the log density again on top of itself, so this spends at most half of a thread's usual 8
/// MB.
std::int64_t depth_limit(std::size_t values) {
  constexpr std::size_t stack_bytes = 2'000'000;
  constexpr std::size_t bytes_per_call = 256;
  return static_cast<std::int64_t>(stack_bytes / (bytes_per_call + sizeof(double) * values));
}

}  // namespace

Tensor Lowerer::lower(const typed::Closure& closure, typed::Type type) {
  std::vector<Tensor> arguments;
  for (const typed::ExprPtr& argument : closure.arguments) arguments.push_back(viewed(lower(*argument)));
  return {.type = type,
          .closure = std::make_shared<Closure>(Closure{closure.function, std::move(arguments)})};
}

Tensor Lowerer::apply(const Closure& closure, std::vector<Tensor> leading) {
  leading.insert(leading.end(), closure.arguments.begin(), closure.arguments.end());
  const At at(*this, Origin{origin_.span});
  return invoke(*closure.function, std::move(leading), std::nullopt);
}

void Lowerer::solve(int primitive, const std::vector<Tensor>& arguments) {
  const Tensor& output = arguments[0];
  const Closure& closure = *arguments[1].closure;
  const ValueId n = output.extents[0];
  const ValueId one = builder_.integer(1);
  const ValueId results = builder_.add(n, one);
  const ValueId solution = builder_.add(results, n);
  const ir::BufferId buffer =
      allocate("solver", {typed::Base::Vector}, {builder_.add(solution, tensors_.size(output.extents))})
          .buffer;

  ir::Routine routine{primitive, {buffer, solution, output.extents, output.region->is_matrix}};
  for (auto argument = arguments.begin() + 2; argument != arguments.end(); ++argument) {
    routine.arguments.push_back(argument->type.is_scalar() ? ir::Argument(argument->scalar())
                                                           : region_of(*argument));
  }
  ir::Block body = builder_.repeatable([&] {
    const typed::Type type = closure.function->result;
    const Indices extents = type.is_scalar() ? Indices{} : Indices{n};
    std::vector<Tensor> leading{tensors_.stored(type, {buffer, one, extents})};
    const bool takes_time = closure.function->formals.size() == closure.arguments.size() + 2;
    if (takes_time)
      leading.insert(leading.begin(), tensors_.scalar(builder_.load(buffer, builder_.integer(0))));
    const Tensor value = apply(closure, std::move(leading));
    require_same_extents(
        extents, value.extents, takes_time ? "the state has size " : "the guess has size ",
        takes_time ? ", but its derivative has size " : ", but the function's value has size ");
    tensors_.copy(value, {buffer, results, extents});
  });
  const Tensor solved = tensors_.stored(output.type, routine.output);
  builder_.append({ir::Solve{std::move(routine), std::move(body)}});
  tensors_.copy(solved, *output.region);
}

Tensor Lowerer::call_recursive(const typed::Function& function, const std::vector<Tensor>& arguments) {
  const auto open = recursions_.find(&function);
  const bool is_first = open == recursions_.end();
  Recursion recursion = is_first ? Recursion{builder_.new_label()} : open->second;
  if (is_first) {
    for (const typed::Symbol* formal : function.formals) recursion.arguments.push_back(merged(formal->type));
    if (function.result.base != typed::Base::Void) recursion.result = merged(function.result);
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) give(recursion.arguments[i], arguments[i]);
  if (is_first) {
    define_recursive(function, recursion);
  } else {
    recur(function, recursion.label);
  }
  return recursion.result ? take(*recursion.result) : Tensor{};
}

void Lowerer::define_recursive(const typed::Function& function, const Recursion& recursion) {
  if (recursions_.size() == max_nested_recursions) {
    throw CompileError({origin_.span, "more than " + std::to_string(max_nested_recursions) +
                                          " recursive functions call one another here"});
  }
  const bool is_outermost = recursions_.empty();
  if (is_outermost) calls_left_ = builder_.add_buffer({"calls_left", ir::Scalar::Int, ir::Storage::Cell});
  ir::Recursive statement{recursion.label, {calls_left_}};
  for (const Merged& argument : recursion.arguments) argument.list_buffers(statement.shared);
  if (recursion.result) recursion.result->list_buffers(statement.shared);

  const std::size_t values_before = builder_.value_count();
  recursions_.emplace(&function, recursion);
  statement.body = builder_.repeatable([&] {
    std::vector<Tensor> arguments;
    for (const Merged& argument : recursion.arguments) arguments.push_back(take(argument));
    const Tensor result = inline_body(function, arguments, std::nullopt);
    if (recursion.result) give(*recursion.result, result);
  });
  recursions_.erase(&function);
  if (is_outermost) {
    const ValueId limit = builder_.integer(depth_limit(builder_.value_count() - values_before));
    builder_.store(calls_left_, builder_.integer(0), limit);
  }
  builder_.append({std::move(statement)});
}

void Lowerer::recur(const typed::Function& function, ir::Label label) {
  const ValueId zero = builder_.integer(0);
  const ValueId left = tensors_.read(calls_left_);
  require(builder_.binary(ir::Op::Less, zero, left),
          {"the calls of '" + function.name +
           "' are nested too deeply; end the recursion sooner, or write a loop"});
  builder_.store(calls_left_, zero, builder_.subtract(left, builder_.integer(1)));
  builder_.append({ir::Recur{label}});
  builder_.store(calls_left_, zero, left);
}

}  // namespace gssm::compiler
