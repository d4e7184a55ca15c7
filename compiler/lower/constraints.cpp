#include "compiler/lower/constraints.hpp"

#include <utility>

#include "compiler/check/check.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using ir::Op;
using ir::ValueId;

/// The word for a constraint in the names of the library's transforms and checks.
std::string library_name(Constraint constraint) {
  return std::string(syntax::name_of(constraint == Constraint::Grassmann ? Constraint::Stiefel : constraint));
}

/// An int of the IR with the operators of C++, so that the runtime's formulas serve here too.
struct Count {
  ir::Builder* builder;
  ValueId id;

  Count operator*(Count other) const { return {builder, builder->multiply(id, other.id)}; }
  Count operator-(Count other) const { return {builder, builder->subtract(id, other.id)}; }
  Count operator-(int n) const { return {builder, builder->subtract(id, builder->integer(n))}; }
  Count operator/(int n) const { return {builder, builder->binary(Op::Divide, id, builder->integer(n))}; }
};

ValueId element_coordinates(ir::Builder& builder, Constraint constraint, Indices extents) {
  extents.resize(2, builder.integer(1));
  return coordinate_count<Count>(constraint, {&builder, extents[0]}, {&builder, extents[1]}).id;
}

/// A function that runs `fill` on the place of an entry's coordinates in a state, if that entry is missing.
auto missing_guard(ir::Builder& builder, const Tensor& starts, ValueId offset) {
  return [&builder, &starts, offset](ValueId entry, const std::function<void(ValueId)>& fill) {
    const ValueId start = starts.at({entry});
    builder.branch(builder.binary(Op::LessEqual, builder.integer(0), start),
                   [&] { fill(builder.add(offset, start)); });
  };
}

}  // namespace

ValueId coordinates_of(Lowerer& lowerer, const typed::Declaration& declaration, const Indices& extents) {
  const auto element = extents.begin() + declaration.symbol->type.array_rank;
  const ValueId each =
      element_coordinates(lowerer.builder(), declaration.constraint, {element, extents.end()});
  return lowerer.builder().multiply(lowerer.tensors().size({extents.begin(), element}), each);
}

Constraints::Constraints(typed::Program& program, Lowerer& lowerer, const typed::Declaration& declaration,
                         Indices extents)
    : program_(program), lowerer_(lowerer), declaration_(declaration), extents_(std::move(extents)) {
  if (declaration.lower) bounds_.push_back({evaluate(*declaration.lower, "bound"), true});
  if (declaration.upper) bounds_.push_back({evaluate(*declaration.upper, "bound"), false});
  if (!declaration.offset && !declaration.multiplier) return;
  affine_ = {declaration.offset ? evaluate(*declaration.offset, "offset") : tensors_.scalar(builder_.real(0)),
             declaration.multiplier ? evaluate(*declaration.multiplier, "multiplier")
                                    : tensors_.scalar(builder_.real(1))};
}

Tensor Constraints::evaluate(const typed::Expr& limit, const std::string& role) {
  Tensor value = lowerer_.viewed(lowerer_.lower(limit));
  if (!value.extents.empty()) {
    lowerer_.require_same_extents(extents_, value.extents, "'" + declaration_.symbol->name + "' has size ",
                                  ", but its " + role + " has size ");
  }
  return value;
}

Tensor Constraints::call(const std::string& name, const std::vector<Tensor>& arguments) {
  std::vector<typed::Type> types;
  types.reserve(arguments.size());
  for (const Tensor& argument : arguments) types.push_back(argument.type);
  return lowerer_.invoke(instantiate(program_, name, types), arguments);
}

ir::Region Constraints::laid_out(ir::BufferId buffer, ValueId offset) const {
  return {buffer, offset, extents_, type_.base == typed::Base::Matrix};
}

Tensor Constraints::finished(const ir::Region& region) {
  Tensor value = tensors_.stored(type_, region);
  if (extents_.empty()) value = tensors_.scalar(value.scalar());
  if (type_.base == typed::Base::Int) check(value);
  value.constraint = declaration_.constraint;
  return value;
}

Tensor Constraints::transform_entry(ValueId entry, const Position& position, const std::string& prefix,
                                    const std::string& suffix) {
  std::vector<Tensor> arguments{tensors_.scalar(entry)};
  for (const Bound& bound : bounds_) arguments.push_back(tensors_.scalar(position.of(bound.value)));
  for (const Tensor& part : affine_) arguments.push_back(tensors_.scalar(position.of(part)));
  if (arguments.size() == 1) return arguments.front();
  const char* kind = bounds_.empty()            ? "affine"
                     : bounds_.size() == 2      ? "interval"
                     : bounds_.front().is_lower ? "lower"
                                                : "upper";
  return call(prefix + kind + suffix, arguments);
}

Tensor Constraints::constrain_entry(ValueId coordinate, const Position& position) {
  if (type_.base == typed::Base::Int) return call("_saturate", {tensors_.scalar(coordinate)});
  return transform_entry(coordinate, position, "_constrain_", "_lp");
}

void Constraints::for_each_element(const std::function<void(ValueId)>& visit) {
  if (type_.array_rank == 0) return visit(builder_.integer(0));
  builder_.loop(tensors_.size({extents_.begin(), extents_.begin() + type_.array_rank}), false, visit);
}

ir::Region Constraints::element_of(const ir::Region& whole, ValueId index) const {
  const ValueId start = builder_.multiply(index, tensors_.size(element_extents_));
  return {whole.buffer, builder_.add(whole.offset, start), element_extents_, whole.is_matrix};
}

Tensor Constraints::constrain_element(ir::BufferId state, ValueId offset) {
  const Constraint constraint = declaration_.constraint;
  const bool is_matrix = type_.base == typed::Base::Matrix;
  if (is_manifold(constraint))
    return tensors_.stored({type_.base}, {state, offset, element_extents_, is_matrix});
  const ValueId count = element_coordinates(builder_, constraint, element_extents_);
  std::vector<Tensor> arguments{tensors_.stored({typed::Base::Vector}, {state, offset, {count}})};
  if (is_matrix) {
    for (const ValueId extent : element_extents_) arguments.push_back(tensors_.scalar(extent));
  }
  return call("_constrain_" + library_name(constraint) + "_lp", arguments);
}

Tensor Constraints::constrain(ir::BufferId state, ValueId offset) {
  const Constraint constraint = declaration_.constraint;
  const bool is_plain =
      constraint == Constraint::None && bounds_.empty() && affine_.empty() && type_.base != typed::Base::Int;
  if (is_plain || is_manifold(constraint)) return finished(laid_out(state, offset));

  const Tensor coordinates = tensors_.stored(type_, laid_out(state, offset));
  if (extents_.empty()) {
    Tensor value = constrain_entry(coordinates.scalar(), {});
    if (type_.base == typed::Base::Int) check(value);
    return value;
  }
  const ir::Region region = lowerer_.allocate(declaration_.symbol->name, type_, extents_);
  if (constraint == Constraint::None) {
    const Tensor offsets = tensors_.offsets(type_, region);
    tensors_.for_each(offsets, false, true, [&](const Position& position) {
      const ValueId entry = constrain_entry(position.of(coordinates), position).scalar();
      builder_.store(region.buffer, position.of(offsets), entry);
    });
  } else {
    const ValueId each = element_coordinates(builder_, constraint, element_extents_);
    for_each_element([&](ValueId i) {
      const Tensor element = constrain_element(state, builder_.add(offset, builder_.multiply(i, each)));
      tensors_.copy(element, element_of(region, i));
    });
  }
  return finished(region);
}

Tensor Constraints::complete(const Tensor& given, const Tensor& starts, ir::BufferId state, ValueId offset) {
  const ir::Region region = lowerer_.allocate(declaration_.symbol->name, type_, extents_);
  tensors_.copy(given, region);
  const auto if_missing = missing_guard(builder_, starts, offset);
  if (declaration_.constraint == Constraint::None) {
    const Tensor offsets = tensors_.offsets(type_, region);
    tensors_.for_each(offsets, false, true, [&](const Position& position) {
      const ValueId entry = position.of(offsets);
      if_missing(entry, [&](ValueId start) {
        builder_.store(region.buffer, entry, constrain_entry(builder_.load(state, start), position).scalar());
      });
    });
  } else {
    for_each_element([&](ValueId i) {
      const ir::Region element = element_of(region, i);
      if_missing(element.offset,
                 [&](ValueId start) { tensors_.copy(constrain_element(state, start), element); });
    });
  }
  return finished(region);
}

void Constraints::free(const Tensor& value, ir::BufferId state, ValueId offset) {
  const Constraint constraint = declaration_.constraint;
  if (is_manifold(constraint) || type_.base == typed::Base::Int)
    return tensors_.copy(value, laid_out(state, offset));
  if (constraint == Constraint::None) {
    const Tensor offsets = tensors_.offsets(type_, laid_out(state, offset));
    return tensors_.for_each(offsets, false, true, [&](const Position& position) {
      const ValueId coordinate = transform_entry(position.of(value), position, "_free_", "").scalar();
      builder_.store(state, position.of(offsets), coordinate);
    });
  }
  const ValueId each = element_coordinates(builder_, constraint, element_extents_);
  for_each_element([&](ValueId i) {
    const Tensor element = tensors_.stored({type_.base}, element_of(*value.region, i));
    const Tensor coordinates = call("_free_" + library_name(constraint), {element});
    tensors_.copy(coordinates, {state, builder_.add(offset, builder_.multiply(i, each)), {each}});
  });
}

void Constraints::free_missing(const Tensor& value, const Tensor& starts, ir::BufferId state,
                               ValueId offset) {
  const Constraint constraint = declaration_.constraint;
  const auto if_missing = missing_guard(builder_, starts, offset);
  if (constraint == Constraint::None) {
    const Tensor entries = tensors_.offsets(type_, laid_out(state, builder_.integer(0)));
    return tensors_.for_each(entries, false, true, [&](const Position& position) {
      if_missing(position.of(entries), [&](ValueId start) {
        const ValueId entry = position.of(value);
        const bool is_int = type_.base == typed::Base::Int;
        builder_.store(state, start,
                       is_int ? entry : transform_entry(entry, position, "_free_", "").scalar());
      });
    });
  }
  const ValueId each = element_coordinates(builder_, constraint, element_extents_);
  for_each_element([&](ValueId i) {
    const ir::Region region = element_of(*value.region, i);
    if_missing(region.offset, [&](ValueId start) {
      const Tensor element = tensors_.stored({type_.base}, region);
      if (is_manifold(constraint))
        return tensors_.copy(element, {state, start, region.extents, region.is_matrix});
      tensors_.copy(call("_free_" + library_name(constraint), {element}), {state, start, {each}});
    });
  });
}

void Constraints::for_each_breach(const Tensor& value, const Breach& breach) {
  for (const Bound& bound : bounds_) {
    tensors_.for_each(value, false, true, [&](const Position& position) {
      const ValueId entry = position.of(value);
      const ValueId limit = position.of(bound.value);
      const ValueId holds = bound.is_lower ? builder_.binary(Op::LessEqual, limit, entry)
                                           : builder_.binary(Op::LessEqual, entry, limit);
      builder_.branch(builder_.logical_not(holds),
                      [&] { breach(position.indices, entry, limit, bound.is_lower); });
    });
  }
}

void Constraints::check(const Tensor& value) {
  const std::string& name = declaration_.symbol->name;
  for_each_breach(value, [&](const Indices& indices, ValueId entry, ValueId limit, bool is_lower) {
    std::vector<MessagePart> message{name};
    for (std::size_t i = 0; i < indices.size(); ++i) {
      message.insert(message.end(), {i == 0 ? "[" : ",", builder_.add(indices[i], builder_.integer(1))});
    }
    message.insert(message.end(), {indices.empty() ? " is " : "] is ", entry,
                                   is_lower ? ", but must be at least " : ", but must be at most ", limit});
    lowerer_.report(ir::Report::Kind::Reject, message);
  });
  if (declaration_.constraint == Constraint::None) return;
  const Tensor label{.type = {typed::Base::String},
                     .text = value.type.array_rank > 0 ? "an element of " + name : name};
  for_each_element([&](ValueId i) {
    const Tensor element = tensors_.stored({type_.base}, element_of(*value.region, i));
    call("_check_" + library_name(declaration_.constraint), {label, element});
  });
}

void Constraints::check_input(int variable, const Tensor& value, const std::optional<Tensor>& starts) {
  for_each_breach(value, [&](const Indices& indices, ValueId entry, ValueId limit, bool is_lower) {
    const ValueId offset = tensors_.offset(type_, extents_, indices);
    const ValueId is_given =
        starts ? builder_.binary(Op::Less, starts->at({offset}), builder_.integer(0)) : builder_.integer(1);
    builder_.branch(is_given, [&] {
      builder_.append({ir::Request{ir::Request::Kind::OutOfBounds,
                                   variable,
                                   {offset, entry, limit, builder_.integer(is_lower ? 1 : 0)}}});
    });
  });
}

void Constraints::announce_bounds(int variable) {
  for (const Bound& bound : bounds_) {
    tensors_.for_each({type_, extents_}, false, false, [&](const Position& position) {
      const Indices operands{tensors_.offset(type_, extents_, position.indices), position.of(bound.value),
                             builder_.integer(bound.is_lower ? 1 : 0)};
      builder_.append({ir::Request{ir::Request::Kind::Bound, variable, operands}});
    });
  }
}

}  // namespace gssm::compiler
