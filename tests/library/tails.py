"""Prints tails.txt."""

import numpy as np
from mpmath import mp, mpf
from scipy import stats

from laws import CONTINUOUS, DISCRETE
from reference import arrays, row, rows, section, start

start("tails.py", "type ; expression ; value")
for name, laws in (("continuous", CONTINUOUS), ("discrete", DISCRETE)):
    section(name)
    for law in laws:
        for y in law.points:
            below, above = law.tails(mpf(y))
            variate = "positive_infinity()" if y == mp.inf else y
            arguments = f"({variate} | {law.arguments})" if law.arguments else f"({variate})"
            if y == law.points[0] and law.twin:
                assert np.allclose([float(below), float(above)], [law.twin.cdf(y), law.twin.sf(y)], 1e-7), law.name
                row("real", f"{law.name}_cdf{arguments}", below)
            row("real", f"{law.name}_lcdf{arguments}", mp.log(below) if below < above else mp.log1p(-above))
            row("real", f"{law.name}_lccdf{arguments}", mp.log(above) if above < below else mp.log1p(-below))
ns, v = arrays("ns v")
rows(
    "real",
    ("poisson_cdf(ns | v)", stats.poisson.cdf(ns, v).prod()),
    ("poisson_lccdf(ns | 2)", stats.poisson.logsf(ns, 2).sum()),
)


def wiener_above(t, beta, delta, alpha=1.5):
    """The sine series, integrated term by term."""
    w, t, delta = 1 - mpf(beta), mpf(t), mpf(delta)
    rates = {k: (delta**2 + (k * mp.pi / alpha) ** 2) / 2 for k in range(1, 10 + int(alpha * (mp.dps / t) ** 0.5))}
    series = mp.fsum(k * mp.sin(k * mp.pi * w) * mp.exp(-rate * t) / rate for k, rate in rates.items())
    return mp.pi / alpha**2 * mp.exp(delta * alpha * w) * series


def wiener_below(t, beta, delta, alpha=1.5):
    return mp.expm1(-2 * mpf(delta) * alpha * beta) / mp.expm1(-2 * mpf(delta) * alpha) - wiener_above(t, beta, delta)


def average(f, nodes, weights):
    return mp.fsum(weight * f(mpf(x)) for x, weight in zip(nodes, weights)) / weights.sum()


section("first_passage")
normal, uniform = np.polynomial.hermite_e.hermegauss(30), np.polynomial.legendre.leggauss(16)
for name, tail in (("wiener_lcdf_unnorm", wiener_below), ("wiener_lccdf_unnorm", wiener_above)):
    with mp.workdps(200):
        for y, delta in ((0.25390625, -0.5), (1, -0.5), (400, -0.5), (0.5, 30), (2, -30)):
            # Near a probability of 1 the quadrature has only absolute accuracy.
            if (chance := tail(y - 0.25, 0.375, delta)) < 0.99:
                row("real", f"{name}({y}, 1.5, 0.25, 0.375, {delta})", mp.log(chance))
    with mp.workdps(25):
        spread = average(lambda s: average(lambda z: tail(0.625 + s / 8, 0.375 + z / 4, -0.5), *uniform), *uniform)
        rows(
            "real",
            (f"{name}(v, 1.5, 0, 0.375, 2, 1e-8)", mp.fsum(mp.log(tail(y, 0.375, 2)) for y in v)),
            (f"{name}(1, 1.5, 0.25, 0.375, -0.5, 0, 0.5, 0.25)", mp.log(spread)),
            (
                f"{name}(1, 1.5, 0.25, 0.375, -0.5, 0.5, 0, 0, 1e-8)",
                mp.log(average(lambda z: tail(0.75, 0.375, z / 2 - 0.5), *normal)),
            ),
        )
