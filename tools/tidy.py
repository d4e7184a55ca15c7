"""Runs clang-tidy for tools/lint: python3 tools/tidy.py CLANG_TIDY FILE...

Most of its time goes to the standard headers, so files that are compiled alike are checked as one text. That can only
clear them. A file with a finding, which may be a mere clash of private names, is checked again on its own.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BUILD = Path("build")
GCC_OPTIONS_ARE_FINE = ["--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-Wno-ignored-optimization-argument"]

FLAGS_OF_UNBUILT = ("-std=c++20", "-I.", "-Ilib", "-isystem", "/usr/include/eigen3")

Flags = tuple[str, ...]


def sources_of(unit: Path) -> list[Path]:
    """A unity build compiles files that only include the sources."""
    if unit.parent.name != "Unity":
        return [unit]
    return [Path(name) for name in re.findall(r'#include "(.*)"', unit.read_text())]


def batches_of(files: list[Path]) -> list[tuple[Flags, list[Path]]]:
    """Each batch has one folder and one set of flags. The largest come first, so that the cores end together."""
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        for source in sources_of(Path(entry["file"])):
            flags[source.resolve()] = tuple(words[1:words.index("-o")])
    batches = defaultdict(list)
    unbuilt: list[tuple[Flags, list[Path]]] = []
    for file in files:
        if file.resolve() in flags:
            batches[flags[file.resolve()], file.parent].append(file)
        else:
            unbuilt.append((FLAGS_OF_UNBUILT, [file]))
    return sorted(((key[0], batch) for key, batch in batches.items()), key=lambda item: -len(item[1])) + unbuilt


def findings(command: list[str]) -> str:
    """Empty if the command succeeds."""
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    return f"{run.stdout}clang-tidy ended with status {run.returncode}\n" if run.returncode else ""


def suspects_among(tidy: list[str], flags: Flags, files: list[Path]) -> set[Path]:
    texts = [file.read_text() + "\n" for file in files]
    owners = [file for file, text in zip(files, texts) for _ in range(text.count("\n"))]
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=BUILD) as joined:
        joined.write("".join(texts))
        joined.flush()
        found = findings([*tidy, "--config-file=.clang-tidy", joined.name, "--", *flags, "-ferror-limit=0"])
    if not found:
        return set()
    lines = re.findall(re.escape(Path(joined.name).name) + r":(\d+):\d+: error", found)
    return {owners[int(line) - 1] for line in lines} or set(files)


def check(tidy: list[str], flags: Flags, files: list[Path]) -> str:
    if len(files) <= 1:
        return "".join(findings([*tidy, str(file), "--", *flags]) for file in files)
    suspects = suspects_among(tidy, flags, files)
    if not suspects:
        return ""
    alone = "".join(check(tidy, flags, [file]) for file in sorted(suspects))
    return alone + check(tidy, flags, [file for file in files if file not in suspects])


def main() -> int:
    tidy = [sys.argv[1], "--quiet", *GCC_OPTIONS_ARE_FINE]
    batches = batches_of([Path(name) for name in sys.argv[2:]])
    status = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for found in pool.map(lambda batch: check(tidy, *batch), batches):
            print(found, end="", flush=True)
            status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main())
