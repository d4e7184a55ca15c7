// A singular matrix must give NaN in every build, where uBLAS's checks would throw.
#define BOOST_UBLAS_NDEBUG

#include <algorithm>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/solvers.hpp"

namespace gssm::primitive {
namespace {

namespace odeint = boost::numeric::odeint;
using State = std::vector<double>;
using StiffState = boost::numeric::ublas::vector<double>;
using Jacobian = boost::numeric::ublas::matrix<double>;

struct Problem {
  Callback f;
  int size;
  double start;
  ConstView times;
  double max_steps;
  bool has_given_up = false;

  void slope(double t, const double* y, double* result) {
    f.exchange[0] = t;
    std::copy_n(y, size, f.exchange + 1);
    has_given_up = has_given_up || !f.run(f.closure);
    if (!has_given_up) std::copy_n(f.exchange + 1 + size, size, result);
  }
};

/// `try_step(y, t, dt)` is Odeint's: it advances if the step is accurate, and proposes the next length either
/// way. `restart` has it forget the steps so far.
template <class Y, class TryStep, class Restart>
bool march(Problem& problem, Y y, TryStep try_step, Restart restart, View out) {
  double t = problem.start;
  double proposed = 0.1;
  Y before = y;
  for (int j = 0; j < problem.times.rows; ++j) {
    const double end = problem.times(j, 0);
    for (double steps = 0; t < end; ++steps) {
      const double from = t;
      const double tried = std::min(proposed, end - t);
      if (steps >= problem.max_steps || !(t + tried > t)) return false;
      double dt = tried;
      before = y;
      const bool is_taken = try_step(y, t, dt) == odeint::success;
      if (problem.has_given_up) return false;
      if (!std::isfinite(dt) || !std::all_of(y.begin(), y.end(), [](double x) { return std::isfinite(x); })) {
        // The step left the function's domain, which Odeint's estimate of the error does not notice.
        y = before;
        t = from;
        proposed = tried / 4;
        restart();
      } else if (is_taken && tried == end - from) {
        t = end;
        proposed = std::max(proposed, dt);
      } else {
        proposed = dt;
      }
    }
    std::copy_n(y.begin(), problem.size, &out(0, j));
  }
  return true;
}

template <class Stepper>
bool solve_explicitly(Problem& problem, ConstView initial, double relative, double absolute, View out) {
  const auto fresh = [=] { return odeint::make_controlled<Stepper>(absolute, relative); };
  auto stepper = fresh();
  const auto system = [&](const State& y, State& result, double t) {
    problem.slope(t, y.data(), result.data());
  };
  const auto try_step = [&](State& y, double& t, double& dt) { return stepper.try_step(system, y, t, dt); };
  return march(
      problem, State(initial.data, initial.data + problem.size), try_step, [&] { stepper = fresh(); }, out);
}

/// Time is the state's last entry, so that the Jacobian's differences cover it too.
bool solve_stiff(Problem& problem, ConstView initial, double relative, double absolute, View out) {
  const int n = problem.size;
  const auto system = [&](const StiffState& y, StiffState& result, double /*t*/) {
    problem.slope(y[n], &y[0], &result[0]);
    result[n] = 1;
  };
  StiffState here(n + 1);
  StiffState there(n + 1);
  StiffState moved(n + 1);
  const auto jacobian = [&](const StiffState& y, Jacobian& result, double t, StiffState& by_time) {
    system(y, here, t);
    moved = y;
    for (int j = 0; j <= n; ++j) {
      constexpr double root_epsilon = 1.5e-8;
      moved[j] += root_epsilon * std::max(std::abs(y[j]), 1e3 * absolute);
      system(moved, there, t);
      for (int i = 0; i <= n; ++i) result(i, j) = (there[i] - here[i]) / (moved[j] - y[j]);
      moved[j] = y[j];
    }
    by_time.clear();
  };
  odeint::rosenbrock4_controller<odeint::rosenbrock4<double>> stepper(absolute, relative);
  const auto try_step = [&](StiffState& y, double& t, double& dt) {
    return stepper.try_step(std::make_pair(system, jacobian), y, t, dt);
  };
  StiffState y(n + 1, problem.start);
  std::copy_n(initial.data, n, y.begin());
  return march(
      problem, y, try_step, [] {}, out);
}

}  // namespace

bool solve_ode_into(View out, Callback f, ConstView initial, double start, ConstView times, int method,
                    double relative_tolerance, double absolute_tolerance, double max_steps) {
  Problem problem{f, initial.rows, start, times, max_steps};
  auto* solve = solve_explicitly<odeint::runge_kutta_dopri5<State>>;
  if (method == static_cast<int>(OdeMethod::CashKarp))
    solve = solve_explicitly<odeint::runge_kutta_cash_karp54<State>>;
  if (method == static_cast<int>(OdeMethod::Rosenbrock)) solve = solve_stiff;
  if (!solve(problem, initial, relative_tolerance, absolute_tolerance, out)) {
    std::fill_n(out.data, static_cast<long>(out.rows) * out.cols, std::numeric_limits<double>::quiet_NaN());
  }
  return !problem.has_given_up;
}

}  // namespace gssm::primitive
