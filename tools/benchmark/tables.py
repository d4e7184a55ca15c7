"""Results as Markdown tables, padded so that the same text serves the terminal and the page."""

from __future__ import annotations

from statistics import geometric_mean
from typing import Sequence

from .results import Results
from .scaling import Growth
from .speed import Comparison, Run

SPEED_COLUMNS = ("Problem", "gssc, ESS/s", "Stan, ESS/s", "  Ratio", "gssc first, s", "Stan first, s")
SCALING_COLUMNS = ("Model", "        Base size", "Sweep, µs", "At ten times, µs", "Growth")
NAME_WIDTH = 18


def _figure(value: float | None) -> str:
    """Three significant digits, and no exponent."""
    if value is None:
        return "-"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}"


def _row(columns: Sequence[str], name: str, *cells: str) -> str:
    padded = [cell.rjust(len(column)) for column, cell in zip(columns[1:], cells)]
    return "| " + " | ".join([name.ljust(NAME_WIDTH), *padded]) + " |"


def header(columns: Sequence[str]) -> str:
    rules = [":".rjust(len(column), "-") for column in columns[1:]]
    return _row(columns, *columns) + "\n" + _row(columns, "-" * NAME_WIDTH, *rules)


def speed_row(comparison: Comparison) -> str:
    sides: list[Run | None] = [None if comparison.fault else comparison.gssc,
                               None if comparison.stan_fault else comparison.stan]
    speeds = [side.speed if side else None for side in sides]
    firsts = [side.first_seconds if side else None for side in sides]
    return _row(SPEED_COLUMNS, comparison.name, *map(_figure, [*speeds, comparison.ratio, *firsts]))


def scaling_row(growth: Growth) -> str:
    small, large = growth.sweep_seconds
    return _row(SCALING_COLUMNS, growth.name, f"{growth.sizes[0]} {growth.unit}",
                *map(_figure, [1e6 * small, 1e6 * large, large / small]))


def verdict(results: Results) -> str:
    """How many answers were right, the ratios in brief, and the reason for every gap in the table."""
    right = sum(each.checked and not each.fault for each in results.comparisons)
    text = f"Answers checked and right: {right} of {len(results.comparisons)}."
    if ratios := results.ratios:
        text += (f" Ratio to Stan: {_figure(geometric_mean(ratios.values()))} in geometric mean over {len(ratios)},"
                 f" and {_figure(min(ratios.values()))} at worst.")
    notes = []
    for each in results.comparisons:
        if each.fault:
            notes.append(f"{each.name} failed: {each.fault}")
        elif not each.checked:
            notes.append(f"{each.name} is unchecked, since only a good run of Stan can check it")
        if each.stan_fault:
            notes.append(f"{each.name} has no ratio, since in Stan's run {each.stan_fault}")
    bullets = "".join(f"\n- {' '.join(note.split())}" for note in notes)
    return f"{text}\n{bullets}" if notes else text


def report(results: Results) -> str:
    if results.growths:
        return "\n".join([header(SCALING_COLUMNS), *map(scaling_row, results.growths)])
    return "\n".join([header(SPEED_COLUMNS), *map(speed_row, results.comparisons), "", verdict(results)])
