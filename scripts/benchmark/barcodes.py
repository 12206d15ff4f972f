"""The benchmark's sections on barcodes: beside Ripser and RedZeD, on two cores, and on large and random inputs."""
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy

from measure import MPI_SETTINGS, Bench

Table = Iterator[list[str]]

RIPSER_LIMIT_SECONDS = 60
TIMED_OUT = 124
# Python's start and the reading of the file are left out of its time.
REDZED = """
import sys, time, numpy, redzed_tda
from scipy.spatial.distance import pdist
points = numpy.loadtxt(sys.argv[1])
start = time.process_time()
redzed_tda.rips(pdist(points), maxdim=1)
print(time.process_time() - start)
"""


@dataclass
class Input:
    path: Path
    format: str
    options: tuple[str, ...] = ()

    def thinned(self, option: str, value: object) -> "Input":
        return Input(self.path, self.format, (option, str(value)))


@dataclass
class Process:
    seconds: float
    cpu_seconds: float
    megabytes: float
    printed: str
    is_finished: bool
    work: float = 0  # the CPU seconds of the busiest rank, outside MPI

    @property
    def diagrams(self) -> Any:
        return json.loads(self.printed)["diagrams"]


def measured(bench: Bench, *command: object) -> Process:
    """GNU time starts the command, since a child of this process would inherit its peak memory."""
    peak = bench.scratch / "peak.txt"
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in ("time", "-f", "%U %S %M", "-o", peak, *command)],
                          env=os.environ | MPI_SETTINGS, stdout=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != TIMED_OUT:
        done.check_returncode()
    user, system, kilobytes = map(float, peak.read_text().split()[-3:])
    return Process(seconds, max(user + system, 0.01), kilobytes / 1024, done.stdout, done.returncode == 0)


def persist(bench: Bench, source: Input, degree: int = 2, ranks: int = 1, threads: int = 1) -> Process:
    launcher = ["mpirun", "-n", ranks] if ranks > 1 else []
    result = bench.scratch / "barcode.h5"
    runs = []
    for _ in range(bench.runs):
        result.unlink(missing_ok=True)
        runs.append(measured(bench, *launcher, bench.build / "dhom-mpi", "persist", source.path, "--format",
                             source.format, *source.options, "--dim", degree, "--threads", threads, "--json",
                             "--quiet", "-o", result))
        with h5py.File(result) as file:
            runs[-1].work = float(file["ranks/work_seconds"][:].sum(axis=1).max())
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def cloud(bench: Bench, name: str, points: Any) -> Input:
    path = bench.scratch / f"{name}, {len(points):,} points.txt"
    numpy.savetxt(path, points, fmt="%.9f")
    return Input(path, "point-cloud")


def sphere(bench: Bench, count: int) -> Input:
    points = numpy.random.default_rng(1).normal(size=(count, 3))
    return cloud(bench, "2-sphere", points / numpy.linalg.norm(points, axis=1, keepdims=True))


def torus(bench: Bench, count: int) -> Input:
    angles = numpy.random.default_rng(1).uniform(0, 2 * numpy.pi, size=(count, 2))
    return cloud(bench, "flat torus", numpy.hstack([numpy.cos(angles), numpy.sin(angles)]))


def cube(bench: Bench, count: int, dimension: int) -> Input:
    return cloud(bench, f"{dimension}-cube", numpy.random.default_rng(1).random((count, dimension)))


def random_weights(bench: Bench, count: int) -> Input:
    path = bench.scratch / f"random weights, {count:,} vertices.txt"
    numpy.savetxt(path, numpy.random.default_rng(1).random(count * (count - 1) // 2), fmt="%.9f")
    return Input(path, "lower-distance")


def ripser(bench: Bench, _files: list[Path], _output: Path) -> Table:
    """Ripser computes another homology of the same filtration. It is what a user would run instead."""
    if not shutil.which("ripser"):
        raise SystemExit("the section ripser needs the program ripser")
    yield ["input", "degree", "dhom-mpi, CPU s", "Ripser, CPU s", "gain", "dhom-mpi, MB", "Ripser, MB"]
    for source, degree in ((sphere(bench, 300), 2), (torus(bench, 300), 2), (cube(bench, 500, 8), 2),
                           (torus(bench, 1000), 1), (cube(bench, 1000, 8), 1)):
        ours = persist(bench, source, degree)
        peer = measured(bench, "timeout", RIPSER_LIMIT_SECONDS, "ripser", "--format", source.format, "--dim", degree,
                        source.path)
        over = "" if peer.is_finished else "over "
        yield [source.path.stem, str(degree), f"{ours.cpu_seconds:.2f}", f"{over}{peer.cpu_seconds:.1f}",
               f"{over}{peer.cpu_seconds / ours.cpu_seconds:.0f}", f"{ours.megabytes:.0f}",
               f"{over}{peer.megabytes:.0f}"]


def redzed(bench: Bench, _files: list[Path], _output: Path) -> Table:
    """RedZeD, by Kapulkin and Kershaw, computes Vietoris-Rips homology too, and is quick in many dimensions."""
    if importlib.util.find_spec("redzed_tda") is None:
        raise SystemExit("the section redzed needs the Python package redzed-tda")
    yield ["input, in degree 1", "dhom-mpi, CPU s", "RedZeD, CPU s", "gain", "dhom-mpi, MB", "RedZeD, MB"]
    for source in (cube(bench, 4000, 10), cube(bench, 2000, 50)):
        ours = persist(bench, source, 1)
        peers = [measured(bench, sys.executable, "-c", REDZED, source.path) for _ in range(bench.runs)]
        seconds = sorted(float(peer.printed) for peer in peers)[len(peers) // 2]
        yield [source.path.stem, f"{ours.cpu_seconds:.2f}", f"{seconds:.2f}", f"{seconds / ours.cpu_seconds:.1f}",
               f"{ours.megabytes:.0f}", f"{peers[0].megabytes:.0f}"]


def barcode_sizes(bench: Bench, _files: list[Path], _output: Path) -> Table:
    yield ["input", "options", "bars in degree 1", "in degree 2", "CPU s", "MB"]
    for source in (cube(bench, 100_000, 3).thinned("--neighbours", 15), sphere(bench, 100_000).thinned("--epsilon", 1),
                   random_weights(bench, 500), random_weights(bench, 1000)):
        run = persist(bench, source)
        yield [source.path.stem, " ".join(source.options), *(f"{len(diagram):,}" for diagram in run.diagrams[1:]),
               f"{run.cpu_seconds:.2f}", f"{run.megabytes:.0f}"]


def barcode_ranks(bench: Bench, _files: list[Path], _output: Path) -> Table:
    """The sphere's time goes to the search for relations, and that of random weights to the dense reduction."""
    yield ["input", "1 core, s", "2 threads, s", "2 ranks, s", "gain in the busiest rank's work"]
    for source in (sphere(bench, 2000), random_weights(bench, 1300)):
        one, threads, ranks = persist(bench, source), persist(bench, source, threads=2), persist(bench, source, ranks=2)
        if not one.diagrams == threads.diagrams == ranks.diagrams:
            raise SystemExit(f"{source.path.name}: one core and two give different barcodes")
        yield [source.path.stem, *(f"{run.seconds:.1f}" for run in (one, threads, ranks)),
               f"{one.work / ranks.work:.2f}"]


SECTIONS = (ripser, redzed, barcode_sizes, barcode_ranks)
