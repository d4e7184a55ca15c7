"""The problems of problems.json: their files and their reference posteriors."""

from __future__ import annotations

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from . import simulate
from .draws import Estimate, Estimates

FOLDER = Path(__file__).resolve().parent
PROJECT = FOLDER.parent.parent

SIMULATED: dict[str, Callable[[], simulate.Simulation]] = {
    "eigenmodel_hubs": simulate.eigenmodel,
    "regression_scores": simulate.regression,
    "hierarchy_counties": simulate.hierarchy,
}


@dataclass(frozen=True)
class Inputs:
    model: Path
    data: Path
    init: Path | None


def model_path(model: str) -> Path:
    return FOLDER / "models" / f"{model}.gssm"


def simulated_inputs(model: Path, simulation: simulate.Simulation, scratch: Path) -> Inputs:
    data, init = scratch / "data.json", scratch / "init.json"
    data.write_text(json.dumps(simulation.data))
    if not simulation.init:
        return Inputs(model, data, None)
    init.write_text(json.dumps(simulation.init))
    return Inputs(model, data, init)


@dataclass(frozen=True)
class Problem:
    """An entry of problems.json. README.md explains the fields."""

    name: str
    model: str
    watch: list[str]
    model_file: str = ""
    data_file: str = ""
    also_generate: str = ""
    polar: bool = False
    stan_chains: int = 4
    stan_warmup: int = 1000

    def inputs(self, scratch: Path) -> Inputs:
        """The files to sample from. Those that are not stored are written to `scratch`."""
        model = self._model(scratch)
        if self.name in SIMULATED:
            return simulated_inputs(model, SIMULATED[self.name](), scratch)
        data = PROJECT / self.data_file if self.data_file else FOLDER / "data" / f"{self.name}.json"
        init = FOLDER / "data" / f"{self.name}.init.json"
        return Inputs(model, data, init if init.exists() else None)

    def reference(self) -> Estimates:
        """The known posterior, which is empty for data simulated at run time."""
        with (FOLDER / "reference.csv").open() as file:
            return {row["column"]: Estimate(float(row["mean"]), float(row["sd"]), float(row["ess"]))
                    for row in csv.DictReader(file) if row["problem"] == self.name}

    def _model(self, scratch: Path) -> Path:
        stored = PROJECT / self.model_file if self.model_file else model_path(self.model)
        if not self.also_generate:
            return stored
        # Generated quantities are the last block, so the last brace closes them.
        body, _, rest = stored.read_text().rpartition("}")
        extended = scratch / stored.name
        extended.write_text(f"{body}  {self.also_generate}\n}}{rest}")
        return extended


def load() -> dict[str, Problem]:
    entries = json.loads((FOLDER / "problems.json").read_text())
    return {name: Problem(name, **fields) for name, fields in entries.items()}
