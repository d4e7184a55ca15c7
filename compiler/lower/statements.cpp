#include <algorithm>
#include <limits>
#include <utility>

#include "compiler/lower/lowerer.hpp"

namespace gssm::compiler {

using ir::Op;
using ir::ValueId;

bool Lowerer::lower(const typed::Body& body) {
  return std::all_of(body.begin(), body.end(),
                     [&](const typed::Stmt& statement) { return lower(statement); });
}

bool Lowerer::lower(const typed::Stmt& statement) {
  const At at(*this, statement.span);
  return std::visit([&](const auto& node) { return lower(node); }, statement.node);
}

Tensor Lowerer::current(const typed::Symbol* symbol) {
  const Tensor& bound = bindings_.at(symbol);
  return bound.type.is_scalar() ? tensors_.scalar(bound.scalar()) : bound;
}

ValueId Lowerer::condition(const typed::Expr& expression) {
  return builder_.binary(Op::NotEqual, scalar(expression), builder_.integer(0));
}

void Lowerer::declare(const typed::Declaration& declaration, const Indices& extents, ir::Storage storage) {
  const typed::Symbol* symbol = declaration.symbol;
  std::optional<Tensor> initial;
  if (declaration.initial) {
    initial = tensors_.promote(lower(*declaration.initial), symbol->type);
    require_same_extents(extents, initial->extents, "'" + symbol->name + "' has size ",
                         ", but its initial value has size ");
    if (extents.empty() && !tables_.is_assigned(symbol)) return bind(symbol, *initial);
  }
  const ir::Region region = allocate(symbol->name, symbol->type, extents, storage);
  if (!initial) {
    const ValueId unset = symbol->type.base == typed::Base::Int
                              ? builder_.integer(std::numeric_limits<int>::min())
                              : builder_.real(std::numeric_limits<double>::quiet_NaN());
    initial =
        Tensor{symbol->type, extents, [=](const Indices&) { return unset; }, [=](ValueId) { return unset; }};
  }
  tensors_.copy(*initial, region);
  bind(symbol, tensors_.stored(symbol->type, region));
}

bool Lowerer::lower(const typed::Declaration& declaration) {
  const Indices extents = scalars(declaration.extents);
  const std::string name = origin_.in_library ? "the result" : "'" + declaration.symbol->name + "'";
  for (const ValueId extent : extents) {
    require(builder_.binary(Op::LessEqual, builder_.integer(0), extent),
            {name + " would have size ", extent, ", but a size cannot be negative"});
  }
  declare(declaration, extents, ir::Storage::Local);
  return true;
}

bool Lowerer::lower(const typed::Binding& binding) {
  // A tuple is assigned member by member, and an early one must not change a later one.
  const Tensor value = lower(*binding.value);
  bind(binding.symbol, value.members.empty() ? viewed(value) : copy_of(value));
  return true;
}

bool Lowerer::lower(const typed::Assignment& assignment) {
  assign(*assignment.target, lower(*assignment.value));
  return true;
}

bool Lowerer::lower(const typed::Increment& increment) {
  // The library adds to the target only in its transforms.
  const bool is_jacobian = increment.is_jacobian || origin_.in_library;
  if (omitted_ == Omitted::Everything || (omitted_ == Omitted::Jacobians && is_jacobian)) return true;
  add_terms(*increment.value, {.droppable = increment.is_droppable});
  return true;
}

bool Lowerer::lower(const typed::Evaluation& evaluation) {
  lower(*evaluation.call);
  return true;
}

bool Lowerer::lower(const typed::If& branch) {
  bool reaches_end = false;
  builder_.branch(
      condition(*branch.condition), [&] { reaches_end = lower(branch.then_body) || reaches_end; },
      [&] { reaches_end = lower(branch.else_body) || reaches_end; });
  return reaches_end;
}

void Lowerer::lower_iteration(ir::Label after, const typed::Body& body) {
  builder_.labelled([&](ir::Label next) {
    loops_.push_back({after, next});
    lower(body);
    loops_.pop_back();
  });
}

bool Lowerer::lower(const typed::For& loop) {
  const ValueId first = scalar(*loop.first);
  const ValueId count = builder_.add(builder_.subtract(scalar(*loop.last), first), builder_.integer(1));
  builder_.labelled([&](ir::Label after) {
    builder_.loop(count, false, [&](ValueId i) {
      bind(loop.index, tensors_.scalar(builder_.add(i, first)));
      lower_iteration(after, loop.body);
    });
  });
  return true;
}

bool Lowerer::lower(const typed::ForEach& loop) {
  const Tensor container = viewed(lower(*loop.container));
  builder_.labelled([&](ir::Label after) {
    const auto iterate = [&](Tensor element) {
      bind(loop.element, std::move(element));
      lower_iteration(after, loop.body);
    };
    if (container.type.array_rank > 0) {
      builder_.loop(container.extents[0], false, [&](ValueId i) { iterate(tensors_.element(container, i)); });
    } else {
      tensors_.for_each(container, static_cast<bool>(container.flat), false,
                        [&](const Position& position) { iterate(tensors_.scalar(position.of(container))); });
    }
  });
  return true;
}

bool Lowerer::lower(const typed::While& loop) {
  builder_.labelled([&](ir::Label after) {
    builder_.repeat([&] {
      builder_.branch(builder_.logical_not(condition(*loop.condition)), [&] { builder_.leave(after); });
      lower_iteration(after, loop.body);
    });
  });
  return true;
}

bool Lowerer::lower(const typed::Break& /*jump*/) {
  builder_.leave(loops_.back().after);
  return false;
}

bool Lowerer::lower(const typed::Continue& /*jump*/) {
  builder_.leave(loops_.back().next);
  return false;
}

bool Lowerer::lower(const typed::Return& exit) {
  Frame& frame = *frames_.back();
  const bool is_last = builder_.depth() == frame.depth;
  if (frame.terms) {
    add_terms(*exit.value, *frame.terms);
  } else if (exit.value) {
    Tensor value = tensors_.promote(lower(*exit.value), frame.type);
    if (is_last && !frame.merged) {
      frame.result = std::move(value);
    } else {
      if (!frame.merged) frame.merged = merged(frame.type);
      give(*frame.merged, value);
    }
  }
  if (!is_last) builder_.leave(frame.exit);
  return false;
}

void Lowerer::show(const Tensor& value, std::vector<MessagePart>& parts) {
  if (value.type.base == typed::Base::String) {
    parts.emplace_back(value.text);
  } else if (value.type.is_scalar()) {
    parts.emplace_back(value.scalar());
  } else if (value.members.empty()) {
    parts.emplace_back(region_of(value));
  } else {
    for (const Tensor& member : value.members) {
      parts.emplace_back(&member == &value.members.front() ? "(" : ",");
      show(member, parts);
    }
    parts.emplace_back(")");
  }
}

bool Lowerer::lower(const typed::Message& message) {
  std::vector<MessagePart> parts;
  for (const typed::ExprPtr& part : message.parts) show(lower(*part), parts);
  using From = typed::Message::Kind;
  using To = ir::Report::Kind;
  report(message.kind == From::Print    ? To::Print
         : message.kind == From::Reject ? To::Reject
                                        : To::Fault,
         parts);
  // What follows a rejection is still lowered, so that it declares its variables and gives its function a
  // result.
  return true;
}

bool Lowerer::lower(const typed::Scope& scope) { return lower(scope.body); }

}  // namespace gssm::compiler
