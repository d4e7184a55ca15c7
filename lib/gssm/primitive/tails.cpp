#include "gssm/primitive/tails.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <utility>

#include "gssm/primitive/exponential.hpp"
#include "gssm/primitive/quiet_policy.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/special.hpp"

namespace gssm::primitive {
namespace {

using std::numbers::ln2;
using std::numbers::pi;

/// Boost has no logarithmic forms. Below this log density, continued fractions take over, and converge
/// quickly.
constexpr double far_tail = -500;

/// A falling integrand is followed until its logarithm has dropped by this much. Gauss's rule is then exact
/// to rounding.
constexpr double negligible_drop = 40;
using Gauss = boost::math::quadrature::gauss<double, 30, Quiet>;

bool is_shape(double x) { return x > 0 && std::isfinite(x); }

double log_complement(double log_p) {
  return log_p > -ln2 ? std::log(-std::expm1(log_p)) : std::log1p(-std::exp(log_p));
}

/// The logarithm of b(0) + a(1) / (b(1) + a(2) / ...), by Lentz's method. `term(m)` gives a(m) and b(m).
template <class Term>
double log_continued_fraction(double first, Term term) {
  constexpr int max_terms = 10000;
  double value = first;
  double numerators = first;
  double denominators = 0;
  for (int m = 1; m < max_terms; ++m) {
    const auto [a, b] = term(m);
    numerators = b + a / numerators;
    denominators = 1 / (b + a * denominators);
    value *= numerators * denominators;
    if (!(std::abs(numerators * denominators - 1) > 1e-15)) return std::log(value);
  }
  return not_a_number();
}

/// log(x^a exp(-x) / Gamma(a)), with the large terms cancelled on paper.
double log_gamma_kernel(double a, double x) {
  if (a < detail::stirling_threshold || x < 0.5 * a) return a * std::log(x) - x - lgamma(a);
  return a * boost::math::log1pmx((x - a) / a, Quiet()) + 0.5 * (std::log(a) - detail::log_two_pi) -
         detail::stirling_remainder(a);
}

/// The fraction of DiDonato and Morris (1992), in which x^a y^b / B(a, b) is divided by the result. It takes
/// b x apart from x, so that the gamma law is the case x = 0, y = 1.
double log_lower_fraction(double a, double x, double y, double bx) {
  const double gap = a * y - bx + 1;
  return log_continued_fraction(a / (a + 1) * gap, [&](double m) {
    const double share = (bx - m * x) / (a + 2 * m - 1);
    return std::pair{(a + m - 1) / (a + 2 * m - 1) * ((a + m - 1) * x + bx) * m * share,
                     m + m * share + (a + m) / (a + 2 * m + 1) * (gap + m * (1 + y))};
  });
}

/// Legendre's fraction for the upper tail of the gamma law.
double log_upper_fraction(double a, double x) {
  return log_continued_fraction(x - a + 1, [&](double m) {
    return std::pair{m * (a - m), x - a + 1 + 2 * m};
  });
}

/// For a d <= b c. Raising b or c by one lowers the probability by a closed form, and raising them in turn
/// drives it to zero geometrically, so it is the sum of those positive steps.
double log_unlikely_excess(double a, double b, double c, double d) {
  constexpr int max_steps = 10'000'000;  // The need grows as the root of the shapes.
  const double log_scale = lbeta(a + c, b + d) - lbeta(a, b) - lbeta(c, d);
  double overlap = 1;
  double sum = 0;
  for (int step = 0; step < max_steps; ++step) {
    sum += overlap / b;
    overlap *= (b + d) / (a + b + c + d) * ((a + b) / b);
    ++b;
    sum += overlap / c;
    overlap *= (a + c) / (a + b + c + d) * ((c + d) / c);
    ++c;
    if (overlap < 1e-18 * sum * std::min(b, c)) return std::min(log_scale + std::log(sum), 0.0);
  }
  return not_a_number();
}

/// The skew normal's mass below -h, for h >= 0. The textbook form, with Owen's T, cancels to nothing there.
double log_skew_normal_left(double h, double alpha) {
  const double slant = std::abs(alpha);
  const double stretch = std::hypot(1.0, slant);
  const double start = stretch * h;
  if (std::isinf(start * start)) return alpha < 0 ? ln2 + log_phi(-h) : negative_infinity();
  const double reach = 2 * negligible_drop / (start + std::sqrt(start * start + 2 * negligible_drop));
  const double integral = Gauss::integrate(
      [&](double u) { return std::exp(-u * (start + 0.5 * u)) * mills_ratio(slant / stretch * (start + u)); },
      0.0, reach);
  const double light =
      std::log(2 * integral) - std::log(stretch) - 0.5 * (start * start + detail::log_two_pi);
  if (alpha >= 0) return light;
  // The tails for alpha and -alpha add up to twice the normal's.
  const double both = ln2 + log_phi(-h);
  return both + log_complement(std::min(light - both, -ln2));
}

double log_skew_normal_below(double z, double alpha) {
  const double left = log_skew_normal_left(std::abs(z), alpha);
  return z <= 0 ? left : log_sum_exp(left, std::log(std::erf(z / std::numbers::sqrt2)));
}

/// The logarithm of the integral of exp(kappa (cos t - 1)) from `start`, within 0 and pi, where it falls.
double log_falling_arc(double start, double length, double kappa) {
  const double height = std::pow(std::sin(0.5 * start), 2);
  const double last_height = height + 0.5 * negligible_drop / kappa;
  if (last_height < 1) length = std::min(length, 2 * std::asin(std::sqrt(last_height)) - start);
  const double integral = Gauss::integrate(
      [&](double u) { return std::exp(-2 * kappa * std::sin(start + 0.5 * u) * std::sin(0.5 * u)); }, 0.0,
      length);
  return std::log(integral) - 2 * kappa * height;
}

}  // namespace

double log_gamma_tail(double shape, double x, int above) noexcept {
  if (!is_shape(shape) || !(x >= 0)) return not_a_number();
  const bool wants_upper = above != 0;
  if (x == 0 || std::isinf(x)) return wants_upper == (x == 0) ? 0 : negative_infinity();
  if (const double kernel = log_gamma_kernel(shape, x); kernel < far_tail) {
    const bool is_upper = x > shape;
    const double tail =
        kernel - (is_upper ? log_upper_fraction(shape, x) : log_lower_fraction(shape, 0, 1, x));
    return is_upper == wants_upper ? tail : log_complement(tail);
  }
  const auto tail = [&](bool is_upper) {
    return is_upper ? boost::math::gamma_q(shape, x, Quiet()) : boost::math::gamma_p(shape, x, Quiet());
  };
  const double p = tail(wants_upper);
  return p < 0.9 ? std::log(p) : std::log1p(-tail(!wants_upper));
}

double log_beta_tail(double a, double b, double log_odds) noexcept {
  if (!is_shape(a) || !is_shape(b) || std::isnan(log_odds)) return not_a_number();
  if (std::isinf(log_odds)) return std::min(log_odds, 0.0);
  const double x = inv_logit(log_odds);
  const double y = inv_logit(-log_odds);
  const double kernel = -a * log1p_exp(-log_odds) - b * log1p_exp(log_odds) - lbeta(a, b);
  if (kernel < far_tail || std::abs(log_odds) > -far_tail) {
    return b * x < a * y ? kernel - log_lower_fraction(a, x, y, b * x)
                         : log_complement(kernel - log_lower_fraction(b, y, x, a * y));
  }
  // Boost takes one of x and y, and the smaller has the digits of both.
  const auto below = [](double first, double second, double point, double rest) {
    return point < rest ? boost::math::ibeta(first, second, point, Quiet())
                        : boost::math::ibetac(second, first, rest, Quiet());
  };
  const double p = below(a, b, x, y);
  return p < 0.9 ? std::log(p) : std::log1p(-below(b, a, y, x));
}

double beta_quantile(double a, double b, double p) noexcept {
  if (!is_shape(a) || !is_shape(b) || !(p >= 0 && p <= 1)) return not_a_number();
  return boost::math::ibeta_inv(a, b, p, Quiet());
}

double log_beta_exceeds(double a, double b, double c, double d) noexcept {
  if (!is_shape(a) || !is_shape(b) || !is_shape(c) || !is_shape(d)) return not_a_number();
  return a / b <= c / d ? log_unlikely_excess(a, b, c, d) : log_complement(log_unlikely_excess(c, d, a, b));
}

double log_skew_normal_tail(double z, double alpha) noexcept {
  if (std::isnan(z) || !std::isfinite(alpha)) return not_a_number();
  const double below = log_skew_normal_below(z, alpha);
  return below < -ln2 ? below : log_complement(log_skew_normal_below(-z, -alpha));
}

double log_von_mises_arc(double start, double length, double kappa) noexcept {
  if (!std::isfinite(start) || !(length >= 0) || !(kappa >= 0)) return not_a_number();
  // The arc is cut at the mode and the antimode, into at most three pieces on which the density is monotonic.
  double position = std::remainder(start, 2 * pi);
  double total = negative_infinity();
  for (int piece = 0; piece < 4 && length > 0; ++piece) {
    if (position >= pi) position = -pi;
    const double end = position < 0 ? 0 : pi;
    const double step = std::min(length, end - position);
    total = log_sum_exp(total, log_falling_arc(position < 0 ? -(position + step) : position, step, kappa));
    position = end;
    length -= step;
  }
  return std::min(total - log_sphere_integral(2, kappa), 0.0);
}

}  // namespace gssm::primitive
