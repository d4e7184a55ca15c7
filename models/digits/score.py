#!/usr/bin/env python3
"""Clusters the training frames, and prints the weighted F1 on the held-out ones as Markdown."""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import permutations
from pathlib import Path
from statistics import fmean
from typing import Sequence

HERE = Path(__file__).resolve().parent
DATA = json.loads((HERE / "data.json").read_text())
CLUSTERS = range(DATA["K"])
Draws = list[dict[str, str]]


def gssc(program: Path, folder: str, command: str, model: str, flags: str) -> None:
    words = [str(program), command, str(HERE / model), "--data", str(HERE / "data.json"), *flags.split()]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")


def read_draws(folder: Path) -> Draws:
    with open(folder / "draws_1.csv", encoding="utf-8") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def name_clusters(draws: Draws) -> tuple[int, ...]:
    """The digit of each cluster, by the matching that agrees with most labels of the training frames."""
    meetings = Counter((int(draw[f"label.{i + 1}"]) - 1, digit)
                       for draw in draws for i, digit in enumerate(DATA["digit"]))
    return max(permutations(CLUSTERS), key=lambda digits: sum(meetings[pair] for pair in enumerate(digits)))


def predict(draws: Draws, digits: Sequence[int]) -> list[tuple[float, int, int]]:
    """For each held-out frame, its highest mean membership, that cluster's digit and its own."""
    return [(*max((fmean(float(draw[f"membership.{i + 1}.{c + 1}"]) for draw in draws), digits[c]) for c in CLUSTERS),
             digit) for i, digit in enumerate(DATA["new_digit"])]


def weighted_f1(predictions: Sequence[tuple[float, int, int]]) -> float:
    found = Counter(guess for _, guess, _ in predictions)
    support = Counter(digit for _, _, digit in predictions)
    right = Counter(digit for _, guess, digit in predictions if guess == digit)
    return sum(count * 2 * right[digit] / (count + found[digit]) for digit, count in support.items()) / len(predictions)


def score(program: Path, seed: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        gssc(program, folder, "fit", "digits.gssm", f"--estimate share,F --seed {seed} --output fit")
        gssc(program, folder, "run", "point.gssm", "--data fit/estimates.json --chains 1 --draws 1 --output point")
        gssc(program, folder, "run", "digits.gssm", f"--init fit/estimates.json --seed {seed} --output posterior "
             "--chains 1 --warmup 192 --draws 500 --thin 1 --keep label,membership")
        point, posterior = read_draws(Path(folder, "point")), read_draws(Path(folder, "posterior"))
    digits = name_clusters(posterior)
    predictions = predict(posterior, digits)
    sure = [each for each in predictions if each[0] >= 0.95]
    return [weighted_f1(predict(point, digits)), weighted_f1(predictions), weighted_f1(sure),
            len(sure) / len(predictions)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    built = HERE.parent.parent / "build/bin/gssc"
    installed = shutil.which("gssc")
    parser.add_argument("--gssc", type=Path, default=Path(installed) if installed and not built.exists() else built)
    options = parser.parse_args()
    if not options.gssc.is_file():
        parser.error(f"there is no {options.gssc}; run tools/build first")
    print("| Seed | Point estimate | Posterior | Posterior, sure frames | Share that is sure |\n|---|---|---|---|---|")
    for seed in options.seeds:
        print(f"| {seed} |", " | ".join(f"{x:.1%}" for x in score(options.gssc.resolve(), seed)), "|", flush=True)


if __name__ == "__main__":
    main()
