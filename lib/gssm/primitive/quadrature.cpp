#include <boost/math/quadrature/exp_sinh.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/solvers.hpp"

namespace gssm::primitive {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::domain_error<policies::ignore_error>,
                                policies::evaluation_error<policies::ignore_error>>;

/// Adds up the integrals over parts of the line.
class Quadrature {
 public:
  Quadrature(Callback f, double tolerance) : f_(f), tolerance_(tolerance) {}

  void add_between(double low, double high) {
    thread_local boost::math::quadrature::tanh_sinh<double, Policy> rule;
    const double half = high / 2 - low / 2;
    add(rule, [&](double z, double gap) {
      const double x = (z < 0 ? low : high) - half * gap;
      const double value = at(x, half * gap);
      // A node may round onto a pole at a limit.
      return !std::isfinite(value) && (x == low || x == high) ? 0 : half * value;
    });
  }

  /// Over the half line from `limit` in the direction of `sign`.
  void add_beyond(double limit, double sign) {
    thread_local boost::math::quadrature::exp_sinh<double, Policy> rule;
    add(rule, [&](double distance) {
      const double x = limit + sign * distance;
      const double value = at(x, not_a_number());
      return !std::isfinite(value) && x == limit ? 0 : value;
    });
  }

  [[nodiscard]] bool has_given_up() const { return has_given_up_; }
  [[nodiscard]] double result() const {
    return std::isfinite(sum_) && error_ <= tolerance_ * magnitude_ ? sum_ : not_a_number();
  }

 private:
  double at(double x, double gap) {
    f_.exchange[0] = x;
    f_.exchange[1] = gap;
    has_given_up_ = has_given_up_ || !f_.run(f_.closure);
    return has_given_up_ ? 0 : f_.exchange[2];
  }

  template <class Rule, class Integrand>
  void add(Rule& rule, const Integrand& integrand) {
    double error = not_a_number();
    double magnitude = not_a_number();
    sum_ += rule.integrate(integrand, tolerance_, &error, &magnitude);
    error_ += error;
    magnitude_ += magnitude;
  }

  Callback f_;
  double tolerance_;
  double sum_ = 0;
  double error_ = 0;
  double magnitude_ = 0;
  bool has_given_up_ = false;
};

}  // namespace

bool integrate_into(View out, Callback f, double low, double high, double tolerance) {
  Quadrature quadrature(f, tolerance);
  if (std::isinf(low)) quadrature.add_beyond(std::isinf(high) ? 0 : high, -1);
  if (std::isinf(high)) quadrature.add_beyond(std::isinf(low) ? 0 : low, 1);
  if (std::isfinite(low) && std::isfinite(high)) {
    // Integrands often have a kink or a pole at zero, and the rule copes with those only at its limits.
    const bool spans_zero = low < 0 && 0 < high;
    quadrature.add_between(low, spans_zero ? 0 : high);
    if (spans_zero) quadrature.add_between(0, high);
  }
  out(0, 0) = quadrature.result();
  return !quadrature.has_given_up();
}

}  // namespace gssm::primitive
