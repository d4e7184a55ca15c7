"""Runs ordinary Stan programs with gssc, checks each posterior against Stan's, and compares the speeds.

Speed is the effective sample size of the worst watched quantity per CPU-second. docs/from-stan.md has the method.
The exit status is 1 if a posterior differs from Stan's, and 2 if the programs cannot be run.
"""

from __future__ import annotations

import argparse
import shlex
import sys
import tempfile
import time
from pathlib import Path

from benchmark import page, programs, speed, tables
from benchmark.problems import PROJECT
from benchmark.programs import Failure, Gssc
from benchmark.results import Results
from benchmark.speed import Comparison

from . import measure

PAGE = PROJECT / "docs" / "from-stan.md"


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("tools/bench-guide", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="programs (default: all)")
    add("--stan", action="store_true", help="run Stan too, in place of reading its stored results and times")
    add("--write", action="store_true", help="store Stan's results if it ran; with no NAME, fill in docs/from-stan.md")
    add("--gssc", type=Path, default=PROJECT / "build/bin/gssc", metavar="FILE", help="default: build/bin/gssc")
    add("--flags", type=shlex.split, default=[], help="more flags for gssc run, as in --flags=--no-optimise")
    options = parser.parse_args()
    known = measure.load()
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no {unknown[0]}; choose from {', '.join(known)}")
    options.programs = [known[name] for name in dict.fromkeys(options.names or known)]
    return options


def _compare(program: measure.Program, gssc: Gssc, options: argparse.Namespace) -> Comparison:
    with tempfile.TemporaryDirectory() as folder:
        stan = measure.run_stan(program, Path(folder)) if options.stan else measure.load_reference(program)
        if options.stan and options.write:
            measure.save_reference(program, stan)
        try:
            return measure.compare(program.name, measure.run_gssc(program, gssc, Path(folder), speed.SEEDS), stan)
        except (Failure, LookupError, ValueError) as error:
            return Comparison(program.name, stan=stan, fault=str(error))


def _measure(options: argparse.Namespace) -> Results:
    gssc = Gssc(options.gssc.absolute(), options.flags)
    results = Results({"Date": time.strftime("%Y-%m-%d"), "Hardware": programs.hardware(),
                       "Program": gssc.version(), "Compiler": programs.compiler_version()})
    if options.stan:
        print(f"{programs.stan_version()}\n")
    else:
        print("Stan's times are the stored ones, from the machine of docs/from-stan.md. --stan measures them here.\n")
    print(tables.header(tables.SPEED_COLUMNS), flush=True)
    for program in options.programs:
        results.comparisons.append(_compare(program, gssc, options))
        print(tables.speed_row(results.comparisons[-1]), flush=True)
    print(f"\n{tables.verdict(results)}")
    return results


def _write(results: Results) -> None:
    setting = "\n".join(f"- {label}: {value}" for label, value in results.setting.items())
    text = page.replace_section(PAGE.read_text(encoding="utf-8"), "speed", f"{tables.report(results)}\n\n{setting}")
    PAGE.write_text(text, encoding="utf-8")
    print(f"\nWrote {PAGE}")


def main() -> int:
    options = _parse()
    try:
        results = _measure(options)
        if options.write and not options.names:
            _write(results)
    except (Failure, OSError) as error:
        print(f"tools/bench-guide: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return int(any(each.fault for each in results.comparisons))
