"""Prints densities.txt."""

import numpy as np
from mpmath import mp
from numpy import inf, linalg, log
from scipy import special, stats

from reference import arrays, row, rows, section, start

mp.dps = 100
u, v, r, p, xs, us, rs, L, S, C, G, X, R, pole = arrays("u v r p xs us rs L S C G X R pole")
start("densities.py", "type ; expression ; value")

# For each distribution: its arguments, the same law in SciPy, and the points to test.
CONTINUOUS = [
    ("normal", "1, 2.5", stats.norm(1, 2.5), (-0.3, 1e9)),
    ("student_t", "3.5, 1, 2.5", stats.t(3.5, 1, 2.5), (-0.3, 1e30)),
    ("student_t", "1e15, 1, 2.5", stats.norm(1, 2.5), (-0.3,)),
    ("cauchy", "1, 2.5", stats.cauchy(1, 2.5), (-0.3, 1e100)),
    ("double_exponential", "1, 2.5", stats.laplace(1, 2.5), (-0.3, 500)),
    ("logistic", "1, 2.5", stats.logistic(1, 2.5), (-0.3, -5000, 5000)),
    ("gumbel", "1, 2.5", stats.gumbel_r(1, 2.5), (-0.3, -50, 5000)),
    ("lognormal", "1, 2.5", stats.lognorm(2.5, scale=np.e), (0, 1e-300, 0.7)),
    ("exponential", "2.5", stats.expon(scale=0.4), (0, 0.7)),
    ("gamma", "3.5, 2.5", stats.gamma(3.5, scale=0.4), (1e-300, 0.7)),
    ("inv_gamma", "3.5, 2.5", stats.invgamma(3.5, scale=2.5), (-1, 0, 0.7, 1e300)),
    ("chi_square", "3.5", stats.chi2(3.5), (0, 0.7)),
    ("chi_square", "2", stats.chi2(2), (0,)),
    ("weibull", "3.5, 2.5", stats.weibull_min(3.5, scale=2.5), (-1, 0, 0.7, 100)),
    ("weibull", "1, 2.5", stats.expon(scale=2.5), (0,)),
    ("pareto", "0.5, 3.5", stats.pareto(3.5, scale=0.5), (0.4, 0.5, 0.7)),
    ("beta", "0.2, 3.5", stats.beta(0.2, 3.5), (1e-300, 0.7, 1)),
    ("beta", "1, 1", stats.uniform(), (0, 1)),
    ("uniform", "-1, 2.5", stats.uniform(-1, 3.5), (-1.1, -1, 2.5, 2.6)),
    ("von_mises", "1, 2.5", stats.vonmises(2.5, 1), (-0.3, 20)),
    ("von_mises", "1, 0", stats.uniform(0, 2 * np.pi), (0.3,)),
]
DISCRETE = [
    ("bernoulli", "0.3", stats.bernoulli(0.3), (0, 1)),
    ("bernoulli", "1", stats.bernoulli(1), (0, 1)),
    ("bernoulli_logit", "0.3", stats.bernoulli(special.expit(0.3)), (0, 1)),
    ("binomial", "10, 0.3", stats.binom(10, 0.3), (0, 4, 10)),
    ("binomial", "10, 0", stats.binom(10, 0), (0, 4)),
    ("binomial", "10, 1", stats.binom(10, 1), (4, 10)),
    ("binomial_logit", "10, 0.3", stats.binom(10, special.expit(0.3)), (0, 4)),
    ("binomial_logit", "10, -0.3", stats.binom(10, special.expit(-0.3)), (4, 10)),
    ("poisson", "2.5", stats.poisson(2.5), (0, 4, 100000)),
    ("poisson", "0", stats.poisson(0), (0, 4)),
    ("poisson_log", "2.5", stats.poisson(np.exp(2.5)), (0, 4)),
    ("poisson_log", "negative_infinity()", stats.poisson(0), (0, 4)),
    ("neg_binomial", "3.5, 1.5", stats.nbinom(3.5, 0.6), (0, 4)),
    ("neg_binomial_2", "1.5, 3.5", stats.nbinom(3.5, 0.7), (0, 4, 1000)),
    ("neg_binomial_2", "1.5, 1e15", stats.poisson(1.5), (4,)),
    ("neg_binomial_2_log", "log(6), 2", stats.nbinom(2, 0.25), (0, 4)),
]

section("univariate")
with np.errstate(all="ignore"):
    for name, arguments, law, points in CONTINUOUS:
        rows("real", *((f"{name}_lpdf({y} | {arguments})", law.logpdf(y)) for y in points))
    for name, arguments, law, points in DISCRETE:
        rows("real", *((f"{name}_lpmf({y} | {arguments})", law.logpmf(y)) for y in points))
rows("real", ("std_normal_lpdf(u)", stats.norm.logpdf(u).sum()), ("normal_lpdf(xs | r, v)", stats.norm.logpdf(xs, r, v).sum()),
     ("normal_lpdf(u[1:0] | 0, 1)", 0), ("bernoulli_logit_lpmf({0, 1, 1} | 1000 * u)", -1750),
     ("bernoulli_logit_lpmf(1 | 50)", -np.exp(-50)), ("binomial_logit_lpmf(9 | 10, 800)", log(10) - 800),
     ("poisson_lpmf(4 | positive_infinity())", -inf), ("poisson_log_lpmf(4 | positive_infinity())", -inf),
     ("von_mises_lpdf(0 | 0, 720)", 720 - mp.log(2 * mp.pi * mp.besseli(0, 720))),
     ("categorical_lpmf(2 | p)", log(p[1])), ("categorical_lpmf({3, 1, 3} | p)", log(p[[2, 0, 2]]).sum()),
     ("categorical_logit_lpmf(2 | u)", special.log_softmax(u)[1]),
     ("categorical_logit_lpmf({3, 1, 3} | u)", special.log_softmax(u)[[2, 0, 2]].sum()))

section("multivariate")
for name, matrix, covariance in (("multi_normal", "S", S), ("multi_normal_cholesky", "L", L @ L.T),
                                 ("multi_normal_prec", "C", linalg.inv(C))):
    for y, mu, residuals in (("u", "r", u - r), ("us", "v", us - v), ("r", "us", r - us), ("us", "rs", us - rs)):
        row("real", f"{name}_lpdf({y} | {mu}, {matrix})", np.sum(stats.multivariate_normal(cov=covariance).logpdf(residuals)))
rows("real", ("multi_normal_lpdf(ones_vector(4) | zeros_vector(4), G)", stats.multivariate_normal(cov=G).logpdf(np.ones(4))),
     ("multi_normal_lpdf(us[1:0] | v, C)", 0), ("wishart_lpdf(C | 4.5, S)", stats.wishart(4.5, S).logpdf(C)),
     ("inv_wishart_lpdf(C | 4.5, S)", stats.invwishart(4.5, S).logpdf(C)))


def von_mises_fisher(n, kappa, cosine):
    order = mp.mpf(n) / 2 - 1
    return kappa * cosine + order * mp.log(kappa) - (order + 1) * mp.log(2 * mp.pi) - mp.log(mp.besseli(order, kappa))


def angular_gaussian_on_sphere(x, Sigma):
    """The normal density, integrated along the ray through x."""
    law = stats.multivariate_normal(cov=Sigma)
    return mp.log(mp.quad(lambda t: t**2 * law.pdf(float(t) * x), [0, 2, 5, 30], method="gauss-legendre", maxdegree=4))


# A plane in space is determined by its normal, whose law is angular Gaussian with the inverse matrix.
plane = angular_gaussian_on_sphere(np.cross(*X.T), linalg.inv(S)) + log(4 * np.pi)
rows("real", ("von_mises_fisher_lpdf(X[:, 1] | pole, 2.5)", von_mises_fisher(3, 2.5, X[:, 0] @ pole)),
     ("von_mises_fisher_lpdf({X[:, 1], X[:, 2]} | pole, 1000)", sum(von_mises_fisher(3, 1000, c) for c in X.T @ pole)),
     ("von_mises_fisher_lpdf(pole | pole, 0)", -log(4 * np.pi)),
     ("von_mises_fisher_lpdf(one_hot_vector(500, 1) | one_hot_vector(500, 1), 1)", von_mises_fisher(500, 1, 1)),
     ("matrix_angular_gaussian_lpdf(pole | S)", angular_gaussian_on_sphere(pole, S)),
     ("matrix_angular_gaussian_lpdf(X | S)", plane), ("matrix_angular_gaussian_lpdf(R | C)", 0))
