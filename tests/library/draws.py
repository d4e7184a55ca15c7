"""Prints draws.txt."""

import numpy as np
from numpy import linalg, pi
from scipy import integrate, special, stats

import hidden_markov
from laws import CONTINUOUS, DISCRETE
from reference import arrays, number, section, start

u, v, w, r, p, us, A, B, D, L, S, C, pole = arrays("u v w r p us A B D L S C pole")
start("draws.py", "expression ; points ; the probability of a draw at or below each. Or: expression ; mean ; its value")
LEVELS = [0.002, 0.05, 0.25, 0.5, 0.75, 0.95, 0.998]


def table(expression, points, probabilities):
    print(f"{expression} ; {' '.join(f'{x:.17g}' for x in points)} ; {' '.join(f'{x:.7g}' for x in probabilities)}")


def row(expression, law):
    points = np.unique(law.ppf(LEVELS))
    table(expression, points, law.cdf(points))


def by_density(expression, density, low, high, points):
    def mass(end):
        return integrate.quad(density, low, end)[0]

    table(expression, points, [mass(x) / mass(high) for x in points])


def mean(expression, value):
    print(f"{expression} ; mean ; {number(value)}")


def certain(expression, value):
    table(expression, [value - 1e-12, value + 1e-12], [0, 1])


def categorical(probabilities, first=1):
    return stats.rv_discrete(values=(first + np.arange(len(probabilities)), probabilities))


section("univariate")
for law in CONTINUOUS + DISCRETE:
    if law.twin:
        row(f"{law.name}_rng({law.arguments})", law.twin)
for expression, law in [
    ("sum(normal_rng(u, 2))", stats.norm(u.sum(), 12**0.5)),
    ("gamma_rng(0.3, 2.5)", stats.gamma(0.3, scale=0.4)),
    ("gamma_rng(1e16, 1e8)", stats.norm(1e8, 1)),
    ("von_mises_rng(1, 2.5)", stats.vonmises_line(2.5, 1)),
    ("von_mises_rng(-1, 0)", stats.uniform(pi - 1, 2 * pi)),
    ("von_mises_rng(0, 1e20)", stats.norm(0, 1e-10)),
    ("bernoulli_logit_rng(0.3)", stats.bernoulli(special.expit(0.3))),
    ("bernoulli_logit_glm_rng(B, 0.5, w)[3]", stats.bernoulli(special.expit(0.5 + B[2] @ w))),
    ("bernoulli_logit_glm_rng(B[1], u, w)[3]", stats.bernoulli(special.expit(u[2] + B[0] @ w))),
    ("binomial_rng(2147483647, 0.9)", stats.binom(2147483647, 0.9)),
    ("binomial_logit_rng(10, 0.3)", stats.binom(10, special.expit(0.3))),
    ("hypergeometric_rng(9, 12, 7)", stats.hypergeom(19, 12, 9)),
    ("discrete_range_rng(-2147483647, 2147483647)", stats.uniform(-(2**31), 2**32)),
    ("categorical_rng(p)", categorical(p)),
    ("categorical_logit_rng(u)", categorical(special.softmax(u))),
    ("ordered_logistic_rng(0.2, w)", categorical(np.diff([0, *special.expit(w - 0.2), 1]))),
    ("ordered_probit_rng(0.2, w)", categorical(np.diff([0, *special.ndtr(w - 0.2), 1]))),
    ("poisson_rng(1e9)", stats.norm(1e9, 1e9**0.5)),
    ("poisson_log_rng(2.5)", stats.poisson(np.exp(2.5))),
    ("neg_binomial_2_log_rng(log(6), 2)", stats.nbinom(2, 0.25)),
]:
    row(expression, law)
table("beta_rng(0.001, 0.003)", [1e-200, 0.5], stats.beta(0.001, 0.003).cdf([1e-200, 0.5]))
for expression, value in [("poisson_rng(0)", 0), ("binomial_rng(10, 1)", 10), ("categorical_rng([0, 1, 0]')", 2)]:
    certain(expression, value)

section("multivariate")
for name, matrix, covariance in (
    ("multi_normal", "S", S),
    ("multi_normal_cholesky", "L", L @ L.T),
    ("multi_normal_prec", "C", linalg.inv(C)),
):
    row(f"r * {name}_rng(v, {matrix})", stats.norm(r @ v, (r @ covariance @ r) ** 0.5))
    row(f"r * {name}_rng(us, {matrix})[2]", stats.norm(r @ us[1], (r @ covariance @ r) ** 0.5))
for name, matrix, scale in (("multi_student_t", "S", S), ("multi_student_t_cholesky", "L", L @ L.T)):
    row(f"r * {name}_rng(3.5, v, {matrix})", stats.t(3.5, r @ v, (r @ scale @ r) ** 0.5))
    row(f"r * {name}_rng(3.5, us, {matrix})[2]", stats.t(3.5, r @ us[1], (r @ scale @ r) ** 0.5))
# A quadratic form of a Wishart matrix is a scaled chi-square, and one of its inverse the reciprocal of another.
row("quad_form(wishart_rng(4.5, S), u)", stats.chi2(4.5, scale=u @ S @ u))
row("dot_self(u' * wishart_cholesky_rng(4.5, L))", stats.chi2(4.5, scale=u @ L @ L.T @ u))
row("inv(quad_form(inv_wishart_rng(4.5, S), u))", stats.chi2(4.5 - 2, scale=1 / (u @ S @ u)))
row("inv(dot_self(u' * inv_wishart_cholesky_rng(4.5, L)))", stats.chi2(4.5 - 2, scale=1 / (u @ L @ L.T @ u)))
certain("inv_wishart_cholesky_rng(4.5, L)[1, 3]", 0)
for entry in ("1, 2", "4, 3"):
    row(f"lkj_corr_rng(4, 0.5)[{entry}]", stats.beta(1.5, 1.5, -1, 2))
row("lkj_corr_cholesky_rng(3, 2)[3, 1]", stats.beta(2.5, 2.5, -1, 2))
row("dirichlet_rng(v)[2]", stats.beta(v[1], v.sum() - v[1]))
row("multinomial_rng(p, 20)[2]", stats.binom(20, p[1]))
certain("multinomial_rng([0.1, 0.7, 0.2, 0]', 2000000000)[4]", 0)
row("multinomial_logit_rng(u, 20)[3]", stats.binom(20, special.softmax(u)[2]))
row("dirichlet_multinomial_rng(v, 20)[3]", stats.betabinom(20, v[2], v.sum() - v[2]))
joint = hidden_markov.paths(B)[1]
table(f"path(hmm_latent_rng({hidden_markov.ARGUMENTS}))", range(7), joint.cumsum()[:7] / joint.sum())

section("spheres")
for mu, n, kappa, points in (
    ("pole", 3, 2.5, [-0.5, 0.5, 0.9]),
    ("-pole", 3, 1000, [0.997, 0.9995]),
    ("one_hot_vector(2, 1)", 2, 1, [-0.5, 0.9]),
    ("one_hot_vector(40, 7)", 40, 10, [0, 0.2, 0.4]),
):
    by_density(
        f"dot_product({mu}, von_mises_fisher_rng({mu}, {kappa}))",
        lambda t: np.exp(kappa * (t - 1)) * (1 - t * t) ** ((n - 3) / 2),
        -1 if kappa < 100 else 0.9,
        1,
        points,
    )
table("von_mises_fisher_rng([1]', 0.5)[1]", [0], [special.expit(-1)])
mean("dot_product([0.8, 0, -0.6], von_mises_fisher_rng(pole, 2.5))", 0)
certain("dot_self(von_mises_fisher_rng(pole, 2.5))", 1)
# On the sphere in space a coordinate is uniform, so the law of one along an axis of symmetry is plain.
by_density("pole' * matrix_bingham_rng(4 * projector(pole))", lambda t: np.exp(4 * t * t), -1, 1, [-0.9, -0.5, 0, 0.8])
by_density(
    "pole' * matrix_bingham_rng(projector(pole), [-300]')[:, 1]", lambda t: np.exp(-300 * t * t), -1, 1, [-0.05, 0.02]
)
by_density(
    "pole' * matrix_angular_gaussian_rng(add_diag(3 * projector(pole), 1))",
    lambda t: (1 - 0.75 * t * t) ** -1.5,
    -1,
    1,
    [-0.9, 0.3],
)

section("frames")
SKEW = "A - A'"
certain("frame_error(matrix_von_mises_fisher_rng(100 * B))", 0)
certain("rotation_error(matrix_fisher_rng(-A))", 0)
row("matrix_von_mises_fisher_rng(0 * B)[2, 2]", stats.uniform(-1, 2))
mean(f"fisher_stein(matrix_von_mises_fisher_rng(B), B, {SKEW})", 0)
mean(f"fisher_stein(matrix_fisher_rng(A), A, {SKEW})", 0)
mean("fisher_stein(matrix_fisher_rng(0.5 * G), 0.5 * G, G[:, {2, 3, 4, 1}] - G[{2, 3, 4, 1}])", 0)
certain("matrix_fisher_rng([[-5]])[1, 1]", 1)
# Under the uniform law a rotation's angle has the density 1 - cos, and its trace is 1 + 2 cos.
for kappa, points in ((2, [0.5, 0.8, 1.2]), (-40, [2.9, 3.05])):
    by_density(
        f"rotation_distance(matrix_fisher_rng({kappa} * R), R)",
        lambda t: np.exp(2 * kappa * np.cos(t) - 2 * abs(kappa)) * (1 - np.cos(t)),
        0,
        pi,
        points,
    )
circle = np.linspace(0, 2 * pi, 200, endpoint=False)
turns = np.array([[np.cos(circle), -np.sin(circle)], [np.sin(circle), np.cos(circle)]]).transpose(2, 0, 1)
for name, group in (("matrix_fisher", turns), ("matrix_von_mises_fisher", np.r_[turns, turns * [1, -1]])):
    weights = np.exp((group * D).sum((1, 2)))
    mean(f"{name}_rng(D)[2, 1]", np.average(group[:, 1, 0], weights=weights))
# A plane in space is determined by its normal, whose law is Bingham with -A, or angular Gaussian with the inverse.
normal = "sqrt(1 - dot_self(pole' * {}))"
by_density(
    normal.format("matrix_bingham_rng(-6 * projector(pole), 2)"), lambda t: np.exp(6 * t * t), 0, 1, [0.5, 0.8, 0.95]
)
by_density(
    normal.format("matrix_angular_gaussian_rng(add_diag(3 * projector(pole), 1), 2)"),
    lambda t: (1 + 3 * t * t) ** -1.5,
    0,
    1,
    [0.2, 0.5, 0.8],
)
# The basis is uniform within the plane, so each column takes half of the pole's projection.
half = integrate.quad(lambda t: (1 - t * t) / 2 * (1 + 3 * t * t) ** -1.5, 0, 1)[0] * 2
mean("square(pole' * matrix_angular_gaussian_rng(add_diag(3 * projector(pole), 1), 2)[:, 1])", half)
mean(f"bingham_stein(matrix_bingham_rng(50 * S, w), 50 * S, w, {SKEW})", 0)
# At this concentration the loss from the mode is half a chi-square, with a degree for each dimension.
values = linalg.eigvalsh(S)
row(
    "trace_gen_quad_form(diag_matrix(w), 1e6 * S, matrix_bingham_rng(1e6 * S, w)) * -2",
    stats.chi2(3, -2e6 * (w[0] * values[0] + w[1] * values[2])),
)

section("covariances")
for sigma in (0.3, 3):
    by_density(
        f"spd_distance(riemannian_normal_rng(S[1:2, 1:2], {sigma}), S[1:2, 1:2]) / {sigma}",
        lambda t: t * np.exp(-t * t / 2) * special.modstruve(0, sigma * t / 2**0.5),
        0,
        15,
        [1, 1.5, 2.5, 3.5],
    )
for sigma in (1e-3, 1):
    mean(f"riemannian_stein(riemannian_normal_rng(G, {sigma}), G, {sigma})", 0)
mean("matrix_log_spd(riemannian_normal_rng(identity_matrix(3), 1))[1, 1]", 0)
row("log_determinant(riemannian_normal_rng(S, 0.5))", stats.norm(linalg.slogdet(S)[1], 0.5 * 3**0.5))
