"""Samples a problem with gssc and with Stan, checks both answers, and compares their speeds."""

from __future__ import annotations

import json
import math
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from . import draws
from .draws import Estimates
from .problems import FOLDER, Inputs, Problem
from .programs import Failure, Gssc, run_r

SEEDS = (1, 2, 3)
STAN_DRAWS = 1000
MIN_ESS = 400
MIN_STAN_ESS = 100
MAX_Z = 4.5
MAX_SD_ERROR = 0.2


@dataclass(frozen=True)
class Run:
    estimates: Estimates
    seconds: float
    first_seconds: float

    @property
    def speed(self) -> float:
        return min(estimate.ess for estimate in self.estimates.values()) / self.seconds


@dataclass(frozen=True)
class Comparison:
    """A side that failed, or was not asked for, has no run. One that failed or is wrong has a fault."""

    name: str
    gssc: Run | None = None
    stan: Run | None = None
    fault: str = ""
    stan_fault: str = ""
    checked: bool = False

    @property
    def ratio(self) -> float | None:
        if self.gssc and self.stan and not self.fault and not self.stan_fault:
            return self.gssc.speed / self.stan.speed
        return None


def disagreement(estimates: Estimates, known: Estimates, min_ess: float) -> str:
    """Why the estimates cannot be trusted, or nothing. Each test is written so that NaN fails it."""
    for column, got in estimates.items():
        if not got.ess >= min_ess:
            return f"{column} has an ESS of {got.ess:.0f}"
    for column, want in known.items():
        if column not in estimates:
            return f"{column} is missing"
        got = estimates[column]
        if not abs(got.mean - want.mean) <= MAX_Z * math.hypot(got.error, want.error):
            return f"{column} has mean {got.mean:.6g} +- {got.error:.2g}, not {want.mean:.6g} +- {want.error:.2g}"
        if not abs(got.sd - want.sd) <= MAX_SD_ERROR * want.sd:
            return f"{column} has sd {got.sd:.4g}, not {want.sd:.4g}"
    return ""


def _run_gssc(problem: Problem, inputs: Inputs, scratch: Path, gssc: Gssc) -> Run:
    def timed(seed: int) -> float:
        start = time.perf_counter()
        gssc.sample(inputs, scratch, scratch / str(seed), "--chains", 4, "--keep", ",".join(problem.watch),
                    "--seed", seed)
        return time.perf_counter() - start

    first_seconds = timed(max(SEEDS) + 1)
    seconds = sum(map(timed, SEEDS))
    return Run(draws.summarise((scratch / str(seed) for seed in SEEDS), problem.watch), seconds, first_seconds)


def _run_stan(problem: Problem, inputs: Inputs, scratch: Path) -> Run:
    output = scratch / "stan"
    run_r("stan.R", FOLDER / "stan" / f"{problem.model}.stan", inputs.data, inputs.init or "-", int(problem.polar),
          problem.stan_chains, problem.stan_warmup, STAN_DRAWS, SEEDS[0], output, *problem.watch)
    times = json.loads((output / "run.json").read_text())
    return Run(draws.summarise([output], problem.watch), times["chain_seconds"],
               times["compile_seconds"] + times["chain_seconds"])


def compare(problem: Problem, gssc: Gssc, with_stan: bool) -> Comparison:
    known = problem.reference()
    stan, stan_fault = None, ""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        inputs = problem.inputs(scratch)
        try:
            ours = _run_gssc(problem, inputs, scratch, gssc)
        except (Failure, LookupError, ValueError) as error:
            return Comparison(problem.name, fault=str(error))
        if with_stan:
            try:
                stan = _run_stan(problem, inputs, scratch)
                stan_fault = disagreement(stan.estimates, known, MIN_STAN_ESS)
            except (Failure, LookupError, ValueError) as error:
                stan_fault = str(error)
    if not known and stan and not stan_fault:
        known = stan.estimates
    return Comparison(problem.name, ours, stan, disagreement(ours.estimates, known, MIN_ESS), stan_fault, bool(known))
