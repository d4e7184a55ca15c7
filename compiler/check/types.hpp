#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/check/typed_tree.hpp"

namespace gssm::compiler::typed {

inline constexpr Type void_type = {Base::Void};
inline constexpr Type string_type = {Base::String};
inline constexpr Type int_type = {Base::Int};
inline constexpr Type real_type = {Base::Real};

Base base_of(Element element);

Type tuple_of(const std::vector<Type>& members, int array_rank = 0);
/// With the tuple's array dimensions before the member's own.
Type member_type(Type tuple, std::size_t index);

/// As in a function's signature: "array[,] real".
std::string to_string(Type type);
/// "(real, vector)".
std::string to_string(const std::vector<Type>& types);

/// The same type, or ints where reals are wanted.
bool promotes(Type from, Type to);

/// The least type to which both promote.
std::optional<Type> common_type(Type a, Type b);

/// The type of the numbers in a value: int or real.
Type number_type_of(Type type);

/// What a loop over the container yields: an array's element, or the real entry of a vector or matrix.
Type element_of(Type container);

/// The type of `base[indices]`. There may be no more indices than `base.rank()`.
Type indexed_type(Type base, const std::vector<Index>& indices);

std::vector<Type> types_of(const std::vector<ExprPtr>& expressions);

/// The expressions directly within one.
std::vector<ExprPtr> operands_of(const Expr& expression);

}  // namespace gssm::compiler::typed
