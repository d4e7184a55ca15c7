#include "compiler/check/hints.hpp"

#include <algorithm>
#include <array>

namespace gssm::compiler {
namespace {

using typed::Base;
using typed::Type;

bool is_vector(Type type) { return type.array_rank == 0 && type.rank() == 1; }

bool are_transposes(Type one, Type other) { return is_vector(one) && is_vector(other) && one != other; }

std::string mapping_note(const std::vector<const Signature*>& signatures) {
  for (const Signature* signature : signatures) {
    const typed::Mapping mapping = mapping_of(*signature);
    if (mapping == typed::Mapping::Elementwise) return "\nScalars may also be containers of one type.";
    if (mapping == typed::Mapping::Nested) return "\nA vector or matrix may also be an array of them.";
    if (mapping != typed::Mapping::None) return "\nA scalar may also be a vector, and any argument an array.";
  }
  return "";
}

/// Whether the call would fit if its reals were ints.
bool wants_ints(std::vector<Type> arguments, const std::vector<const Signature*>& candidates) {
  for (Type& argument : arguments) {
    if (argument.base == Base::Real) argument.base = Base::Int;
  }
  return !best_matches(candidates, arguments).empty();
}

}  // namespace

std::string conversion_hint(Type from, Type to) {
  if (to.base == Base::Int && promotes(to, from))
    return "a real never becomes an int by itself; see 'to_int'";
  if (are_transposes(from, to)) return "transpose it with '";
  if (from.rank() == 1 && is_vector(to)) return "convert it with 'to_" + to_string(to) + "'";
  if (is_vector(from) && to == Type{Base::Real, 1}) return "convert it with 'to_array_1d'";
  if (from.is_scalar() && to.rank() > 0) {
    return "repeat it with 'rep_" + (to.array_rank > 0 ? "array" : to_string(to)) + "'";
  }
  return "";
}

std::string operator_hint(std::string_view op, Type left, Type right) {
  if (op == "%" && left.is_scalar() && right.is_scalar()) return "it takes ints; 'fmod' takes reals";
  if (op == "%/%" && left.is_scalar() && right.is_scalar()) return "it takes ints; '/' takes reals";
  if (op == "^") return "write '.^' to raise entry by entry";
  if (left.array_rank > 0 || right.array_rank > 0)
    return "arrays have no arithmetic; see 'to_vector' and 'to_matrix'";
  if (op == "*" && left == right) return "write '.*' to multiply entry by entry, or use 'dot_product'";
  if (op == "/" && left == right) return "write './' to divide entry by entry";
  return are_transposes(left, right) ? "transpose one of them with '" : "";
}

std::string listing(const std::vector<const Signature*>& signatures) {
  constexpr std::size_t most = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(signatures.size(), most); ++i)
    text.append("\n").append(describe(*signatures[i]));
  return signatures.size() > most ? text + "\nand " + std::to_string(signatures.size() - most) + " more"
                                  : text;
}

std::string overload_hint(const std::vector<Type>& arguments,
                          const std::vector<const Signature*>& candidates) {
  return (wants_ints(arguments, candidates) ? "a real stands where an int is needed; it takes:"
                                            : "it takes:") +
         listing(candidates) + mapping_note(candidates);
}

bool takes_a_function(std::string_view name) {
  return name.starts_with("ode_adjoint") || name.starts_with("dae") || name.starts_with("laplace_") ||
         name == "generate_laplace_options";
}

bool needs_complex_numbers(std::string_view name) {
  constexpr auto names = std::to_array<std::string_view>(
      {"to_complex", "get_real", "get_imag", "arg", "norm", "conj", "proj", "polar", "fft", "fft2", "inv_fft",
       "inv_fft2", "eigenvalues", "eigenvectors", "eigendecompose"});
  return name.starts_with("complex_schur") || std::ranges::count(names, name) > 0;
}

}  // namespace gssm::compiler
