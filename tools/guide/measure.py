"""Samples a program with gssc or with Stan, and keeps Stan's results as the reference."""

from __future__ import annotations

import json
import resource
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Sequence

from benchmark import draws, speed
from benchmark.draws import Estimate
from benchmark.problems import Inputs, simulated_inputs
from benchmark.programs import Gssc, run_r
from benchmark.simulate import SEED, Simulation
from benchmark.speed import Comparison, Run

from . import simulate

FOLDER = Path(__file__).resolve().parent
# Below this, a column is constant but for rounding, like the diagonal of a correlation matrix.
MIN_SD = 1e-10
# The mean log variance has a kurtosis of 24, so a run of the usual length cannot fix its sd to within 20%.
STAN_DRAWS = {"volatility": 20_000}


@dataclass(frozen=True)
class Program:
    name: str
    watch: list[str]

    @property
    def text(self) -> Path:
        return FOLDER / "programs" / f"{self.name}.stan"

    @property
    def reference(self) -> Path:
        return FOLDER / "reference" / f"{self.name}.json"

    def inputs(self, scratch: Path) -> Inputs:
        return simulated_inputs(self.text, Simulation(getattr(simulate, self.name)(Random(SEED))), scratch)

    def summarise(self, folders: Sequence[Path]) -> draws.Estimates:
        return {column: each for column, each in draws.summarise(folders, self.watch).items() if not each.sd < MIN_SD}


def load() -> dict[str, Program]:
    return {name: Program(name, watch) for name, watch in json.loads((FOLDER / "watch.json").read_text()).items()}


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_gssc(program: Program, gssc: Gssc, scratch: Path, seeds: Sequence[int]) -> Run:
    inputs = program.inputs(scratch)
    start = _children_seconds()
    gssc.compile(inputs, scratch)
    compiled = _children_seconds()
    for seed in seeds:
        gssc.sample(inputs, scratch, scratch / str(seed), "--keep", ",".join(program.watch), "--seed", seed)
    seconds = _children_seconds() - compiled
    return Run(program.summarise([scratch / str(seed) for seed in seeds]), seconds,
               compiled - start + seconds / len(seeds))


def run_stan(program: Program, scratch: Path) -> Run:
    twin = FOLDER / "twins" / program.text.name
    run_r("stan.R", twin if twin.exists() else program.text, program.inputs(scratch).data, "-", 0, 4, 1000,
          STAN_DRAWS.get(program.name, speed.STAN_DRAWS), SEED, scratch / "stan", *program.watch)
    return read_stan(program, scratch / "stan")


def read_stan(program: Program, output: Path) -> Run:
    times = json.loads((output / "run.json").read_text())
    return Run(program.summarise([output]), times["chain_seconds"], times["compile_seconds"] + times["chain_seconds"])


def save_reference(program: Program, stan: Run) -> None:
    rows = ",\n".join(f'  "{column}": [{each.mean:.6g}, {each.sd:.4g}, {each.ess:.0f}]'
                      for column, each in stan.estimates.items())
    program.reference.write_text(f'{{"seconds": {stan.seconds:.4g}, "first_seconds": {stan.first_seconds:.4g},'
                                 f' "mean_sd_ess": {{\n{rows}\n}}}}\n')


def load_reference(program: Program) -> Run:
    saved = json.loads(program.reference.read_text())
    return Run({column: Estimate(*each) for column, each in saved["mean_sd_ess"].items()}, saved["seconds"],
               saved["first_seconds"])


def compare(name: str, ours: Run, stan: Run) -> Comparison:
    return Comparison(name, ours, stan, speed.disagreement(ours.estimates, stan.estimates, speed.MIN_ESS),
                      speed.disagreement(stan.estimates, {}, speed.MIN_STAN_ESS), checked=True)
