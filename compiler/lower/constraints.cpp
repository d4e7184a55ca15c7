#include "compiler/lower/constraints.hpp"

#include "compiler/check/check.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// The word for a constraint in the names of the library's transforms and checks.
std::string library_name(Constraint constraint) {
  switch (constraint) {
    case Constraint::Ordered: return "ordered";
    case Constraint::PositiveOrdered: return "positive_ordered";
    case Constraint::UnitVector: return "unit_vector";
    case Constraint::Stiefel:
    case Constraint::Grassmann: return "stiefel";
    case Constraint::Rotation: return "rotation";
    case Constraint::Spd: return "spd";
    case Constraint::None: break;
  }
  return "";
}

}  // namespace

Constraints::Constraints(typed::Program& program, Lowerer& lowerer, const typed::Declaration& declaration,
                         const Indices& extents)
    : program_(program), lowerer_(lowerer), declaration_(declaration) {
  for (const bool is_lower : {true, false}) {
    const typed::ExprPtr& bound = is_lower ? declaration.lower : declaration.upper;
    if (!bound) continue;
    const Tensor value = lowerer.viewed(lowerer.lower(*bound));
    if (!value.extents.empty()) {
      lowerer.require_same_extents(extents, value.extents, "'" + declaration.symbol->name + "' has size ",
                                   ", but its bound has size ");
    }
    bounds_.push_back({value, is_lower});
  }
}

Tensor Constraints::call(const std::string& name, const std::vector<Tensor>& arguments) {
  std::vector<typed::Type> types;
  for (const Tensor& argument : arguments) types.push_back(argument.type);
  return lowerer_.invoke(instantiate(program_, name, types), arguments);
}

void Constraints::for_each_element(const Tensor& value, const Tensor& other,
                                   const std::function<void(const Tensor&, const Tensor&)>& visit) {
  if (value.type.array_rank == 0) return visit(value, other);
  const Tensors& tensors = lowerer_.tensors();
  lowerer_.builder().loop(value.extents[0], false, [&](ValueId i) {
    for_each_element(tensors.element(value, i), tensors.element(other, i), visit);
  });
}

Tensor Constraints::transform(const Tensor& from, const std::string& prefix, const std::string& suffix) {
  const Constraint constraint = declaration_.constraint;
  if (is_manifold(constraint) || (constraint == Constraint::None && bounds_.empty())) return from;

  const Tensors& tensors = lowerer_.tensors();
  const auto bounded = [&](const Position& position) {
    std::vector<Tensor> arguments{tensors.scalar(position.of(from))};
    for (const Bound& bound : bounds_) arguments.push_back(tensors.scalar(position.of(bound.value)));
    const char* kind = bounds_.size() == 2 ? "interval" : bounds_.front().is_lower ? "lower" : "upper";
    return call(prefix + kind + suffix, arguments);
  };
  if (from.extents.empty()) return bounded({});

  const ir::Region region = lowerer_.allocate(declaration_.symbol->name, from.type, from.extents);
  const Tensor offsets = tensors.offsets(from.type, region);
  if (constraint == Constraint::None) {
    tensors.for_each(from, false, true, [&](const Position& position) {
      tensors.copy(bounded(position), region.buffer, tensors.scalar(position.of(offsets)));
    });
  } else {
    for_each_element(from, offsets, [&](const Tensor& element, const Tensor& destination) {
      tensors.copy(call(prefix + library_name(constraint) + suffix, {element}), region.buffer, destination);
    });
  }
  return tensors.stored(from.type, region);
}

Tensor Constraints::constrain(const Tensor& coordinates) {
  Tensor value = transform(coordinates, "_constrain_", "_lp");
  value.constraint = declaration_.constraint;
  return value;
}

Tensor Constraints::free(const Tensor& value) { return transform(value, "_free_", ""); }

void Constraints::for_each_breach(const Tensor& value, const Breach& breach) {
  ir::Builder& builder = lowerer_.builder();
  for (const Bound& bound : bounds_) {
    lowerer_.tensors().for_each(value, false, true, [&](const Position& position) {
      const ValueId entry = position.of(value);
      const ValueId limit = position.of(bound.value);
      const ValueId holds = bound.is_lower ? builder.binary(ir::Op::LessEqual, limit, entry)
                                           : builder.binary(ir::Op::LessEqual, entry, limit);
      builder.branch(builder.logical_not(holds), [&] { breach(position.indices, entry, limit, bound.is_lower); });
    });
  }
}

void Constraints::check(const Tensor& value) {
  ir::Builder& builder = lowerer_.builder();
  const std::string& name = declaration_.symbol->name;
  for_each_breach(value, [&](const Indices& indices, ValueId entry, ValueId limit, bool is_lower) {
    std::vector<MessagePart> message{name};
    for (std::size_t i = 0; i < indices.size(); ++i) {
      message.insert(message.end(), {i == 0 ? "[" : ",", builder.add(indices[i], builder.integer(1))});
    }
    message.insert(message.end(), {indices.empty() ? " is " : "] is ", entry,
                                   is_lower ? ", but must be at least " : ", but must be at most ", limit});
    lowerer_.report(ir::Report::Kind::Reject, message);
  });
  if (declaration_.constraint == Constraint::None) return;
  const Tensor label{.type = {typed::Base::String},
                     .text = value.type.array_rank > 0 ? "an element of " + name : name};
  for_each_element(value, value, [&](const Tensor& element, const Tensor&) {
    call("_check_" + library_name(declaration_.constraint), {label, element});
  });
}

void Constraints::check_input(int variable, const Tensor& value) {
  ir::Builder& builder = lowerer_.builder();
  for_each_breach(value, [&](const Indices& indices, ValueId entry, ValueId limit, bool is_lower) {
    const ValueId offset = lowerer_.tensors().offset(value.type, value.extents, indices);
    builder.append({ir::Request{ir::Request::Kind::OutOfBounds,
                                variable,
                                {offset, entry, limit, builder.integer(is_lower ? 1 : 0)}}});
  });
}

}  // namespace gssm::compiler
