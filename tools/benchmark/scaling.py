"""Times a sweep of a model at two sizes."""

from __future__ import annotations

import json
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from . import simulate
from .problems import model_path, simulated_inputs
from .programs import Gssc

FACTOR = 10
WARMUP = 300
DRAWS = 50
TARGET_SECONDS = 0.5
REPEATS = 9
MAX_CALIBRATIONS = 5


@dataclass(frozen=True)
class Family:
    generate: Callable[[int], simulate.Simulation]
    size: int
    unit: str
    keep: str  # One scalar, so that writing draws costs the same at both sizes.


FAMILIES = {
    "covariance": Family(simulate.covariance, 178, "observations", "log_det"),
    "regression": Family(simulate.regression, 434, "observations", "sigma"),
    "networks": Family(simulate.networks, 20, "networks", "sigma_noise"),
    "hierarchy": Family(simulate.hierarchy, 85, "counties", "sigma"),
}


@dataclass(frozen=True)
class Growth:
    name: str
    unit: str
    sizes: list[int]
    sweep_seconds: list[float]


def _sweep_timer(name: str, size: int, gssc: Gssc, scratch: Path) -> Callable[[], float]:
    scratch.mkdir()
    family = FAMILIES[name]
    inputs = simulated_inputs(model_path(name), family.generate(size), scratch)
    output = scratch / "run"

    def timed(thin: int) -> float:
        gssc.sample(inputs, scratch, output, "--overwrite", "--chains", 1, "--warmup", WARMUP, "--draws", DRAWS,
                    "--thin", thin, "--seed", 1, "--keep", family.keep)
        return float(json.loads((output / "run.json").read_text())["chains"][0]["sampling_seconds"])

    # A short run is mostly overhead and so overstates a sweep, hence more than one try at the length.
    thin = 1
    for _ in range(MAX_CALIBRATIONS):
        seconds = timed(thin)
        if seconds >= 0.8 * TARGET_SECONDS:
            break
        thin = math.ceil(thin * TARGET_SECONDS / seconds)
    return lambda: timed(thin) / (DRAWS * thin)


def measure(name: str, gssc: Gssc) -> Growth:
    family = FAMILIES[name]
    sizes = [family.size, FACTOR * family.size]
    with tempfile.TemporaryDirectory() as scratch:
        timers = [_sweep_timer(name, size, gssc, Path(scratch) / str(size)) for size in sizes]
        # The sizes take turns, so that a slow spell of the machine does not pass for growth.
        rounds = [[timer() for timer in timers] for _ in range(REPEATS)]
    return Growth(name, family.unit, sizes, [min(times) for times in zip(*rounds)])
