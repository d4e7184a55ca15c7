"""Prints transforms.txt, from the definitions in Stan's reference manual. The Jacobians are numerical."""

import numpy as np
from scipy.linalg import helmert

from reference import arrays, row, section, start

u, v, us, B = arrays("u v us B")


def log_jacobian(f, y, free):
    """Of the entries of f(y) that `free` picks, by complex steps."""
    steps = 1e-30j * np.eye(np.size(y)).reshape(-1, *np.shape(y))
    return np.linalg.slogdet([np.ravel(free(f(y + step))).imag / 1e-30 for step in steps])[1]


def sum_to_zero(y):
    return helmert(len(y) + 1).T @ y


def simplex(y):
    return np.exp(sum_to_zero(y)) / np.exp(sum_to_zero(y)).sum(0)


def correlation_factor(y, places):
    z = np.zeros((4, 4), y.dtype)
    z[places] = np.tanh(y)
    return (z + np.eye(4)) * np.sqrt(np.cumprod(1 - z**2, 1) / (1 - z**2))


def covariance_factor(y, shape):
    factor = np.zeros(shape, y.dtype)
    factor[np.tril_indices(shape[0], 0, shape[1])] = y
    np.fill_diagonal(factor, np.exp(np.diag(factor)))
    return factor


def squared(factor):
    return factor @ factor.T


def lower(offset):
    return lambda x: x[np.tril_indices(x.shape[0], offset, x.shape[1])]


def whole(x):
    return x


BY_ROWS, BY_COLUMNS = np.tril_indices(4, -1), np.triu_indices(4, 1)[::-1]
SIX = "0.5 * to_vector(B)", 0.5 * B.T.ravel()
NINE = "append_row(u, to_vector(B))", np.append(u, B.T)
# The name, its free argument, its other arguments, the map, and the entries that the Jacobian is of.
TRANSFORMS = [
    ("lower_bound", ("u", u), ", v", lambda y: v + np.exp(y), whole),
    ("upper_bound", ("B", B), ", 2", lambda y: 2 - np.exp(y), whole),
    ("lower_upper_bound", ("u", u), ", -1, v", lambda y: -1 + (v + 1) / (1 + np.exp(-y)), whole),
    ("lower_upper_bound", ("u", u), ", negative_infinity(), 1", lambda y: 1 - np.exp(y), whole),
    ("offset_multiplier", ("u", u), ", 3, v", lambda y: 3 + v * y, whole),
    ("ordered", ("u", u), "", lambda y: np.cumsum([y[0], *np.exp(y[1:])]), whole),
    ("positive_ordered", ("u", u), "", lambda y: np.cumsum(np.exp(y)), whole),
    ("sum_to_zero", ("u", u), "", sum_to_zero, None),
    ("sum_to_zero", ("B", B), "", lambda y: np.roll(sum_to_zero(sum_to_zero(y).T).T, -1, (0, 1)), None),
    ("simplex", ("u", u), "", simplex, lambda x: x[:-1]),
    ("stochastic_column", ("B", B), "", simplex, lambda x: x[:-1]),
    ("stochastic_row", ("B", B), "", lambda y: simplex(y.T).T, lambda x: x[:, :-1]),
    ("cholesky_factor_corr", SIX, ", 4", lambda y: correlation_factor(y, BY_ROWS), lower(-1)),
    ("corr_matrix", SIX, ", 4", lambda y: squared(correlation_factor(y, BY_COLUMNS)), lower(-1)),
    ("cholesky_factor_cov", NINE, ", 4, 3", lambda y: covariance_factor(y, (4, 3)), lower(0)),
    ("cov_matrix", SIX, ", 3", lambda y: squared(covariance_factor(y, (3, 3))), lower(0)),
]


def kind(value):
    return "vector" if np.ndim(value) == 1 else "matrix"


start("transforms.py", "type ; expression ; entries, with a matrix's by columns")
section("transforms")
for name, (text, y), rest, f, _ in TRANSFORMS:
    constrained = f"{name}_constrain({text}{rest})"
    row(kind(f(y)), constrained, f(y))
    row(kind(y), f"{name}_unconstrain({constrained}{rest if 'bound' in name or 'offset' in name else ''})", y)
row("vector", "unit_vector_unconstrain(unit_vector_constrain(u))", u / np.linalg.norm(u))
row("array vector", "simplex_constrain(us)", simplex(us.T).T)
row("array vector", "simplex_constrain({us, reverse(us), us})", [simplex(y.T).T for y in (us, us[::-1], us)])

section("jacobians")
total = 0
for name, (text, y), rest, f, free in TRANSFORMS:
    total += log_jacobian(f, y, free) if free else 0
    row(kind(f(y)), f"{name}_jacobian({text}{rest})", f(y))
    row("real", "target()", total)
row("vector", "unit_vector_jacobian(u)", u / np.linalg.norm(u))
row("array vector", "positive_ordered_jacobian(us)", np.cumsum(np.exp(us), 1))
row("array vector", "ordered_jacobian({us, us})", [np.cumsum(np.c_[us[:, 0], np.exp(us[:, 1:])], 1)] * 2)
# Each term counts once, however often the result is read.
row("matrix", "rep_matrix(lower_bound_jacobian(v, 0), 2)", np.exp([v, v]).T)
row("real", "target()", total - u @ u / 2 + us.sum() + 2 * us[:, 1:].sum() + v.sum())
