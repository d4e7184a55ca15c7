// The rows of the library that have no body: intrinsics, and calls of `gssm::primitive`.

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>
#include <utility>

#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {
namespace {

using ir::Op;
using ir::ValueId;

struct BinaryOperator {
  Op op;
  bool swapped = false;
};

const std::map<std::string_view, BinaryOperator>& binary_operators() {
  static const std::map<std::string_view, BinaryOperator> table{
      {"add", {Op::Add}},
      {"subtract", {Op::Subtract}},
      {"multiply", {Op::Multiply}},
      {"divide", {Op::Divide}},
      {"int_divide", {Op::Divide}},
      {"modulus", {Op::Modulo}},
      {"logical_lt", {Op::Less}},
      {"logical_lte", {Op::LessEqual}},
      {"logical_gt", {Op::Less, true}},
      {"logical_gte", {Op::LessEqual, true}},
      {"logical_eq", {Op::Equal}},
      {"logical_neq", {Op::NotEqual}},
  };
  return table;
}

/// A power with a small whole exponent, as products: faster, and visibly a polynomial.
std::optional<ValueId> small_power(ir::Builder& builder, ValueId base, ValueId exponent) {
  constexpr double max_exponent = 4;
  const double power = builder.constant(exponent).value_or(0);
  if (power == 0 || power != std::trunc(power) || std::abs(power) > max_exponent) return std::nullopt;
  ValueId product = base;
  for (int i = 1; i < std::abs(power); ++i) product = builder.multiply(product, base);
  return power > 0 ? product : builder.binary(Op::Divide, builder.real(1), product);
}

Tensor transposed(const Tensor& source, typed::Type type) {
  if (type.base != typed::Base::Matrix) {
    Tensor result = source;
    result.type = type;
    return result;
  }
  const auto swap = [](const Indices& pair) { return Indices{pair[1], pair[0]}; };
  return Tensors::reindex(source, type, swap(source.extents), swap);
}

/// The extents, with a vector or row vector counted as a matrix.
Indices dims_of(const Tensor& x, ValueId one) {
  Indices dims = x.extents;
  if (x.type.base == typed::Base::Vector) dims.push_back(one);
  if (x.type.base == typed::Base::RowVector) dims.insert(dims.end() - 1, one);
  return dims;
}

}  // namespace

std::optional<Tensor> Lowerer::scalar_intrinsic(const std::string& name,
                                                const std::vector<Tensor>& arguments) {
  const auto argument = [&](std::size_t i) { return arguments[i].scalar(); };
  if (const auto found = binary_operators().find(name); found != binary_operators().end()) {
    const auto [op, swapped] = found->second;
    if ((op == Op::Divide || op == Op::Modulo) && builder_.type_of(argument(1)) == ir::Scalar::Int) {
      require(builder_.binary(Op::NotEqual, argument(1), builder_.integer(0)), {"integer division by zero"});
    }
    return tensors_.scalar(builder_.binary(op, argument(swapped ? 1 : 0), argument(swapped ? 0 : 1)));
  }
  if (name == "minus") return tensors_.scalar(builder_.negate(argument(0)));
  if (name == "logical_negation") return tensors_.scalar(builder_.logical_not(argument(0)));
  if (name == "pow") {
    if (const auto power = small_power(builder_, argument(0), argument(1))) return tensors_.scalar(*power);
  }
  if (name == "log") {
    // A scale is often written as an exponential, and a density then takes its logarithm.
    const ir::Value& inner = builder_.value(argument(0));
    if (inner.op == Op::Call && tables_.primitive_name(inner.subject) == "exp")
      return tensors_.scalar(inner.operands[0]);
  }
  return std::nullopt;
}

Tensor Lowerer::repeated(const typed::Function& function, const std::vector<Tensor>& arguments) {
  const Tensor source = viewed(arguments[0]);
  Indices counts;
  for (auto count = arguments.begin() + 1; count != arguments.end(); ++count) {
    counts.push_back(count->scalar());
    require(builder_.binary(Op::LessEqual, builder_.integer(0), counts.back()),
            {"the size is ", counts.back(), ", but cannot be negative"});
  }
  // The new dimensions come first, except where a vector becomes each column of a matrix.
  const bool as_columns = function.name == "rep_matrix" && source.type.base == typed::Base::Vector;
  Indices extents = source.extents;
  extents.insert(as_columns ? extents.end() : extents.begin(), counts.begin(), counts.end());
  const std::ptrdiff_t skipped = as_columns ? 0 : std::ssize(counts);
  Tensor result = Tensors::reindex(
      source, function.result, extents, [skipped, rank = source.type.rank()](const Indices& indices) {
        return Indices(indices.begin() + skipped, indices.begin() + skipped + rank);
      });
  if (source.extents.empty()) result.flat = [value = source.scalar()](ValueId) { return value; };
  return result;
}

std::optional<Tensor> Lowerer::shape_intrinsic(const typed::Function& function,
                                               const std::vector<Tensor>& arguments) {
  if (arguments.empty()) return std::nullopt;
  const std::string& name = function.name;
  const Tensor& x = arguments[0];
  const auto integer = [&](int value) { return tensors_.scalar(builder_.integer(value)); };
  if (name == "_extent") {
    // Generic code may ask for a dimension that this type lacks, on a path that its rank rules out.
    const auto dimension = static_cast<std::size_t>(builder_.constant(arguments[1].scalar()).value());
    return dimension <= x.extents.size() ? tensors_.scalar(x.extents[dimension - 1]) : integer(1);
  }
  if (name == "_rank") return integer(x.type.rank());
  if (name == "num_elements") return tensors_.scalar(tensors_.size(x.extents));
  if (name == "dims") {
    std::vector<Tensor> dims;
    for (const ValueId size : dims_of(x, builder_.integer(1))) dims.push_back(tensors_.scalar(size));
    return gather(dims, function.result);
  }
  if (name == "to_array_1d") {
    ir::Region region = *copy_of(x).region;
    region.extents = {tensors_.size(x.extents)};
    return tensors_.stored(function.result, region);
  }
  if (name == "_is_declared_frame") return integer(is_frame(x.constraint) ? 1 : 0);
  if (name == "_is_declared_spd") {
    return integer(x.constraint == Constraint::Spd || x.constraint == Constraint::CorrMatrix ? 1 : 0);
  }
  if (name == "_is_declared_simplex") return integer(x.constraint == Constraint::Simplex ? 1 : 0);
  if (name == "sum") return tensors_.scalar(tensors_.sum(x));
  if (name == "transpose") return transposed(x, function.result);
  if (name.starts_with("rep_")) return repeated(function, arguments);
  return std::nullopt;
}

Tensor Lowerer::primitive(const typed::Function& function, const std::vector<Tensor>& arguments) {
  if (auto result = scalar_intrinsic(function.name, arguments)) return *std::move(result);
  if (auto result = shape_intrinsic(function, arguments)) return *std::move(result);

  if (function.name == "_apply")
    return apply(*arguments[0].closure, {arguments.begin() + 1, arguments.end()});

  const int id = tables_.primitive(function);
  for (const Tensor& argument : arguments) {
    if (argument.type == typed::Type{typed::Base::Int}) require_int(argument.scalar());
  }
  const auto is_scalar = [](const Tensor& argument) { return argument.type.is_scalar(); };
  if (std::all_of(arguments.begin(), arguments.end(), is_scalar)) {
    const bool is_random = function.name.ends_with("_rng");
    ir::Value call{is_random ? Op::Draw : Op::Call, scalar_of(function.result), {}, id};
    for (const Tensor& argument : arguments) call.operands.push_back(argument.scalar());
    return tensors_.scalar(is_random ? builder_.pinned(std::move(call)) : builder_.pure(std::move(call)));
  }

  if (arguments.size() > 1 && arguments[1].closure) {
    solve(id, arguments);
    return {};
  }
  const bool fills_first = function.result.base == typed::Base::Void;
  ir::Routine routine{id, fills_first ? *arguments[0].region : allocate("result", function.result, {})};
  for (auto argument = arguments.begin() + (fills_first ? 1 : 0); argument != arguments.end(); ++argument) {
    routine.arguments.push_back(is_scalar(*argument) ? ir::Argument(argument->scalar())
                                                     : region_of(*argument));
  }
  const ir::BufferId output = routine.output.buffer;
  builder_.append({std::move(routine)});
  return fills_first ? Tensor{} : tensors_.scalar(tensors_.read(output));
}

}  // namespace gssm::compiler
