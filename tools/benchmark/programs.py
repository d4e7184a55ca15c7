"""Runs gssc and R, and asks them and the machine what they are."""

from __future__ import annotations

import os
import platform
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from .problems import FOLDER, Inputs

TIMEOUT_SECONDS = 7200
STAN_PACKAGES = "r-cran-rstan r-cran-jsonlite r-cran-bh r-cran-rcppeigen"


class Failure(Exception):
    """Something that stops a measurement, worded for the user."""


def run(command: Sequence[object], environment: dict[str, str] | None = None) -> str:
    """The standard output of a command that must succeed."""
    words = [str(word) for word in command]
    name = Path(words[0]).name
    try:
        done = subprocess.run(words, capture_output=True, text=True, errors="replace", timeout=TIMEOUT_SECONDS,
                              env={**os.environ, **(environment or {})})
    except OSError as error:
        raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{name} did not finish in {TIMEOUT_SECONDS} s") from error
    if done.returncode != 0:
        raise Failure(f"{name} ended with status {done.returncode}: {done.stderr.strip()[-400:]}")
    return done.stdout


def run_r(script: str, *arguments: object) -> None:
    if not shutil.which("Rscript"):
        raise Failure("R is missing; on Debian or Ubuntu, run: apt-get install r-base-core")
    run(["Rscript", FOLDER / script, *arguments])


@dataclass(frozen=True)
class Gssc:
    program: Path
    flags: list[str]

    def compile(self, inputs: Inputs, scratch: Path) -> None:
        """Leaves the compiled model in `scratch`, for `sample` to find."""
        run([self.program, "check", inputs.model, "--data", inputs.data], {"XDG_CACHE_HOME": str(scratch)})

    def sample(self, inputs: Inputs, scratch: Path, output: Path, *options: object) -> None:
        """Samples on one thread. Compiled models go to `scratch`, so the first call with a new one compiles."""
        start = ["--init", inputs.init] if inputs.init else []
        run([self.program, "run", inputs.model, "--data", inputs.data, *start, "--threads", 1, "--output", output,
             *options, *self.flags], {"XDG_CACHE_HOME": str(scratch)})

    def version(self) -> str:
        if not self.program.is_file():
            raise Failure(f"there is no {self.program}; run tools/build, or name the program with --gssc")
        return " ".join([run([self.program, "--version"]).strip(), *self.flags])


def stan_version() -> str:
    query = ("for (p in c('rstan', 'jsonlite', 'BH', 'RcppEigen')) find.package(p);"
             "cat('Stan', rstan::stan_version(), 'through RStan', format(packageVersion('rstan')),"
             "    'and R', format(getRversion()))")
    try:
        return run(["Rscript", "-e", query]).strip()
    except Failure as failure:
        raise Failure(f"R or RStan is missing ({failure})\n"
                      f"On Debian or Ubuntu, run: apt-get install {STAN_PACKAGES}\n"
                      "Or measure gssc alone, with --no-stan.") from failure


def compiler_version() -> str:
    """The compiler that gssc picks for models."""
    on_path = next(filter(shutil.which, ("g++", "clang++")), "c++")
    command = os.environ.get("GSSM_CXX") or os.environ.get("CXX") or on_path
    return run([*shlex.split(command), "--version"]).partition("\n")[0]


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    gigabytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    usable, present = len(os.sched_getaffinity(0)), os.cpu_count()
    cores = usable if usable == present else f"{usable} of {present}"
    return f"{next(names, platform.machine())}, {cores} cores, {gigabytes:.0f} GB"
