#!/usr/bin/env python3
"""Reruns the paper's two experiments on simulated networks, and prints their figures as Markdown."""

import argparse
import csv
import json
import math
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import Any, Optional, Sequence

HERE = Path(__file__).resolve().parent
Data = dict[str, Any]
Rows = Sequence[Sequence[float]]

TRUTH: Data = {"mu": [20, 10, 5, 2, -10], "sigma_kappa": 2, "sigma_noise": 0.3}
STRENGTH = [60, 20, 20, 20, 5]
MASKS = ("among the last eight nodes", "40% at random")


def nested(cells: Sequence[tuple[str, str]]) -> Data:
    """The variables of a draw or a summary, from entries named as X.2.1 or X[2,1] that come in order."""
    variables: Data = {}
    for name, text in cells:
        variable, *indices = name.replace("[", ".").replace(",", ".").rstrip("]").split(".")
        if indices:
            array = variables.setdefault(variable, [])
            for index in map(int, indices[:-1]):
                if len(array) < index:
                    array.append([])
                array = array[index - 1]
            array.append(float(text))
    return variables


class Simulation:
    """One seed's runs of gssc, each of which replaces the one before."""

    def __init__(self, program: Path, folder: str, seed: int):
        self.program, self.folder, self.seed = program, Path(folder), seed
        self.output = self.folder / "output"

    def gssc(self, command: str, model: str, data: Data, flags: str, start: Optional[Data] = None) -> None:
        words = [str(self.program), command, str(HERE / model), "--seed", str(self.seed), *flags.split(),
                 "--output", str(self.output), "--overwrite"]
        for flag, values in ("--data", data), ("--init", start):
            if values:
                path = self.folder / f"{flag[2:]}.json"
                path.write_text(json.dumps(values))
                words += [flag, str(path)]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")

    def draw(self, count: int, nodes: int) -> Data:
        self.gssc("run", "simulate.gssm", {"J": count, "n": nodes, "k": 5, "strength": STRENGTH, **TRUTH},
                  "--chains 1 --draws 1")
        with open(self.output / "draws_1.csv", encoding="utf-8") as file:
            names, values = (line.strip().split(",") for line in file if not line.startswith("#"))
        return nested(list(zip(names, values)))

    def fit(self, model: str, data: Data, flags: str) -> Data:
        self.gssc("fit", model, data, flags)
        return dict(json.loads((self.output / "estimates.json").read_text()))

    def estimate(self, links: Rows, nodes: int, flags: str = "") -> Data:
        return self.fit("estimate.gssm", {"J": len(links), "n": nodes, "k": 5, "links": links},
                        f"--estimate F,mu,sigma_kappa,sigma_noise {flags}")

    def posterior_mean(self, data: Data, start: Optional[Data] = None) -> Any:
        self.gssc("run", "impute.gssm", data, "--keep links --chains 1 --warmup 128 --draws 200 --thin 2", start)
        with open(self.output / "summary.csv", encoding="utf-8") as file:
            return nested([(row["name"], row["Mean"]) for row in csv.DictReader(file)])["links"]


def draw_mask(kind: str, nodes: int, generator: random.Random) -> set[int]:
    pairs = [(a, b) for a in range(nodes) for b in range(a + 1)]
    if kind == MASKS[0]:
        return {at for at, (_, b) in enumerate(pairs) if b >= nodes - 8}
    links = [at for at, (a, b) in enumerate(pairs) if a != b]
    return set(generator.sample(links, round(0.4 * len(links))))


def relative_error(found: Rows, signal: Rows, masks: Sequence[set[int]]) -> float:
    return fmean(math.dist([x[at] for at in mask], [y[at] for at in mask]) / math.hypot(*(y[at] for at in mask))
                 for x, y, mask in zip(found, signal, masks))


def impute(simulation: Simulation, count: int) -> dict[str, list[float]]:
    """For each mask, the errors of the posterior mean, the oracle, the mode and the sample mean."""
    nodes = 20
    drawn = simulation.draw(2 * count, nodes)
    new = {name: drawn[name][:count] for name in ("Gamma", "kappa", "signal", "links")}
    training = drawn["links"][count:]
    estimates = simulation.estimate(training, nodes, "--iterations 128")
    generator = random.Random(simulation.seed)
    errors = {}
    for kind in MASKS:
        masks = [draw_mask(kind, nodes, generator) for _ in range(count)]
        links = [[None if at in mask else x for at, x in enumerate(row)] for row, mask in zip(new["links"], masks)]
        data = {"J": count, "n": nodes, "k": 5, "links": links}
        found = (simulation.posterior_mean(data | estimates),
                 simulation.posterior_mean(data | TRUTH | {"F": drawn["F"]},
                                           {name: new[name] for name in ("Gamma", "kappa", "links")}),
                 simulation.fit("impute.gssm", data | estimates, "--estimate links,Gamma,kappa --starts 1")["links"],
                 [[fmean(column) for column in zip(*training)]] * count)
        errors[kind] = [relative_error(each, new["signal"], masks) for each in found]
        print(f"Seed {simulation.seed}, {kind}:", *(f"{error:.4f}" for error in errors[kind]), file=sys.stderr)
    return errors


def print_imputation(simulations: Sequence[Simulation], count: int) -> None:
    errors = [impute(simulation, count) for simulation in simulations]
    print("| Masked links | Posterior mean | Oracle | Ratio | Mode | Sample mean |\n|---|---|---|---|---|---|")
    for kind in MASKS:
        ours, oracle, mode, mean = map(fmean, zip(*(each[kind] for each in errors)))
        print(f"| {kind} | {ours:.3f} | {oracle:.3f} | {ours / oracle:.3f} | {mode:.3f} | {mean:.3f} |")


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def print_recovery(simulations: Sequence[Simulation], count: int) -> None:
    print("| Seed | Mean weights, sorted | Error | Wall time | CPU time |\n|---|---|---|---|---|")
    for simulation in simulations:
        links = simulation.draw(count, 25)["links"]
        wall, processor = time.monotonic(), processor_seconds()
        mu = sorted(simulation.estimate(links, 25)["mu"], reverse=True)
        wall, processor = time.monotonic() - wall, processor_seconds() - processor
        error = math.dist(mu, TRUTH["mu"]) / math.hypot(*TRUTH["mu"])
        print(f"| {simulation.seed} | {', '.join(f'{x:.2f}' for x in mu)} | {error:.1%} | {wall:.0f} s "
              f"| {processor:.0f} s |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=("imputation", "recovery"))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="one simulation for each")
    parser.add_argument("--networks", type=int, help="default: the paper's 200 and 812")
    built = HERE.parent.parent / "build/bin/gssc"
    installed = shutil.which("gssc")
    parser.add_argument("--gssc", type=Path, default=Path(installed) if installed and not built.exists() else built)
    options = parser.parse_args()
    if not options.gssc.is_file():
        parser.error(f"there is no {options.gssc}; run tools/build first")
    with tempfile.TemporaryDirectory() as folder:
        simulations = [Simulation(options.gssc.resolve(), folder, seed) for seed in options.seeds]
        if options.experiment == "imputation":
            print_imputation(simulations, options.networks or 200)
        else:
            print_recovery(simulations, options.networks or 812)


if __name__ == "__main__":
    main()
