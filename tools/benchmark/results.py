"""What one call of tools/bench measured, and its JSON file."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .draws import Estimate
from .programs import Failure
from .scaling import Growth
from .speed import Comparison, Run

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Results:
    setting: dict[str, str]  # The date, the hardware and the versions, each under the label that the page gives it.
    comparisons: list[Comparison] = field(default_factory=list)
    growths: list[Growth] = field(default_factory=list)

    @property
    def ratios(self) -> dict[str, float]:
        return {each.name: each.ratio for each in self.comparisons if each.ratio is not None}


def save(results: Results, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps({"format_version": FORMAT_VERSION, **asdict(results)}, indent=1) + "\n")


def _run(saved: dict[str, Any] | None) -> Run | None:
    if saved is None:
        return None
    estimates = {column: Estimate(**each) for column, each in saved["estimates"].items()}
    return Run(estimates, saved["seconds"], saved["first_seconds"])


def load(file: Path) -> Results:
    try:
        saved = json.loads(file.read_text())
        if saved["format_version"] != FORMAT_VERSION:
            raise Failure(f"{file} has format version {saved['format_version']}, not {FORMAT_VERSION}")
        comparisons = [Comparison(each["name"], _run(each["gssc"]), _run(each["stan"]), each["fault"],
                                  each["stan_fault"], each["checked"]) for each in saved["comparisons"]]
        return Results(saved["setting"], comparisons, [Growth(**each) for each in saved["growths"]])
    except (KeyError, TypeError, ValueError) as error:
        raise Failure(f"{file} does not hold results of tools/bench") from error
