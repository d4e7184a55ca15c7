"""Prints draws.txt."""

import numpy as np
from mpmath import mp
from numpy import linalg
from scipy import special, stats

from reference import arrays, number, section, start

u, v, r, p, us, L, S, C, pole = arrays("u v r p us L S C pole")
start("draws.py", "expression ; mean ; variance")


def row(expression, mean, variance):
    print(f"{expression} ; {number(mean)} ; {number(variance)}")


def categorical(probabilities):
    return stats.rv_discrete(values=([1, 2, 3], probabilities))


section("univariate")
for expression, law in [
    ("std_normal_rng()", stats.norm()),
    ("normal_rng(1, 2.5)", stats.norm(1, 2.5)),
    ("sum(normal_rng(u, 2))", stats.norm(u.sum(), 12**0.5)),
    ("student_t_rng(9.5, 1, 2.5)", stats.t(9.5, 1, 2.5)),
    ("atan((cauchy_rng(1, 2.5) - 1) / 2.5)", stats.uniform(-np.pi / 2, np.pi)),
    ("double_exponential_rng(1, 2.5)", stats.laplace(1, 2.5)),
    ("logistic_rng(1, 2.5)", stats.logistic(1, 2.5)),
    ("gumbel_rng(1, 2.5)", stats.gumbel_r(1, 2.5)),
    ("lognormal_rng(1, 0.4)", stats.lognorm(0.4, scale=np.e)),
    ("exponential_rng(2.5)", stats.expon(scale=0.4)),
    ("gamma_rng(0.3, 2.5)", stats.gamma(0.3, scale=0.4)),
    ("gamma_rng(3.5, 2.5)", stats.gamma(3.5, scale=0.4)),
    ("gamma_rng(1e16, 1e8)", stats.gamma(1e16, scale=1e-8)),
    ("inv_gamma_rng(12, 2.5)", stats.invgamma(12, scale=2.5)),
    ("chi_square_rng(3.5)", stats.chi2(3.5)),
    ("weibull_rng(3.5, 2.5)", stats.weibull_min(3.5, scale=2.5)),
    ("pareto_rng(0.5, 12)", stats.pareto(12, scale=0.5)),
    ("beta_rng(2, 3.5)", stats.beta(2, 3.5)),
    ("beta_rng(0.001, 0.003)", stats.beta(0.001, 0.003)),
    ("uniform_rng(-1, 2.5)", stats.uniform(-1, 3.5)),
    ("von_mises_rng(1, 2.5)", stats.vonmises_line(2.5, 1)),
    ("von_mises_rng(-1, 0)", stats.uniform(np.pi - 1, 2 * np.pi)),
    ("von_mises_rng(0, 1e20)", stats.norm(0, 1e-10)),
    ("bernoulli_rng(0.3)", stats.bernoulli(0.3)),
    ("bernoulli_logit_rng(0.3)", stats.bernoulli(special.expit(0.3))),
    ("binomial_rng(10, 0.3)", stats.binom(10, 0.3)),
    ("binomial_rng(2147483647, 0.9)", stats.binom(2147483647, 0.9)),
    ("binomial_logit_rng(10, 0.3)", stats.binom(10, special.expit(0.3))),
    ("categorical_rng(p)", categorical(p)),
    ("categorical_logit_rng(u)", categorical(special.softmax(u))),
    ("poisson_rng(2.5)", stats.poisson(2.5)),
    ("poisson_rng(1e9)", stats.poisson(1e9)),
    ("poisson_log_rng(2.5)", stats.poisson(np.exp(2.5))),
    ("neg_binomial_rng(3.5, 1.5)", stats.nbinom(3.5, 0.6)),
    ("neg_binomial_2_rng(1.5, 3.5)", stats.nbinom(3.5, 0.7)),
    ("neg_binomial_2_log_rng(log(6), 2)", stats.nbinom(2, 0.25)),
]:
    row(expression, law.mean(), law.var())
for expression, value in [("poisson_rng(0)", 0), ("binomial_rng(10, 1)", 10), ("categorical_rng([0, 1, 0]')", 2)]:
    row(expression, value, 0)

section("multivariate")
for name, matrix, covariance in (("multi_normal", "S", S), ("multi_normal_cholesky", "L", L @ L.T),
                                 ("multi_normal_prec", "C", linalg.inv(C))):
    row(f"r * {name}_rng(v, {matrix})", r @ v, r @ covariance @ r)
    row(f"r * {name}_rng(us, {matrix})[2]", r @ us[1], r @ covariance @ r)
# A quadratic form of a Wishart matrix is a scaled chi-square, and one of its inverse the reciprocal of another.
law = stats.chi2(4.5, scale=u @ S @ u)
row("quad_form(wishart_rng(4.5, S), u)", law.mean(), law.var())
law = stats.chi2(4.5 - 2, scale=1 / (u @ S @ u))
row("inv(quad_form(inv_wishart_rng(4.5, S), u))", law.mean(), law.var())
for mu, n, kappa in (("pole", 3, 2.5), ("-pole", 3, 1000), ("one_hot_vector(2, 1)", 2, 1), ("one_hot_vector(40, 7)", 40, 10),
                     ("[1]'", 1, 0.5)):
    mean = mp.besseli(n / 2, kappa) / mp.besseli(n / 2 - 1, kappa)
    row(f"dot_product({mu}, von_mises_fisher_rng({mu}, {kappa}))", mean, 1 - mean**2 - (n - 1) * mean / kappa)
row("dot_product([0.8, 0, -0.6], von_mises_fisher_rng(pole, 2.5))", 0, (1 / np.tanh(2.5) - 0.4) / 2.5)
row("dot_self(von_mises_fisher_rng(pole, 2.5))", 1, 0)
