"""Seeded data for the models, drawn at run time. The variables have the names that the models declare."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from operator import mul
from random import Random
from typing import Any, Sequence

Matrix = list[list[float]]

SEED = 1


@dataclass(frozen=True)
class Simulation:
    data: dict[str, Any]
    # The true parameters, for models whose local modes make the start matter.
    init: dict[str, Any] = field(default_factory=dict)


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return math.fsum(map(mul, a, b))


def _frame(rows: Matrix) -> Matrix:
    """The columns, orthonormalised by modified Gram-Schmidt."""
    basis: Matrix = []
    for at in range(len(rows[0])):
        column = [row[at] for row in rows]
        for earlier in basis:
            overlap = _dot(column, earlier)
            column = [x - overlap * e for x, e in zip(column, earlier)]
        length = math.sqrt(_dot(column, column))
        basis.append([x / length for x in column])
    return [list(row) for row in zip(*basis)]


def _low_rank(frame: Matrix, weights: Sequence[float]) -> Matrix:
    """frame * diag(weights) * frame'."""
    scaled = [[x * weight for x, weight in zip(row, weights)] for row in frame]
    return [[_dot(left, right) for right in frame] for left in scaled]


def regression(observations: int = 434) -> Simulation:
    """A binary and a continuous predictor, correlated and far from centred, and their interaction."""
    random = Random(SEED)
    group = [int(random.random() < 0.8) for _ in range(observations)]
    level = [random.gauss(92 + 10 * g, 14) for g in group]
    score = [random.gauss(-10 + 50 * g + x - 0.5 * g * x, 18) for g, x in zip(group, level)]
    return Simulation({"N": observations, "kid_score": score, "mom_hs": group, "mom_iq": level})


def hierarchy(counties: int = 85) -> Simulation:
    """About eleven observations a county. Sizes are log-normal: some counties have one, and some a hundred."""
    random = Random(SEED)
    observations = counties * 919 // 85
    weights = [random.lognormvariate(0, 1.4) for _ in range(counties)]
    county = sorted([*range(counties), *random.choices(range(counties), weights, k=observations - counties)])
    alpha = [random.gauss(1.5, 0.3) for _ in range(counties)]
    floor = [int(random.random() < 0.17) for _ in county]
    response = [random.gauss(alpha[j] - 0.7 * f, 0.7) for j, f in zip(county, floor)]
    return Simulation({"N": observations, "J": counties, "county_idx": [j + 1 for j in county],
                       "floor_measure": floor, "log_radon": response})


def eigenmodel(nodes: int = 270) -> Simulation:
    """A sparse network. One row of U in four is three times as long as the others, and those are its hubs."""
    random = Random(SEED)
    eigenvalues, offset = [-170.0, 150.0, 230.0], -4.8
    rows = [[random.gauss(0, 1) for _ in eigenvalues] for _ in range(nodes)]
    frame = _frame([[x / math.hypot(*row) * (1 if i % 4 else 3) for x in row] for i, row in enumerate(rows)])
    affinity = _low_rank(frame, eigenvalues)
    links = [[0] * nodes for _ in range(nodes)]
    for i in range(nodes):
        for j in range(i):
            links[i][j] = links[j][i] = int(random.random() < 1 / (1 + math.exp(-offset - affinity[i][j])))
    return Simulation({"n": nodes, "k": len(eigenvalues), "Y": links},
                      {"U": frame, "lambda": eigenvalues, "offset_logit": offset})


def covariance(observations: int = 178) -> Simulation:
    """Thirteen standard normal variables that share one factor."""
    random = Random(SEED)
    loadings = [random.uniform(-0.9, 0.9) for _ in range(13)]
    factors = [random.gauss(0, 1) for _ in range(observations)]
    rows = [[random.gauss(a * factor, math.sqrt(1 - a * a)) for a in loadings] for factor in factors]
    return Simulation({"N": observations, "D": len(loadings), "Y": rows})


def networks(count: int = 20) -> Simulation:
    """Weighted networks on twenty nodes, each of rank five plus noise, with patterns near a shared frame."""
    random = Random(SEED)
    nodes, mu, sigma_kappa, sigma_noise, concentration = 20, [20.0, 10.0, 5.0, 2.0, -10.0], 2.0, 0.3, 50.0
    mode = _frame([[random.gauss(0, 1) for _ in mu] for _ in range(nodes)])
    frames, weights, matrices = [], [], []
    for _ in range(count):
        # The normal approximation to the matrix von Mises-Fisher law.
        frames.append(_frame([[random.gauss(x, 1 / math.sqrt(concentration)) for x in row] for row in mode]))
        weights.append([random.gauss(m, sigma_kappa) for m in mu])
        matrix = _low_rank(frames[-1], weights[-1])
        for i in range(nodes):
            matrix[i][i] = random.gauss(matrix[i][i], math.sqrt(2) * sigma_noise)
            for j in range(i):
                matrix[i][j] = matrix[j][i] = random.gauss(matrix[i][j], sigma_noise)
        matrices.append(matrix)
    return Simulation(
        {"J": count, "n": nodes, "k": len(mu), "F": [[concentration * x for x in row] for row in mode], "A": matrices},
        {"Gamma": frames, "kappa": weights, "mu": mu, "sigma_kappa": sigma_kappa, "sigma_noise": sigma_noise})
