"""Measures gssc beside Stan, one core each, and checks both answers.

Speed is the effective sample size of the worst watched quantity per second. docs/performance.md has the method.
The exit status is 1 if an answer is wrong or a bound is missed, and 2 if the benchmark cannot run.
"""

from __future__ import annotations

import argparse
import shlex
import sys
import time
from pathlib import Path
from statistics import geometric_mean

from . import page, problems, programs, results, scaling, speed, tables
from .problems import PROJECT
from .programs import Failure, Gssc
from .results import Results

PAGE = PROJECT / "docs" / "performance.md"


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("tools/bench", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="problems, or with --scaling models (default: all)")
    add("--no-stan", action="store_true", help="measure gssc alone")
    add("--scaling", action="store_true", help="time a sweep at two sizes instead; needs no Stan")
    add("--write", action="store_true", help="put the table into docs/performance.md, and draw its plot")
    add("--from", dest="saved", type=Path, metavar="FILE", help="take the results from an earlier call's file")
    add("--gssc", type=Path, default=PROJECT / "build/bin/gssc", metavar="FILE", help="default: build/bin/gssc")
    add("--flags", type=shlex.split, default=[], help="more flags for gssc run, as in --flags=--no-optimise")
    add("--mean", type=float, default=0, metavar="RATIO", help="fail if the ratios' geometric mean is under this")
    add("--each", type=float, default=0, metavar="RATIO", help="fail if any ratio is under this")
    options = parser.parse_args()
    if options.saved and (options.names or options.flags or options.no_stan):
        parser.error("--from measures nothing, so it takes no names, --flags or --no-stan")
    if options.no_stan and options.write and not options.scaling:
        parser.error("--write needs Stan's figures, so it cannot go with --no-stan")
    if (options.no_stan or options.scaling) and (options.mean or options.each):
        parser.error("--mean and --each bound ratios to Stan, so they cannot go with --no-stan or --scaling")
    known = list(scaling.FAMILIES) if options.scaling else list(problems.load())
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no {unknown[0]}; choose from {', '.join(known)}")
    options.names = list(dict.fromkeys(options.names)) or known
    return options


def _measure(options: argparse.Namespace) -> Results:
    """Prints and saves each row as it comes, so that an interrupted call loses only the current one."""
    gssc = Gssc(options.gssc.absolute(), options.flags)
    with_stan = not (options.no_stan or options.scaling)
    measured = Results({"Date": time.strftime("%Y-%m-%d"), "Hardware": programs.hardware(),
                        "Program": gssc.version(), "Compiler": programs.compiler_version()})
    if with_stan:
        measured.setting["Stan"] = programs.stan_version()
    file = PROJECT / "build/bench" / time.strftime(f"{'scaling' if options.scaling else 'speed'}-%Y%m%d-%H%M%S.json")
    print(f"Saving the results to {file}\n")
    print(tables.header(tables.SCALING_COLUMNS if options.scaling else tables.SPEED_COLUMNS), flush=True)
    for name in options.names:
        if options.scaling:
            measured.growths.append(scaling.measure(name, gssc))
            print(tables.scaling_row(measured.growths[-1]), flush=True)
        else:
            measured.comparisons.append(speed.compare(problems.load()[name], gssc, with_stan))
            print(tables.speed_row(measured.comparisons[-1]), flush=True)
        results.save(measured, file)
    if measured.comparisons:
        print(f"\n{tables.verdict(measured)}")
    return measured


def _passes(measured: Results, mean: float, each: float) -> bool:
    if any(comparison.fault for comparison in measured.comparisons):
        return False
    if not (mean or each):
        return True
    ratios = measured.ratios.values()
    if ratios and geometric_mean(ratios) >= mean and min(ratios) >= each:
        return True
    print(f"The ratios do not reach {mean:g} in geometric mean and {each:g} each.", file=sys.stderr)
    return False


def main() -> int:
    options = _parse()
    try:
        if options.saved:
            measured = results.load(options.saved)
            print(tables.report(measured))
        else:
            measured = _measure(options)
        if options.write:
            page.write(measured, PAGE)
            print(f"\nWrote {PAGE}")
    except (Failure, OSError) as error:
        print(f"tools/bench: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0 if _passes(measured, options.mean, options.each) else 1
