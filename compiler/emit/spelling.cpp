#include "compiler/emit/spelling.hpp"

#include <fmt/format.h>

#include <cmath>

#include "compiler/ir/arithmetic.hpp"

namespace gssm::compiler {
namespace {

std::string literal(const ir::Value& constant) {
  const double x = constant.constant;
  if (std::isnan(x)) return "not_a_number";
  std::string text = std::isinf(x) ? "infinity" : fmt::format("{}", std::abs(x));
  if (constant.type == ir::Scalar::Int) {
    text = fmt::format("{:.0f}L", std::abs(x));
  } else if (text.find_first_not_of("0123456789") == std::string::npos) {
    text += ".0";
  }
  return std::signbit(x) ? "(-" + text + ")" : text;
}

}  // namespace

std::string Spelling::value(ir::ValueId id) const {
  const ir::Value& value = function_.values[id];
  if (value.op == ir::Op::Constant) return literal(value);
  return fmt::format("{}{}", value.op == ir::Op::LoopIndex ? 'i' : 'v', id);
}

std::string Spelling::definition(const ir::Value& value) const {
  const auto operand = [&](int i) { return this->value(value.operands[i]); };
  switch (value.op) {
    case ir::Op::Load: return element(value.subject, value.operands[0]);
    case ir::Op::ToReal: return fmt::format("double({})", operand(0));
    case ir::Op::Negate: return "-" + operand(0);
    case ir::Op::Select: return fmt::format("{} ? {} : {}", operand(0), operand(1), operand(2));
    case ir::Op::HasStart: return fmt::format("context.host->has({})", value.subject);
    case ir::Op::Call:
    case ir::Op::Draw: {
      std::vector<std::string> arguments;
      if (value.op == ir::Op::Draw) arguments.emplace_back("*context.rng");
      for (const ir::ValueId id : value.operands) arguments.push_back(argument(id));
      return fmt::format("primitive::{}({})", module_.primitives[value.subject].name,
                         fmt::join(arguments, ", "));
    }
    case ir::Op::Divide:
    case ir::Op::Modulo:
      // The processor traps if the least integer is divided by -1.
      if (value.type == ir::Scalar::Int && function_.values[value.operands[1]].op != ir::Op::Constant) {
        return fmt::format(fmt::runtime(value.op == ir::Op::Divide ? "{1} == -1 ? long(0UL - {0}) : {0} / {1}"
                                                                   : "{1} == -1 ? 0 : {0} % {1}"),
                           operand(0), operand(1));
      }
      [[fallthrough]];
    default: return fmt::format("{} {} {}", operand(0), ir::symbol_of(value.op), operand(1));
  }
}

std::string Spelling::buffer(ir::BufferId id) const {
  const ir::Buffer& buffer = function_.buffers[id];
  if (buffer.storage == ir::Storage::State || buffer.storage == ir::Storage::Draw || id == function_.target) {
    return buffer.name;
  }
  // The prefix keeps any name of the model from meaning something in C++.
  // It also tells the members of a tuple apart.
  return fmt::format("b{}_{}", id, buffer.name.substr(0, buffer.name.find_first_of("[:")));
}

std::string Spelling::element(ir::BufferId id, ir::ValueId offset) const {
  if (function_.buffers[id].storage == ir::Storage::Cell) return buffer(id);
  return fmt::format("{}[{}]", buffer(id), value(offset));
}

std::string Spelling::pointer(const ir::Region& region) const {
  return fmt::format("{} + {}", buffer(region.buffer), value(region.offset));
}

std::string Spelling::argument(const ir::Argument& argument) const {
  if (const auto* region = std::get_if<ir::Region>(&argument)) {
    return fmt::format("{{{}, {}{}}}", pointer(*region), list(region->extents, "int"),
                       region->is_matrix ? "" : ", 1");
  }
  const ir::ValueId id = std::get<ir::ValueId>(argument);
  return function_.values[id].type == ir::Scalar::Int ? list({id}, "int") : value(id);
}

std::string Spelling::list(const std::vector<ir::ValueId>& values, const std::string& type) const {
  std::vector<std::string> items;
  for (const ir::ValueId id : values) items.push_back(fmt::format("{}({})", type, value(id)));
  return fmt::format("{}", fmt::join(items, ", "));
}

}  // namespace gssm::compiler
