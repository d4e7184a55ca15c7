#include <algorithm>
#include <limits>
#include <unsupported/Eigen/NonLinearOptimization>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/solvers.hpp"

namespace gssm::primitive {
namespace {

/// In the form that Eigen's solver calls. A negative result stops it.
struct Equations {
  Callback f;
  bool& has_given_up;

  int operator()(const Eigen::VectorXd& y, Eigen::VectorXd& values) const {
    std::copy_n(y.data(), y.size(), f.exchange + 1);
    has_given_up = has_given_up || !f.run(f.closure);
    if (has_given_up) return -1;
    std::copy_n(f.exchange + 1 + y.size(), y.size(), values.data());
    // A step out of the function's domain must count as a bad one, which a NaN would not.
    constexpr double huge = 1e100;
    if (!values.allFinite()) values.setConstant(huge);
    return 0;
  }
};

}  // namespace

bool find_root_into(View out, Callback f, ConstView guess, double relative_tolerance,
                    double function_tolerance, double max_steps) {
  bool has_given_up = false;
  Equations equations{f, has_given_up};
  Eigen::HybridNonLinearSolver<Equations> solver(equations);
  solver.parameters.xtol = relative_tolerance;
  solver.parameters.maxfev = static_cast<Eigen::Index>(std::min(max_steps, 1e9)) * (guess.rows + 1);
  Eigen::VectorXd y = Eigen::Map<const Eigen::VectorXd>(guess.data, guess.rows);
  solver.solveNumericalDiff(y);

  Eigen::VectorXd values(guess.rows);
  if (equations(y, values) != 0 || !(values.stableNorm() <= function_tolerance))
    y.setConstant(std::numeric_limits<double>::quiet_NaN());
  std::copy_n(y.data(), y.size(), out.data);
  return !has_given_up;
}

}  // namespace gssm::primitive
