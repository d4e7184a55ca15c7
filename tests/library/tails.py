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
