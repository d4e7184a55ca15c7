#include "gssm/primitive/draws.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>
#include <cstdint>

#include "gssm/primitive/scalar.hpp"
#include "gssm/rng.hpp"

namespace gssm::primitive {

double std_uniform_rng(Rng& rng) { return rng.uniform(); }
double std_normal_rng(Rng& rng) { return rng.normal(); }
double std_exponential_rng(Rng& rng) { return rng.exponential(); }

double std_gamma_rng(Rng& rng, double shape) {
  if (!(shape > 0) || std::isinf(shape)) return not_a_number();
  // Boost's rejection test loses its digits at huge shapes, where Wilson and Hilferty's cube is as good as
  // exact.
  if (shape > 1e9) return shape * std::pow(1 - 1 / (9 * shape) + rng.normal() / (3 * std::sqrt(shape)), 3);
  return boost::random::gamma_distribution<double>(shape)(rng);
}

double log_gamma_rng(Rng& rng, double shape) {
  if (shape >= 1) return std::log(std_gamma_rng(rng, shape));
  // Gamma(a) is Gamma(a + 1) times U^(1/a).
  const double log_boosted = std::log(std_gamma_rng(rng, shape + 1));
  return log_boosted - rng.exponential() / shape;
}

int successes_rng(Rng& rng, int trials, double probability) {
  if (trials <= 0 || !(probability > 0)) return 0;
  if (probability >= 1) return trials;
  return static_cast<int>(boost::random::binomial_distribution<std::int64_t>(trials, probability)(rng));
}

int integer_rng(Rng& rng, int low, int high) {
  if (high <= low) return low;
  return static_cast<int>(low + static_cast<std::int64_t>(rng.below(std::int64_t{high} - low + 1)));
}

int arrivals_rng(Rng& rng, double rate) {
  if (!(rate > 0)) return 0;
  return static_cast<int>(boost::random::poisson_distribution<std::int64_t>(rate)(rng));
}

// Wood's rejection sampler (1994), with every cosine w replaced by 1 - w.
double versine_rng(Rng& rng, int n, double kappa) {
  if (n == 1) return rng.uniform() * (1 + std::exp(2 * kappa)) < 1 ? 2 : 0;
  const double half_dimension = 0.5 * (n - 1);
  const double b = 0.5 * half_dimension / (0.5 * kappa + 0.5 * std::hypot(kappa, half_dimension));
  const double peak = 2 * b / (1 + b);
  constexpr int max_proposals = 1000;  // More than half are accepted.
  for (int proposal = 0; proposal < max_proposals; ++proposal) {
    const double near = b * std_gamma_rng(rng, half_dimension);
    const double versine = 2 * near / (near + std_gamma_rng(rng, half_dimension));
    const double envelope = (peak + versine * (1 - peak)) / (peak * (2 - peak));
    if (kappa * (peak - versine) + (n - 1) * std::log(envelope) >= -rng.exponential()) return versine;
  }
  return not_a_number();
}

}  // namespace gssm::primitive
