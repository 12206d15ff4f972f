#!/usr/bin/python3
"""Runs families of inputs at a size and at ten times that size, in each mode, and flags the cliffs.

It flags time or memory that grows faster than the job needs, integers that cost over three times a field, a run that
fails or passes the limit, and any estimate of `count` that the run breaks. Times are CPU seconds on one thread, so the
machine may be busy. The exit status is 1 if anything is flagged.
"""
import argparse
import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy

from growth_families import FAMILIES, Family

GRAPH_MODES: dict[str, list[str]] = {
    "first": ["--max-degree", "1"],
    "field": [],
    "integers": ["--integers"],
    "generators": ["--generators"],
    "integer generators": ["--integers", "--generators"],
    "third": ["--max-degree", "3"],
    "integer third": ["--integers", "--max-degree", "3"]}
CLOUD_MODES = {f"bars {degree}": ["persist", "--format", "point-cloud", "--dim", str(degree)] for degree in range(3)}
CLOUD_MODES |= {"neighbours": [*CLOUD_MODES["bars 2"], "--neighbours", "15"],
                "epsilon": [*CLOUD_MODES["bars 2"], "--epsilon", "1"]}
OVER_A_FIELD = {"integers": "field", "integer generators": "generators", "integer third": "third"}

SLACK = 3
# Differences below these are noise.
LEAST_SECONDS = 0.03
LEAST_BYTES = 4 << 20


@dataclass
class Outcome:
    seconds: float
    record: dict[str, Any]
    failure: str = ""

    @property
    def bytes(self) -> int:
        return int(self.record.get("peak_memory_bytes", 0))


@dataclass
class Program:
    path: Path
    folder: Path
    limit: int

    def run(self, *words: object) -> Outcome:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [str(word) for word in (self.path, *words, "--json", "--quiet")]
        done = subprocess.run(command, capture_output=True, text=True, cwd=self.folder,
                              env=os.environ | {"DHOM_THREADS": "1", "DHOM_CHECK_INVARIANTS": "0"},
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (self.limit, self.limit)))
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        if done.returncode in (-signal.SIGKILL, -signal.SIGXCPU):
            return Outcome(seconds, {}, f"is not done in {self.limit} s")
        if done.returncode != 0:
            return Outcome(seconds, {}, f"exits with {done.returncode}: {done.stderr.strip()[-120:]}")
        return Outcome(seconds, json.loads(done.stdout))

    def answer(self, options: list[str], path: Path) -> Outcome:
        with tempfile.TemporaryDirectory(dir=self.folder) as place:
            return self.run(*options, path, "-o", Path(place) / "result.h5")


def write(family: Family, size: int, path: Path) -> float:
    """Returns the edges, or the pairs of points."""
    made = family.make(size)
    if family.is_cloud:
        numpy.savetxt(path, made, "%.9f")
        return len(made) ** 2 / 2
    edges = numpy.unique(numpy.sort(made[made[:, 0] != made[:, 1]]), axis=0)
    numpy.savetxt(path, edges, "%d")
    return len(edges)


def growth_flags(idle: Outcome, small: Outcome, large: Outcome, needed: float) -> Iterator[str]:
    for what, least, start, first, second in (("time", LEAST_SECONDS, idle.seconds, small.seconds, large.seconds),
                                              ("memory", LEAST_BYTES, idle.bytes, small.bytes, large.bytes)):
        growth = (second - start) / max(first - start, least)
        if growth > SLACK * needed:
            yield f"{what} grows {growth:.0f} times, where the job needs {needed:.0f}"


def estimate_flags(count: Outcome, run: Outcome) -> Iterator[str]:
    if count.failure:
        yield f"count {count.failure}"
        return
    said = count.record
    most_bytes, most_seconds = said["most_memory_bytes"], said["most_run_seconds"]
    if most_seconds is not None and run.seconds > most_seconds + LEAST_SECONDS:
        yield f"count says at most {most_seconds:.2f} s"
    if run.failure:
        return
    if run.seconds < said["least_run_seconds"]:
        yield f"count says at least {said['least_run_seconds']:.2f} s"
    if most_bytes is not None and run.bytes > most_bytes:
        yield f"count says at most {most_bytes / 2**20:.0f} MB"
    least_bytes = said.get("least_memory_bytes", said.get("memory_bytes", 0) / 3)
    if run.bytes < least_bytes:
        yield f"count says at least {least_bytes / 2**20:.0f} MB"


def try_family(program: Program, name: str, scale: float, modes: list[str], idle: dict[str, Outcome]) -> int:
    """Prints a row for each mode, and returns the number of flags."""
    family = FAMILIES[name]
    paths = [program.folder / "small.txt", program.folder / "large.txt"]
    sizes = [write(family, round(family.size * scale * factor), path) for factor, path in zip((1, 10), paths)]
    larger: dict[str, Outcome] = {}
    flagged = 0
    for mode, options in (CLOUD_MODES if family.is_cloud else GRAPH_MODES).items():
        field = larger.get(OVER_A_FIELD.get(mode, ""))
        if mode not in modes or (field and field.failure):
            continue
        small = program.answer(options, paths[0])
        large = larger[mode] = small if small.failure else program.answer(options, paths[1])
        if large.failure:
            flags = [f"the {'small' if small.failure else 'large'} one {large.failure}"]
        else:
            flags = list(growth_flags(idle[mode], small, large, (sizes[1] / sizes[0]) ** family.power))
        if field and large.seconds > SLACK * field.seconds + LEAST_SECONDS and not any(large.record.get("torsion", [])):
            flags.append(f"takes {large.seconds / field.seconds:.1f} times as long as over a field")
        if not small.failure and not large.failure.startswith("exits"):
            flags += estimate_flags(program.run("count", *options, paths[1]), large)
        figures = f"{sizes[1]:,.0f} | {small.seconds:.2f} | {large.seconds:.2f} | {large.bytes / 2**20:.0f}"
        print(f"| {name} | {mode} | {figures} | {'; '.join(flags)} |", flush=True)
        flagged += len(flags)
    return flagged


def main() -> int:
    modes = GRAPH_MODES | CLOUD_MODES
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of dhom-mpi")
    for option, names in ("--families", list(FAMILIES)), ("--modes", list(modes)):
        parser.add_argument(option, nargs="+", choices=names, default=names, metavar="NAME", help=", ".join(names))
    parser.add_argument("--scale", type=float, default=1, help="multiplies all sizes (default: 1)")
    parser.add_argument("--limit", type=int, default=5, help="the CPU seconds of one run (default: 5)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program = Program(args.program.resolve(), Path(folder), args.limit)
        tiny = program.folder / "tiny.txt"
        tiny.write_text("0 1\n1 2\n2 3\n3 4\n4 0\n")
        idle = {mode: program.answer(modes[mode], tiny) for mode in args.modes}
        print("| family | mode | edges | s, small | s, large | MB, large | flags |\n|---|---|---|---|---|---|---|")
        flagged = sum(try_family(program, name, args.scale, args.modes, idle) for name in args.families)
    print(f"\n{flagged} flagged")
    return 1 if flagged else 0


if __name__ == "__main__":
    sys.exit(main())
