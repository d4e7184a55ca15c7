// The built-in functions whose first argument is a function. The library's part is in higher_order.gssm.

#include <algorithm>
#include <array>

#include "compiler/check/checker.hpp"
#include "compiler/check/errors.hpp"

namespace gssm::compiler {
namespace {

using typed::Base;
using typed::ExprPtr;
using typed::real_type;
using typed::Type;

constexpr Type vector_type{Base::Vector};
constexpr Type reals_type{Base::Real, 1};

struct OdeSolver {
  std::string_view name;
  int method;        ///< A `primitive::OdeMethod`.
  double tolerance;  ///< Stan's default, both relative and absolute.
};

constexpr auto ode_solvers = std::to_array<OdeSolver>({{"ode_rk45", 0, 1e-6},
                                                       {"ode", 0, 1e-6},
                                                       {"ode_ckrk", 1, 1e-6},
                                                       {"ode_adams", 0, 1e-10},
                                                       {"ode_bdf", 2, 1e-10}});
constexpr double default_max_steps = 1e6;
/// The square root of the machine's precision.
constexpr double default_quadrature_tolerance = 0x1p-26;

constexpr auto algebraic_solvers =
    std::to_array<std::string_view>({"solve_newton", "solve_newton_tol", "solve_powell", "solve_powell_tol",
                                     "algebra_solver", "algebra_solver_newton"});
/// Stan's defaults for Powell's method: the relative tolerance, the function tolerance and the steps.
constexpr std::array default_root_controls{1e-10, 1e-6, 1e3};

const OdeSolver* find_solver(std::string_view name) {
  if (name == "ode" || name == "ode_tol") return nullptr;
  if (name.starts_with("integrate_")) {
    name.remove_prefix(name.find('_') + 1);
  } else if (name.ends_with("_tol")) {
    name = name.substr(0, name.rfind('_'));
  }
  for (const OdeSolver& solver : ode_solvers) {
    if (solver.name == name) return &solver;
  }
  return nullptr;
}

ExprPtr real_literal(double value, Span span) {
  return make_expression(real_type, span, typed::RealLiteral{value});
}

/// The arguments of `_ode`: `values` start with the initial state, the initial time and the times.
std::vector<ExprPtr> ode_arguments(const OdeSolver& solver, const ExprPtr& closure,
                                   const std::vector<ExprPtr>& values, std::vector<ExprPtr> controls,
                                   Span span) {
  if (controls.empty())
    controls = {real_literal(solver.tolerance, span), real_literal(solver.tolerance, span),
                real_literal(default_max_steps, span)};
  return {closure,     values[0],   values[1],  values[2], int_literal(solver.method, span),
          controls[0], controls[1], controls[2]};
}

}  // namespace

ExprPtr Checker::check_higher_order(const syntax::Call& text, Span span) {
  const std::string_view name = text.function.text;
  ExprPtr (Checker::*rule)(const syntax::Call&, Arguments, Span) = nullptr;
  if (name == "reduce_sum" || name == "reduce_sum_static") rule = &Checker::check_reduce_sum;
  if (name == "map_rect") rule = &Checker::check_map_rect;
  if (name == "integrate_1d") rule = &Checker::check_integral;
  if (std::ranges::count(algebraic_solvers, name) > 0) rule = &Checker::check_root;
  if (find_solver(name) != nullptr)
    rule = name.starts_with("ode") ? &Checker::check_ode : &Checker::check_older_ode;
  if (rule == nullptr || user_signatures_.contains(name)) return nullptr;
  if (text.arguments.empty()) throw errors::higher_order_usage(text.function, "a function first");
  return (this->*rule)(text, check_values({text.arguments.begin() + 1, text.arguments.end()}), span);
}

syntax::Name Checker::passed_function(const syntax::Call& text) const {
  const syntax::Expr& first = *text.arguments.front();
  const auto* reference = std::get_if<syntax::Reference>(&first.node);
  if (reference == nullptr) throw errors::not_a_plain_function(first.span);
  const syntax::Name& name = reference->name;
  const Suffix suffix = suffix_of(name.text);
  const bool is_plain = suffix != Suffix::Rng && suffix != Suffix::Lp && suffix != Suffix::Jacobian;
  if (!is_plain || !user_signatures_.contains(normalised_name(name.text)))
    throw errors::not_a_plain_function(first.span);
  check_call_placement({name});
  return name;
}

ExprPtr Checker::close(const syntax::Call& text, const std::vector<Type>& leading, Arguments rest,
                       Type result) {
  const syntax::Name name = passed_function(text);
  // A call with stand-ins for the leading arguments finds the overload.
  Arguments arguments;
  for (const Type type : leading) arguments.push_back(make_expression(type, name.span, typed::Sequence{}));
  arguments.insert(arguments.end(), rest.begin(), rest.end());
  const ExprPtr trial = call(name, candidates_for(normalised_name(name.text)), arguments, name.span, false);
  const auto& found = std::get<typed::Call>(trial->node);
  if (found.function->is_library) throw errors::not_a_plain_function(name.span);
  if (trial->type != result) throw errors::callback_result(name, trial->type, result);
  return make_expression({Base::Closure}, name.span, typed::Closure{found.function, std::move(rest)});
}

ExprPtr Checker::call_solver(const syntax::Call& text, std::string_view usage, std::string_view row,
                             Arguments arguments, Span span) {
  if (best_matches(library_candidates(row), types_of(arguments)).empty())
    throw errors::higher_order_usage(text.function, usage);
  return call_library(row, std::move(arguments), span);
}

// The whole array is one slice. Chains run in parallel, and the optimiser divides the terms as it needs.
ExprPtr Checker::check_reduce_sum(const syntax::Call& text, Arguments values, Span span) {
  if (values.size() < 2 || values[0]->type.array_rank == 0 || values[1]->type != typed::int_type) {
    throw errors::higher_order_usage(text.function, "(f, array x, int grainsize, ...)");
  }
  const syntax::Name name = passed_function(text);
  values[1] = call_library("size", {values[0]}, span);
  values.insert(values.begin() + 1, int_literal(1, span));
  ExprPtr sum = call(name, candidates_for(normalised_name(name.text)), std::move(values), span,
                     suffix_of(name.text) == Suffix::UnnormalisedDensity);
  if (sum->type != real_type) throw errors::callback_result(name, sum->type, real_type);
  return sum;
}

ExprPtr Checker::check_map_rect(const syntax::Call& text, Arguments values, Span span) {
  values.insert(values.begin(),
                close(text, {vector_type, vector_type, reals_type, {Base::Int, 1}}, {}, vector_type));
  return call_solver(text, "(f, vector phi, array[] vector theta, array[,] real x_r, array[,] int x_i)",
                     "_map_rect", std::move(values), span);
}

ExprPtr Checker::check_integral(const syntax::Call& text, Arguments values, Span span) {
  constexpr std::string_view usage = "(f, real a, real b, theta, x_r, x_i), and perhaps a tolerance";
  if (values.size() == 5) values.push_back(real_literal(default_quadrature_tolerance, span));
  if (values.size() != 6) throw errors::higher_order_usage(text.function, usage);
  const ExprPtr closure = close(text, {real_type, real_type}, {values[2], values[3], values[4]}, real_type);
  return call_solver(text, usage, "_integrate_1d", {closure, values[0], values[1], values[5]}, span);
}

ExprPtr Checker::check_root(const syntax::Call& text, Arguments values, Span span) {
  const std::string_view name = text.function.text;
  const bool is_older = name.starts_with("algebra");
  const bool has_controls = is_older ? values.size() == 7 : name.ends_with("_tol");
  std::string_view usage = has_controls ? "(f, vector guess, real rel_tol, real f_tol, int max_steps, ...)"
                                        : "(f, vector guess, ...)";
  if (is_older) usage = "(f, vector guess, theta, x_r, x_i), and perhaps rel_tol, f_tol and max_steps";
  const int own = has_controls ? 4 : 1;
  if (is_older ? std::ssize(values) != own + 3 : std::ssize(values) < own)
    throw errors::higher_order_usage(text.function, usage);
  if (is_older) std::rotate(values.begin() + 1, values.begin() + 4, values.end());

  Arguments arguments{close(text, {vector_type}, {values.begin() + own, values.end()}, vector_type),
                      values[0]};
  for (const double control : default_root_controls) arguments.push_back(real_literal(control, span));
  // Newton's first control is a least step for a line search, which Powell's method does not make.
  for (int i = name.find("newton") == std::string_view::npos ? 1 : 2; i < own; ++i)
    arguments[i + 1] = values[i];
  return call_solver(text, usage, "_find_root", std::move(arguments), span);
}

ExprPtr Checker::check_ode(const syntax::Call& text, Arguments values, Span span) {
  const bool has_controls = text.function.text.ends_with("_tol");
  const std::string_view usage =
      has_controls
          ? "(f, vector y0, real t0, array[] real times, real rel_tol, real abs_tol, int max_steps, ...)"
          : "(f, vector y0, real t0, array[] real times, ...)";
  const int own = has_controls ? 6 : 3;
  if (std::ssize(values) < own) throw errors::higher_order_usage(text.function, usage);
  const ExprPtr closure =
      close(text, {real_type, vector_type}, {values.begin() + own, values.end()}, vector_type);
  const Arguments controls(values.begin() + 3, values.begin() + own);
  return call_solver(text, usage, "_ode",
                     ode_arguments(*find_solver(text.function.text), closure, values, controls, span), span);
}

ExprPtr Checker::check_older_ode(const syntax::Call& text, Arguments values, Span span) {
  constexpr std::string_view usage =
      "(f, array[] real y0, real t0, array[] real times, theta, x_r, x_i), and perhaps rel_tol, abs_tol and "
      "max_steps";
  if (values.size() != 6 && values.size() != 9) throw errors::higher_order_usage(text.function, usage);
  const ExprPtr closure = close(text, {real_type, reals_type}, {values[3], values[4], values[5]}, reals_type);
  const Arguments controls(values.begin() + 6, values.end());
  return call_solver(text, usage, "_integrate_ode",
                     ode_arguments(*find_solver(text.function.text), closure, values, controls, span), span);
}

}  // namespace gssm::compiler
