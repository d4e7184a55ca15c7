#pragma once

#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "compiler/ir/ir.hpp"

namespace gssm::compiler::ir {

constexpr bool is_comparison(Op op) {
  return op == Op::Less || op == Op::LessEqual || op == Op::Equal || op == Op::NotEqual;
}

/// The meaning of the operations from `Add` to `NotEqual`. Ints are held exactly in doubles.
inline double apply(Op op, Scalar type, double a, double b) {
  switch (op) {
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return type == Scalar::Int ? std::trunc(a / b) : a / b;
    case Op::Modulo: return std::fmod(a, b);
    case Op::Less: return a < b ? 1 : 0;
    case Op::LessEqual: return a <= b ? 1 : 0;
    case Op::Equal: return a == b ? 1 : 0;
    case Op::NotEqual: return a != b ? 1 : 0;
    default: throw std::logic_error("not a binary operation");
  }
}

/// How C++ and the printed IR write a binary operation.
constexpr const char* symbol_of(Op op) {
  switch (op) {
    case Op::Add: return "+";
    case Op::Subtract: return "-";
    case Op::Multiply: return "*";
    case Op::Divide: return "/";
    case Op::Modulo: return "%";
    case Op::Less: return "<";
    case Op::LessEqual: return "<=";
    case Op::Equal: return "==";
    case Op::NotEqual: return "!=";
    default: throw std::logic_error("not a binary operation");
  }
}

}  // namespace gssm::compiler::ir
