"""Prints unnormalised.txt: densities under `~`, which drops their fixed normalisers."""

import numpy as np
from numpy import linalg, log
from scipy.linalg import eigvalsh

from reference import arrays, number, section, start

A, B, S, C, X, R, pole = arrays("A B S C X R pole")
start("unnormalised.py", "variate ; distribution ; arguments ; log density, less the normaliser")

section("manifolds")
b = np.array([2, -0.5])
for variate, distribution, arguments, value in [
    ("X", "matrix_von_mises_fisher", "B", np.trace(B.T @ X)),
    ("R", "matrix_fisher", "A", np.trace(A.T @ R)),
    ("X", "matrix_bingham", "S", np.trace(X.T @ S @ X)),
    ("X", "matrix_bingham", "S, [2, -0.5]'", np.trace(np.diag(b) @ X.T @ S @ X)),
    ("pole", "matrix_bingham", "S", pole @ S @ pole),
    ("pole", "matrix_bingham", "S, [2]'", 2 * pole @ S @ pole),
    ("S", "riemannian_normal", "C, 0.7", -np.sum(log(eigvalsh(S, C))**2) / (2 * 0.7**2) - 2 * linalg.slogdet(S)[1]),
]:
    print(f"{variate} ; {distribution} ; {arguments} ; {number(value)}")
