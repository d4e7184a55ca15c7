"""Writes results into docs/performance.md, and draws its plot."""

from __future__ import annotations

from pathlib import Path

from . import tables
from .programs import Failure, run_r
from .results import Results


def replace_section(text: str, section: str, content: str) -> str:
    """The text with `content` between the section's markers."""
    opening, closing = f"<!-- begin {section} -->", f"<!-- end {section} -->"
    before, _, rest = text.partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise Failure(f"the page lacks the markers {opening} and {closing}")
    return f"{before}{opening}\n\n{content}\n\n{closing}{after}"


def write(results: Results, page: Path) -> None:
    parts = [tables.report(results)]
    plot = page.with_suffix(".svg")
    if not results.growths:
        if not results.ratios:
            raise Failure("these results hold no ratio to Stan, so the page is left as it is")
        parts.append(f"![The ratio of gssc's speed to Stan's for each problem, on a log axis]({plot.name})")
    parts.append("\n".join(f"- {label}: {value}" for label, value in results.setting.items()))
    section = "scaling" if results.growths else "speed"
    text = replace_section(page.read_text(encoding="utf-8"), section, "\n\n".join(parts))
    if results.ratios:
        run_r("plot.R", plot, *(word for pair in results.ratios.items() for word in pair))
    page.write_text(text, encoding="utf-8")
