#include "compiler/syntax/vocabulary.hpp"

#include <algorithm>

namespace gssm::compiler::syntax {
namespace {

constexpr auto types = std::to_array<TypeWord>({
    {"int", Element::Int},
    {"real", Element::Real},
    {"vector", Element::Vector, Constraint::None, 1},
    {"row_vector", Element::RowVector, Constraint::None, 1},
    {"matrix", Element::Matrix, Constraint::None, 2},
    {"ordered", Element::Vector, Constraint::Ordered, 1},
    {"positive_ordered", Element::Vector, Constraint::PositiveOrdered, 1},
    {"unit_vector", Element::Vector, Constraint::UnitVector, 1},
    {"cov_matrix", Element::Matrix, Constraint::Spd, 1},
    {"simplex", Element::Vector, Constraint::Simplex, 1},
    {"sum_to_zero_vector", Element::Vector, Constraint::SumToZeroVector, 1},
    {"sum_to_zero_matrix", Element::Matrix, Constraint::SumToZeroMatrix, 2},
    {"row_stochastic_matrix", Element::Matrix, Constraint::RowStochastic, 2},
    {"column_stochastic_matrix", Element::Matrix, Constraint::ColumnStochastic, 2},
    {"corr_matrix", Element::Matrix, Constraint::CorrMatrix, 1},
    {"cholesky_factor_corr", Element::Matrix, Constraint::CholeskyCorr, 1},
    {"cholesky_factor_cov", Element::Matrix, Constraint::CholeskyCov, 2},
    {"spd", Element::Matrix, Constraint::Spd, 1, false},
    {"stiefel", Element::Matrix, Constraint::Stiefel, 2, false},
    {"grassmann", Element::Matrix, Constraint::Grassmann, 2, false},
    {"rotation", Element::Matrix, Constraint::Rotation, 1, false},
});

constexpr auto unsupported_types =
    std::to_array<std::string_view>({"complex", "complex_vector", "complex_row_vector", "complex_matrix"});

constexpr auto type_variables =
    std::to_array<std::string_view>({"Any", "Num", "Vec", "Seq", "Dense", "Ints", "Reals"});

constexpr auto keywords =
    std::to_array<std::string_view>({"if", "else", "for", "in", "while", "break", "continue", "return",
                                     "print", "reject", "fatal_error", "profile"});

constexpr auto other_reserved_words = std::to_array<std::string_view>(
    {"array", "tuple",     "void",       "target", "functions", "data",   "transformed", "parameters",
     "model", "generated", "quantities", "true",   "false",     "repeat", "until",       "then",
     "var",   "struct",    "typedef",    "export", "auto",      "extern", "static"});

constexpr auto infix_operators = std::to_array<InfixOperator>({
    {"||", Precedence::Or, ""},
    {"&&", Precedence::And, ""},
    {"==", Precedence::Equality, "logical_eq"},
    {"!=", Precedence::Equality, "logical_neq"},
    {"<", Precedence::Comparison, "logical_lt"},
    {"<=", Precedence::Comparison, "logical_lte"},
    {">", Precedence::Comparison, "logical_gt"},
    {">=", Precedence::Comparison, "logical_gte"},
    {"+", Precedence::Sum, "add"},
    {"-", Precedence::Sum, "subtract"},
    {"*", Precedence::Product, "multiply"},
    {"/", Precedence::Product, "divide"},
    {"%", Precedence::Product, "modulus"},
    {".*", Precedence::Product, "elt_multiply"},
    {"./", Precedence::Product, "elt_divide"},
    {"%/%", Precedence::LeftDivision, "int_divide"},
    {"\\", Precedence::LeftDivision, "mdivide_left"},
    {"^", Precedence::Power, "pow"},
    {".^", Precedence::Power, "pow"},
});

bool contains(std::span<const std::string_view> words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

}  // namespace

std::span<const TypeWord> type_words() { return types; }

const TypeWord* find_type(std::string_view name) {
  for (const TypeWord& type : types) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

std::string_view name_of(Constraint constraint) {
  if (constraint == Constraint::Spd) return "spd";
  return std::find_if(types.begin(), types.end(),
                      [&](const TypeWord& type) { return type.constraint == constraint; })
      ->name;
}

bool is_unsupported_type(std::string_view name) { return contains(unsupported_types, name); }

bool is_type_variable(std::string_view name) {
  if (!name.empty() && name.back() >= '0' && name.back() <= '9') name.remove_suffix(1);
  return contains(type_variables, name);
}

bool is_keyword(std::string_view name) { return contains(keywords, name); }

bool is_reserved(std::string_view name) {
  const TypeWord* type = find_type(name);
  return (type != nullptr && type->is_reserved) || is_keyword(name) || is_unsupported_type(name) ||
         contains(other_reserved_words, name);
}

const InfixOperator* find_infix(std::string_view text) {
  for (const InfixOperator& infix : infix_operators) {
    if (infix.text == text) return &infix;
  }
  return nullptr;
}

}  // namespace gssm::compiler::syntax
