"""Reads the draws of a run and measures them, independently of either sampler's own diagnostics."""

from __future__ import annotations

import csv
import math
from dataclasses import dataclass
from operator import mul
from pathlib import Path
from typing import Iterable, Sequence

Chains = list[list[float]]

MAX_LAG = 1000


@dataclass(frozen=True)
class Estimate:
    mean: float
    sd: float
    ess: float

    @property
    def error(self) -> float:
        """The Monte Carlo standard error of the mean."""
        return self.sd / math.sqrt(self.ess)


Estimates = dict[str, Estimate]


def read(folders: Iterable[Path], variables: Sequence[str]) -> dict[str, Chains]:
    """Every column of the variables, with one chain for each draws_N.csv in the folders."""
    columns: dict[str, Chains] = {}
    for folder in folders:
        files = sorted(folder.glob("draws_*.csv"))
        if not files:
            raise LookupError("no draws_N.csv was written")
        for file in files:
            with file.open() as lines:
                header, *rows = csv.reader(line for line in lines if line.strip() and line[0] != "#")
            owners = [column.partition(".")[0] for column in header]
            if missing := [variable for variable in variables if variable not in owners]:
                raise LookupError(f"{file.name} has no column for {missing[0]}")
            for at, column in enumerate(header):
                if owners[at] in variables:
                    columns.setdefault(column, []).append([float(row[at]) for row in rows])
    return columns


def estimate(chains: Chains) -> Estimate:
    """Mean, sd and the effective sample size of the mean: split chains, Geyer's monotone sequence."""
    n = min(map(len, chains)) // 2
    if n < 2:
        raise ValueError("a chain has fewer than four draws")
    halves = [part for chain in chains for part in (chain[:n], chain[-n:])]
    means = [math.fsum(half) / n for half in halves]
    mean = math.fsum(means) / len(halves)
    centred = [[x - m for x in half] for half, m in zip(halves, means)]
    total = n * len(halves)

    def autocovariance(lag: int) -> float:
        return math.fsum(sum(map(mul, half, half[lag:])) for half in centred) / total

    spread = autocovariance(0)
    variance = spread + sum((m - mean) ** 2 for m in means) / (len(halves) - 1)
    if not variance > 0:
        return Estimate(mean, 0.0, 1.0)
    within = spread * n / (n - 1)
    time, previous = -1.0, math.inf
    for lag in range(0, min(n - 1, MAX_LAG), 2):
        pair = 2 - (2 * within - autocovariance(lag) - autocovariance(lag + 1)) / variance
        if pair <= 0:
            break
        previous = min(previous, pair)
        time += 2 * previous
    # Antithetic chains can drive the sum to zero, so the ESS is capped at total * log10(total).
    return Estimate(mean, math.sqrt(variance), total / max(time, 1 / math.log10(total)))


def summarise(folders: Iterable[Path], variables: Sequence[str]) -> Estimates:
    return {column: estimate(chains) for column, chains in read(folders, variables).items()}
