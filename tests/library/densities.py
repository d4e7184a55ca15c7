"""Prints densities.txt."""

import numpy as np
from mpmath import mp
from numpy import inf, linalg, log
from scipy import special, stats

import hidden_markov
import laws
from reference import arrays, row, rows, section, start

mp.dps = 100
u, v, w, r, p, xs, ns, us, rs, A, B, D, L, S, C, G, X, R, pole = arrays("u v w r p xs ns us rs A B D L S C G X R pole")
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
    ("exp_mod_normal", "1, 2.5, 0.5", stats.exponnorm(0.8, 1, 2.5), (-0.3, -250, 1e4)),
    ("exp_mod_normal", "1, 2.5, 1e15", stats.norm(1, 2.5), (-0.3,)),
    ("skew_normal", "1, 2.5, 3", stats.skewnorm(3, 1, 2.5), (-0.3, 30)),
    ("skew_double_exponential", "1, 2.5, 0.25", stats.laplace_asymmetric(3**-0.5, 1, 5 / 3**0.5), (-300, 500)),
    ("inv_chi_square", "3.5", stats.invgamma(1.75, scale=0.5), (-1, 1e-4, 0.7)),
    ("scaled_inv_chi_square", "3.5, 2", stats.invgamma(1.75, scale=7), (0.7, 1e300)),
    ("frechet", "3.5, 2.5", stats.invweibull(3.5, scale=2.5), (0.7, 1e50)),
    ("rayleigh", "2.5", stats.rayleigh(scale=2.5), (0.7, 250)),
    ("loglogistic", "2.5, 3.5", stats.fisk(3.5, scale=2.5), (1e-50, 0.7, 1e50)),
    ("pareto_type_2", "-1, 2.5, 3.5", stats.lomax(3.5, -1, 2.5), (-1, 0.7, 1e300)),
    ("beta_proportion", "0.25, 60", stats.beta(15, 45), (1e-300, 0.7)),
]
DISCRETE = [
    ("beta_binomial", "10, 0.5, 3.5", stats.betabinom(10, 0.5, 3.5), (-1, 0, 4, 10, 11)),
    ("beta_binomial", "10, 3e14, 7e14", stats.binom(10, 0.3), (4,)),
    ("hypergeometric", "9, 12, 7", stats.hypergeom(19, 12, 9), (2, 5, 9)),
    ("discrete_range", "-2, 4", stats.randint(-2, 5), (-3, -2, 4, 5)),
    ("beta_neg_binomial", "2.5, 4, 3", laws.BetaNegativeBinomial()(2.5, 4, 3), (0, 4, 100)),
    ("yule_simon", "3.5", stats.yulesimon(3.5), (1, 4)),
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
rows(
    "real",
    ("std_normal_lpdf(u)", stats.norm.logpdf(u).sum()),
    ("normal_lpdf(xs | r, v)", stats.norm.logpdf(xs, r, v).sum()),
    ("normal_lpdf(u[1:0] | 0, 1)", 0),
    ("bernoulli_logit_lpmf({0, 1, 1} | 1000 * u)", -1750),
    ("bernoulli_logit_lpmf(1 | 50)", -np.exp(-50)),
    ("binomial_logit_lpmf(9 | 10, 800)", log(10) - 800),
    ("poisson_lpmf(4 | positive_infinity())", -inf),
    ("poisson_log_lpmf(4 | 800)", -inf),
    ("skew_normal_lpdf(-50 | 0, 1, 3)", mp.log(2 * mp.npdf(50) * mp.ncdf(-150))),
    ("von_mises_lpdf(0 | 0, 720)", 720 - mp.log(2 * mp.pi * mp.besseli(0, 720))),
    ("categorical_lpmf(2 | p)", log(p[1])),
    ("categorical_lpmf({3, 1, 3} | p)", log(p[[2, 0, 2]]).sum()),
    ("categorical_logit_lpmf(2 | u)", special.log_softmax(u)[1]),
    ("categorical_logit_lpmf({3, 1, 3} | u)", special.log_softmax(u)[[2, 0, 2]].sum()),
)


def wiener(t, alpha, beta, delta):
    """By the sine series alone, with digits enough for its cancellation."""
    w, t = 1 - mp.mpf(beta), mp.mpf(t)
    series = mp.fsum(
        k * mp.sin(k * mp.pi * w) * mp.exp(-((k * mp.pi / alpha) ** 2) * t / 2)
        for k in range(1, 30 + int(8 * alpha / t**0.5))
    )
    return mp.pi / alpha**2 * mp.exp(delta * alpha * w - delta**2 * t / 2) * series


def average(f, nodes, weights):
    return mp.fsum(weight * f(x) for x, weight in zip(nodes, weights)) / weights.sum()


normal, uniform = np.polynomial.hermite_e.hermegauss(30), np.polynomial.legendre.leggauss(16)
rows(
    "real",
    *(
        (f"wiener_lpdf({y} | 1.5, 0.25, 0.375, -0.5)", mp.log(wiener(y - 0.25, 1.5, 0.375, -0.5)))
        for y in (0.26, 1.3, 1.4, 3000)
    ),
)
row("real", "wiener_lpdf(1 | 1.5, 0.25, 0.375, -0.5, 0, 1e-4)", mp.log(wiener(0.75, 1.5, 0.375, -0.5)))
row("real", "wiener_lpdf(1 | 1.5, 0.25, 0.375, -0.5, 0, 0, 0, 1e-4)", mp.log(wiener(0.75, 1.5, 0.375, -0.5)))
with mp.workdps(20):
    rows(
        "real",
        (
            "wiener_lpdf(1 | 1.5, 0.25, 0.375, -0.5, 0.75)",
            mp.log(average(lambda z: wiener(0.75, 1.5, 0.375, 0.75 * z - 0.5), *normal)),
        ),
        (
            "wiener_lpdf(1 | 1.5, 0.25, 0.375, -0.5, 0, 0.5, 0.25)",
            mp.log(
                average(
                    lambda s: average(lambda z: wiener(0.625 + s / 8, 1.5, 0.375 + z / 4, -0.5), *uniform), *uniform
                )
            ),
        ),
    )
    # A start that may be later than the variate: the chance of ever arriving, less that of arriving too late.
    arrived = mp.expm1(1.5 * 0.375) / mp.expm1(1.5) - mp.quad(lambda t: wiener(t, 1.5, 0.375, -0.5), [0.75, 2, 6, 25])
    row("real", "wiener_lpdf(1 | 1.5, 0.25, 0.375, -0.5, 0, 0, 2)", mp.log(arrived / 2))

section("categories")
for name, cdf in (("ordered_logistic", lambda x: 1 / (1 + mp.exp(-x))), ("ordered_probit", mp.ncdf)):

    def ordinal(y, eta, c):
        return mp.log(cdf(mp.mpf([*c, inf][y - 1]) - eta) - (cdf(mp.mpf(c[y - 2]) - eta) if y > 1 else 0))

    rows(
        "real",
        (f"{name}_lpmf(ns | u, w)", sum(ordinal(y, eta, w) for y, eta in zip(ns, u))),
        (f"{name}_lpmf({{2, 3}} | 0.5, {{w, 2 * w}})", ordinal(2, 0.5, w) + ordinal(3, 0.5, 2 * w)),
        (f"{name}_lpmf(2 | 100, w)", ordinal(2, 100, w)),
        (f"{name}_lpmf(2 | -100, w)", ordinal(2, 100, -w[::-1])),
    )
rows(
    "real",
    ("multinomial_lpmf(ns | p)", stats.multinomial(6, p).logpmf(ns)),
    ("multinomial_lpmf({0, 2} | [0, 1]')", 0),
    ("multinomial_logit_lpmf(ns | u)", stats.multinomial(6, special.softmax(u)).logpmf(ns)),
    (
        "dirichlet_multinomial_lpmf(ns | v)",
        stats.betabinom(6, v[0], v[1:].sum()).logpmf(3) + stats.betabinom(3, *v[1:]).logpmf(1),
    ),
    ("dirichlet_lpdf(p | v)", stats.dirichlet(v).logpdf(p)),
    ("dirichlet_lpdf([0, 1] | [1, 2]')", log(2)),
    ("dirichlet_lpdf({p, p} | {v, 20 * v})", stats.dirichlet(v).logpdf(p) + stats.dirichlet(20 * v).logpdf(p)),
)
for x, predictor in (("B", B @ w), ("B[2]", B[1] @ w + np.zeros(3))):
    for alpha, eta in (("0.5", predictor + 0.5), ("u", predictor + u)):
        arguments = f"{x}, {alpha}, w"
        rows(
            "real",
            (f"normal_id_glm_lpdf(r' | {arguments}, v)", stats.norm.logpdf(r, eta, v).sum()),
            (
                f"bernoulli_logit_glm_lpmf({{0, 1, 1}} | {arguments})",
                stats.bernoulli.logpmf([0, 1, 1], special.expit(eta)).sum(),
            ),
            (f"binomial_logit_glm_lpmf(ns | 4, {arguments})", stats.binom.logpmf(ns, 4, special.expit(eta)).sum()),
            (f"poisson_log_glm_lpmf(ns | {arguments})", stats.poisson.logpmf(ns, np.exp(eta)).sum()),
            (
                f"neg_binomial_2_log_glm_lpmf(ns | {arguments}, 2)",
                stats.nbinom.logpmf(ns, 2, 2 / (2 + np.exp(eta))).sum(),
            ),
        )
    shares = np.diff(special.expit(np.array([-inf, *w, inf]) - predictor[:, None]))
    row("real", f"ordered_logistic_glm_lpmf(ns | {x}, w, w)", log(shares[range(3), ns - 1]).sum())
logits = special.log_softmax(u + B @ us, axis=1)
rows(
    "real",
    ("poisson_log_glm_lpmf(2 | B, 0, w)", stats.poisson.logpmf(2, np.exp(B @ w)).sum()),
    ("categorical_logit_glm_lpmf(ns | B, u, append_col(us[1], us[2])')", logits[range(3), ns - 1].sum()),
    ("categorical_logit_glm_lpmf(ns | B[2], u, append_col(us[1], us[2])')", logits[1].sum()),
)

section("multivariate")
for name, matrix, covariance in (
    ("multi_normal", "S", S),
    ("multi_normal_cholesky", "L", L @ L.T),
    ("multi_normal_prec", "C", linalg.inv(C)),
):
    for y, mu, residuals in (("u", "r", u - r), ("us", "v", us - v), ("r", "us", r - us), ("us", "rs", us - rs)):
        row(
            "real",
            f"{name}_lpdf({y} | {mu}, {matrix})",
            np.sum(stats.multivariate_normal(cov=covariance).logpdf(residuals)),
        )
rows(
    "real",
    ("multi_normal_lpdf(ones_vector(4) | zeros_vector(4), G)", stats.multivariate_normal(cov=G).logpdf(np.ones(4))),
    ("multi_normal_lpdf(us[1:0] | v, C)", 0),
    ("wishart_lpdf(C | 4.5, S)", stats.wishart(4.5, S).logpdf(C)),
    ("inv_wishart_lpdf(C | 4.5, S)", stats.invwishart(4.5, S).logpdf(C)),
)
for name, matrix, scale in (("multi_student_t", "S", S), ("multi_student_t_cholesky", "L", L @ L.T)):
    for y, mu, residuals in (("u", "r", u - r), ("us", "v", us - v), ("r", "us", r - us), ("us", "rs", us - rs)):
        row(
            "real",
            f"{name}_lpdf({y} | 3.5, {mu}, {matrix})",
            np.sum(stats.multivariate_t(shape=scale, df=3.5).logpdf(residuals)),
        )
for name, matrix, kernel in (("multi_gp", "S", S), ("multi_gp_cholesky", "L", L @ L.T)):
    row(
        "real",
        f"{name}_lpdf(B' | {matrix}, v[1:2])",
        sum(stats.multivariate_normal(cov=kernel / v[i]).logpdf(B[:, i]) for i in (0, 1)),
    )

section("matrices")


def log_jacobian(f, x):
    """Of a quadratic map, for which central differences are exact."""
    return linalg.slogdet([(f(x + step) - f(x - step)) / 2 for step in np.eye(len(x))])[1]


def square_of_factor(entries):
    factor = np.zeros((3, 3))
    factor[np.tril_indices(3)] = entries
    return (factor @ factor.T)[np.tril_indices(3)]


def lkj(Omega, eta):
    """The partial correlations of a vine are independent and beta."""
    a, b, c = Omega[1, 0], Omega[2, 0], Omega[2, 1]
    spread = np.sqrt((1 - a * a) * (1 - b * b))
    return (
        stats.beta(eta + 0.5, eta + 0.5, -1, 2).logpdf([a, b]).sum()
        + stats.beta(eta, eta, -1, 2).logpdf((c - a * b) / spread)
        - log(spread)
    )


for name, law in (("wishart", stats.wishart), ("inv_wishart", stats.invwishart)):
    row(
        "real",
        f"{name}_cholesky_lpdf(L | 4.5, cholesky_decompose(S))",
        law(4.5, S).logpdf(L @ L.T) + log_jacobian(square_of_factor, L[np.tril_indices(3)]),
    )
Omega, correlations = S / np.sqrt(np.outer(np.diag(S), np.diag(S))), "quad_form_diag(S, inv_sqrt(diagonal(S)))"
rows(
    "real",
    (f"lkj_corr_lpdf({correlations} | 2.5)", lkj(Omega, 2.5)),
    ("lkj_cov_lpdf(S | u, 2, 2.5)", lkj(Omega, 2.5) + stats.lognorm(2, 0, np.exp(u)).logpdf(np.diag(S) ** 0.5).sum()),
    ("lkj_corr_lpdf(identity_matrix(4) | 1)", -log(32 * np.pi**2 / 27)),
    (
        f"lkj_corr_cholesky_lpdf(cholesky_decompose({correlations}) | 2.5)",
        lkj(Omega, 2.5) + log(linalg.cholesky(Omega)[1, 1]),
    ),
)

states, joint = hidden_markov.paths(B)
rows(
    "real",
    (f"hmm_marginal({hidden_markov.ARGUMENTS})", log(joint.sum()) - 3000),
    ("hmm_marginal([[-900, 0], [0, 0]], identity_matrix(2), [1, 0]')", -900),
    ("hmm_marginal([[negative_infinity(), 0], [0, 0]], identity_matrix(2), [1, 0]')", -inf),
)
row(
    "matrix", f"hmm_hidden_state_prob({hidden_markov.ARGUMENTS})", [joint @ (states == k) / joint.sum() for k in (0, 1)]
)
# The observations of a dynamic linear model are one linear map of its first state and its innovations.
reach = np.block([[B.T @ linalg.matrix_power(A / 4, t - s) * (s <= t) for s in range(4)] for t in (1, 2, 3)])
shocks = np.kron(np.diag([1, 0, 0, 0]), C) + np.kron(np.diag([0, 1, 1, 1]), S)
for text, V in (("G[1:2, 1:2]", G[:2, :2]), ("v[1:2]", np.diag(v[:2]))):
    law = stats.multivariate_normal(reach[:, :3] @ u, reach @ shocks @ reach.T + np.kron(np.eye(3), V))
    row("real", f"gaussian_dlm_obs_lpdf(A[1:2] | B, A / 4, {text}, S, u, C)", law.logpdf(A[:2].ravel("F")))


def von_mises_fisher(n, kappa, cosine):
    order = mp.mpf(n) / 2 - 1
    return kappa * cosine + order * mp.log(kappa) - (order + 1) * mp.log(2 * mp.pi) - mp.log(mp.besseli(order, kappa))


def angular_gaussian_on_sphere(x, Sigma):
    """The normal density, integrated along the ray through x."""
    law = stats.multivariate_normal(cov=Sigma)
    return mp.log(
        mp.quad(lambda t: t**2 * law.pdf(float(t) * x), [0, 2, 5, 30], method="gauss-legendre", maxdegree=4)
    )


# A plane in space is determined by its normal, whose law is angular Gaussian with the inverse matrix.
plane = angular_gaussian_on_sphere(np.cross(*X.T), linalg.inv(S)) + log(4 * np.pi)
rows(
    "real",
    ("von_mises_fisher_lpdf(X[:, 1] | pole, 2.5)", von_mises_fisher(3, 2.5, X[:, 0] @ pole)),
    ("von_mises_fisher_lpdf({X[:, 1], X[:, 2]} | pole, 1000)", sum(von_mises_fisher(3, 1000, c) for c in X.T @ pole)),
    ("von_mises_fisher_lpdf(pole | pole, 0)", -log(4 * np.pi)),
    ("von_mises_fisher_lpdf(one_hot_vector(500, 1) | one_hot_vector(500, 1), 1)", von_mises_fisher(500, 1, 1)),
    ("matrix_angular_gaussian_lpdf(pole | S)", angular_gaussian_on_sphere(pole, S)),
    ("matrix_angular_gaussian_lpdf(X | S)", plane),
    ("matrix_angular_gaussian_lpdf(R | C)", 0),
)


def log_rotation_mean(s1, s2, s3):
    """Of exp(tr F'R) over the rotations of space, from the signed singular values of F."""

    def integrand(x):
        return mp.besseli(0, (s1 - s2) * (1 - x) / 2) * mp.besseli(0, (s1 + s2) * (1 + x) / 2) * mp.exp(s3 * x) / 2

    return mp.log(mp.quad(integrand, [-1, 1]))


def bingham(M):
    a, b, c = linalg.eigvalsh(M)

    def ring(z):
        return mp.exp(c * z**2 + (1 - z**2) * (a + b) / 2) * mp.besseli(0, (1 - z**2) * (a - b) / 2)

    return pole @ M @ pole - mp.log(2 * mp.pi * mp.quad(ring, [-1, 1]))


def riemannian_normal(Y, M, sigma):
    """For 2 by 2 matrices, whose normaliser is an integral over the gap between the log eigenvalues."""
    gap = mp.quad(lambda b: mp.exp(-((b / sigma) ** 2) / 2) * 2 * mp.sinh(b / mp.sqrt(2)), [0, 20])
    kernel = -np.sum(log(linalg.eigvals(linalg.solve(M, Y))) ** 2) / (2 * sigma**2) - 1.5 * log(linalg.det(Y))
    return kernel - mp.log(mp.pi * mp.sqrt(2 * mp.pi) * sigma * gap)


# These normalisers are promised to 1e-9 only.
with mp.workdps(16):
    signed = linalg.svd(A)[1] * [1, 1, np.sign(linalg.det(A))]
    for call, value in [
        ("matrix_von_mises_fisher_lpdf(X | B)", np.sum(B * X) - log_rotation_mean(*linalg.svd(B)[1], 0)),
        ("matrix_fisher_lpdf(R | A)", np.sum(A * R) - log_rotation_mean(*signed)),
        ("matrix_bingham_lpdf(pole | S)", bingham(S)),
        ("matrix_bingham_lpdf(pole | S, [-20]')", bingham(-20 * S)),
        ("riemannian_normal_lpdf(S[:2, :2] | C[:2, :2], 0.7)", riemannian_normal(S[:2, :2], C[:2, :2], 0.7)),
    ]:
        row("real", f"round(1e7 * {call})", mp.nint(1e7 * value))
