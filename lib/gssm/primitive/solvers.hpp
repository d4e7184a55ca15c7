#pragma once

// The routines that call back into a model. This header follows routines.hpp in the one that generated code
// includes, and so includes nothing.
//
// A routine returns false if its callback gave up, and lets that callback's exceptions pass. If the method
// fails, the result is NaN throughout. A callback may itself call these routines.

namespace gssm::primitive {

/// A function of one number and n more, with n results.
struct Callback {
  double* exchange;            ///< The 1 + n arguments, then the results.
  bool (*run)(void* closure);  ///< Returns false to give up.
  void* closure;
};

enum class OdeMethod { DormandPrince, CashKarp, Rosenbrock };

/// Column j of `out` is y(times[j]), where y' = f(t, y) and y(start) = initial. The times do not decrease,
/// and at most `max_steps` steps lead from one to the next. `method` is an `OdeMethod`.
bool solve_ode_into(View out, Callback f, ConstView initial, double start, ConstView times, int method,
                    double relative_tolerance, double absolute_tolerance, double max_steps);

/// The integral of f(x, gap) over low < x < high, by double exponential quadrature, with an error of at most
/// `tolerance` times the integral of |f|. `gap` is the nearer limit less x, or NaN if a limit is infinite.
bool integrate_into(View out, Callback f, double low, double high, double tolerance);

/// A y near `guess` at which f(0, y) has a norm of at most `function_tolerance`, by Powell's hybrid method.
/// Each of the `max_steps` steps may evaluate a Jacobian by differences.
bool find_root_into(View out, Callback f, ConstView guess, double relative_tolerance,
                    double function_tolerance, double max_steps);

}  // namespace gssm::primitive
