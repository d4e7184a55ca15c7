"""The univariate laws, each with its arguments in the language, its twin in SciPy, and its two tails in mpmath.

SciPy fixes the parameterisation, and mpmath reaches where SciPy underflows. Each checks the other.
"""

from collections import namedtuple

import numpy as np
from mpmath import mp, mpf
from scipy import stats

mp.dps = 60
inf = mp.inf

# `points` starts with one in the bulk. `tails(y)` gives P(Y <= y) and P(Y > y).
Law = namedtuple("Law", "name arguments twin tails points")


def symmetric(below, mu=1, sigma=2.5):
    return lambda y: (below((y - mu) / sigma), below((mu - y) / sigma))


def hazard(h):
    return -mp.expm1(-h), mp.exp(-h)


def gamma(a, x):
    return mp.gammainc(a, 0, x, regularized=True), mp.gammainc(a, x, inf, regularized=True)


def beta(a, b, x):
    return mp.betainc(a, b, 0, x, regularized=True), mp.betainc(b, a, 0, 1 - x, regularized=True)


def student(nu):
    def below(z):
        outer = mp.betainc(mpf(nu) / 2, 0.5, 0, nu / (nu + z * z), regularized=True) / 2
        return outer if z < 0 else 1 - outer

    return symmetric(below)


def integral(f, start, end):
    """Of a function that may fall or rise steeply at either end."""
    if start == end:
        return mpf(0)
    cuts = sorted(
        {start, end, *(x for k in range(1, 13) for x in (start + (end - start) / 2**k, end - (end - start) / 2**k))}
    )
    scale = max(f(x) for x in cuts)
    with mp.workdps(25):
        return scale * mp.quad(lambda x: f(x) / scale, cuts, method="gauss-legendre")


def skew_normal(alpha):
    def tails(y):
        z, f = (y - 1) / 2.5, lambda t: 2 * mp.npdf(t) * mp.ncdf(alpha * t)
        return integral(f, min(z, 0) - 12, z), integral(f, z, max(z, 0) + 12)

    return tails


def exp_mod_normal(rate):
    def tails(y):
        z, s = (y - 1) / 2.5, mpf(rate) * 2.5
        overshoot = mp.exp(s * (s / 2 - z)) * mp.ncdf(z - s)
        return mp.ncdf(z) - overshoot, mp.ncdf(-z) + overshoot

    return tails


def asymmetric_laplace(tau):
    def tails(y):
        outer = tau * mp.exp(2 * (1 - tau) * (y - 1) / 2.5) if y < 1 else (1 - tau) * mp.exp(-2 * tau * (y - 1) / 2.5)
        return (outer, 1 - outer) if y < 1 else (1 - outer, outer)

    return tails


def von_mises(mu, kappa):
    f, pi = lambda t: mp.exp(kappa * mp.cos(t - mu)) / (2 * mp.pi * mp.besseli(0, kappa)), mpf(np.pi)
    return lambda y: (integral(f, -pi, y), integral(f, y, pi))


def summed(pmf, digits=60):
    def tails(y):
        with mp.workdps(digits):
            below = mp.fsum(pmf(mpf(k)) for k in range(int(y) + 1))
            return below, (1 - below if 1 - below > mpf(10) ** (20 - digits) else mpf(0))

    return tails


def binomial(n, p):
    return lambda k: mp.binomial(n, k) * mpf(p) ** k * (1 - mpf(p)) ** (n - k)


def negative_binomial(r, odds):
    return lambda k: mp.binomial(k + r - 1, k) * (1 / (1 + mpf(odds))) ** k * (odds / (1 + mpf(odds))) ** r


def beta_binomial(n, a, b):
    return lambda k: mp.binomial(n, k) * mp.beta(k + a, n - k + b) / mp.beta(a, b)


def beta_neg_binomial(r, a, b):
    return lambda k: mp.binomial(k + r - 1, k) * mp.beta(a + r, b + k) / mp.beta(a, b)


class BetaNegativeBinomial(stats.rv_discrete):
    def _pmf(self, k, r, a, b):
        """The mixture itself, by a quadrature rule that is exact for these arguments."""
        roots, weights = np.polynomial.legendre.leggauss(200)
        p = (roots[:, None] + 1) / 2
        return weights @ (stats.beta.pdf(p**2, a, b) * stats.nbinom.pmf(k, r, p**2) * p)


CONTINUOUS = [
    Law("normal", "1, 2.5", stats.norm(1, 2.5), symmetric(mp.ncdf), (-0.3, -250, 30, inf)),
    Law("std_normal", "", stats.norm(), symmetric(mp.ncdf, 0, 1), (0.3, -1e20)),
    Law("exp_mod_normal", "1, 2.5, 0.5", stats.exponnorm(0.8, 1, 2.5), exp_mod_normal(0.5), (2, -250, 60, 1e4)),
    Law("exp_mod_normal", "1, 2.5, 1e6", None, exp_mod_normal(1e6), (-0.3,)),
    Law("skew_normal", "1, 2.5, 3", stats.skewnorm(3, 1, 2.5), skew_normal(3), (2, 0.5, -80, 250)),
    Law("skew_normal", "1, 2.5, -200", None, skew_normal(-200), (0.999, 1.1)),
    Law("student_t", "3.5, 1, 2.5", stats.t(3.5, 1, 2.5), student(3.5), (-0.3, 1, 1e30, -1e300)),
    Law("student_t", "1e20, 1, 2.5", None, symmetric(mp.ncdf), (-0.3, -250)),
    Law("cauchy", "1, 2.5", stats.cauchy(1, 2.5), student(1), (-0.3, 1e200)),
    Law("double_exponential", "1, 2.5", stats.laplace(1, 2.5), asymmetric_laplace(0.5), (-0.3, 12500)),
    Law(
        "skew_double_exponential",
        "1, 2.5, 0.25",
        stats.laplace_asymmetric(3**-0.5, 1, 5 / 3**0.5),
        asymmetric_laplace(0.25),
        (-0.3, 200, -1e4),
    ),
    Law("logistic", "1, 2.5", stats.logistic(1, 2.5), symmetric(lambda z: 1 / (1 + mp.exp(-z))), (-0.3, -12500, 100)),
    Law("gumbel", "1, 2.5", stats.gumbel_r(1, 2.5), lambda y: hazard(mp.exp((1 - y) / 2.5))[::-1], (-0.3, -20, 12500)),
    Law(
        "lognormal",
        "1, 2.5",
        stats.lognorm(2.5, scale=np.e),
        lambda y: symmetric(mp.ncdf)(mp.log(y)),
        (0.7, 0, 1e-100, 1e100),
    ),
    Law("exponential", "2.5", stats.expon(scale=0.4), lambda y: hazard(2.5 * y), (0.7, 1e-200, 2000)),
    Law("gamma", "3.5, 2.5", stats.gamma(3.5, scale=0.4), lambda y: gamma(3.5, 2.5 * y), (0.7, 0, 1e-300, 30, 2000)),
    Law("gamma", "1e4, 1", None, lambda y: gamma(1e4, y), (9900, 7000, 7200, 13400, 13700)),
    Law(
        "inv_gamma", "3.5, 2.5", stats.invgamma(3.5, scale=2.5), lambda y: gamma(3.5, 2.5 / y)[::-1], (0.7, 5e-4, 1e300)
    ),
    Law("chi_square", "3.5", stats.chi2(3.5), lambda y: gamma(1.75, y / 2), (0.7, 1e4)),
    Law("inv_chi_square", "3.5", stats.invgamma(1.75, scale=0.5), lambda y: gamma(1.75, 0.5 / y)[::-1], (0.7, 1e-4)),
    Law(
        "scaled_inv_chi_square", "3.5, 2", stats.invgamma(1.75, scale=7), lambda y: gamma(1.75, 7 / y)[::-1], (3, 1e300)
    ),
    Law(
        "weibull",
        "3.5, 2.5",
        stats.weibull_min(3.5, scale=2.5),
        lambda y: hazard((y / 2.5) ** 3.5),
        (1.7, 0, 1e-300, 30),
    ),
    Law(
        "frechet",
        "3.5, 2.5",
        stats.invweibull(3.5, scale=2.5),
        lambda y: hazard((2.5 / y) ** 3.5)[::-1],
        (2.7, 0.2, 1e300),
    ),
    Law("rayleigh", "2.5", stats.rayleigh(scale=2.5), lambda y: hazard((y / 2.5) ** 2 / 2), (0.7, 1e-300, 250)),
    Law(
        "loglogistic",
        "2.5, 3.5",
        stats.fisk(3.5, scale=2.5),
        lambda y: (1 / (1 + (2.5 / y) ** 3.5), 1 / (1 + (y / 2.5) ** 3.5)),
        (1.7, 1e-300, 1e6),
    ),
    Law(
        "pareto",
        "0.5, 3.5",
        stats.pareto(3.5, scale=0.5),
        lambda y: hazard(3.5 * max(mp.log(2 * y), 0)),
        (0.7, 0.4, 0.5000001, 1e300),
    ),
    Law(
        "pareto_type_2",
        "-1, 2.5, 3.5",
        stats.lomax(3.5, -1, 2.5),
        lambda y: hazard(3.5 * mp.log1p((y + 1) / 2.5)),
        (-0.3, 1e300),
    ),
    Law("beta", "0.2, 3.5", stats.beta(0.2, 3.5), lambda y: beta(0.2, 3.5, y), (0.1, 0, 1e-300, 0.99999, 1)),
    Law("beta", "900, 2000.5", None, lambda y: beta(900, 2000.5, y), (0.3, 0.001, 0.1, 0.95)),
    Law("beta_proportion", "0.25, 6", stats.beta(1.5, 4.5), lambda y: beta(1.5, 4.5, y), (0.3, 1e-300)),
    Law(
        "uniform",
        "-1, 2.5",
        stats.uniform(-1, 3.5),
        lambda y: (min(max((y + 1) / 3.5, 0), 1), min(max((2.5 - y) / 3.5, 0), 1)),
        (0.3, -2, 3),
    ),
    Law("von_mises", "0, 2.5", stats.vonmises_line(2.5), von_mises(0, 2.5), (-0.3, 3.14)),
    Law("von_mises", "8, 20", None, von_mises(8, 20), (2, -1)),
    Law("von_mises", "-1, 3000", None, von_mises(-1, 3000), (-1.01, -2.5, 2)),
]
DISCRETE = [
    Law("bernoulli", "0.3", stats.bernoulli(0.3), summed(binomial(1, 0.3)), (0, -1, 1)),
    Law("binomial", "10, 0.3", stats.binom(10, 0.3), summed(binomial(10, 0.3)), (4, -1, 10)),
    Law("binomial", "1000, 0.015625", None, summed(binomial(1000, 1 / 64), 2000), (0, 990)),
    Law("binomial", "10, 1", None, summed(binomial(10, 1)), (9,)),
    Law(
        "beta_binomial",
        "10, 0.5, 3.5",
        stats.betabinom(10, 0.5, 3.5),
        summed(beta_binomial(10, 0.5, 3.5)),
        (2, -1, 0, 9, 10),
    ),
    Law("beta_binomial", "900, 5, 3000", None, summed(beta_binomial(900, 5, 3000), 1000), (1, 890)),
    Law(
        "discrete_range",
        "-2, 4",
        stats.randint(-2, 5),
        lambda y: (min(max((y + 3) / 7, 0), 1), min(max((4 - y) / 7, 0), 1)),
        (0, -3, 4),
    ),
    Law(
        "poisson",
        "2.5",
        stats.poisson(2.5),
        summed(lambda k: 2.5**k * mp.exp(-2.5) / mp.factorial(k), 2300),
        (4, -1, 1000),
    ),
    Law("poisson", "5000", None, summed(lambda k: 5000**k * mp.exp(-5000) / mp.factorial(k)), (3,)),
    Law("neg_binomial", "3.5, 1.5", stats.nbinom(3.5, 0.6), summed(negative_binomial(3.5, 1.5), 500), (4, -1, 1000)),
    Law("neg_binomial_2", "2, 3.5", stats.nbinom(3.5, 3.5 / 5.5), summed(negative_binomial(3.5, 1.75), 500), (4, 1000)),
    Law(
        "beta_neg_binomial",
        "2.5, 4, 3",
        BetaNegativeBinomial()(2.5, 4, 3),
        summed(beta_neg_binomial(2.5, 4, 3)),
        (2, -1, 0, 5000),
    ),
    Law("yule_simon", "3.5", stats.yulesimon(3.5), summed(lambda k: 3.5 * mp.beta(k, 4.5) if k else 0), (2, 0, 5000)),
]
