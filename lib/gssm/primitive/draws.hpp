#pragma once

// The random draws beneath the standard library, which checks their arguments first.
// Generated code includes this header, so it includes nothing itself.

namespace gssm {
class Rng;
}

namespace gssm::primitive {

/// Uniform on the open interval (0, 1).
double std_uniform_rng(Rng& rng);
double std_normal_rng(Rng& rng);
double std_exponential_rng(Rng& rng);
/// Gamma with rate 1.
double std_gamma_rng(Rng& rng, double shape);
/// The logarithm of a gamma draw, which stays finite at shapes where the draw itself underflows.
double log_gamma_rng(Rng& rng, double shape);
/// Binomial.
int successes_rng(Rng& rng, int trials, double probability);
/// Uniform on low, ..., high.
int integer_rng(Rng& rng, int low, int high);
/// Poisson, for a rate below 2^30.
int arrivals_rng(Rng& rng, double rate);
/// One minus the cosine of the angle between a von Mises-Fisher draw in n dimensions and its mean direction.
/// Unlike the cosine, it keeps its precision at any concentration.
double versine_rng(Rng& rng, int n, double kappa);

}  // namespace gssm::primitive
