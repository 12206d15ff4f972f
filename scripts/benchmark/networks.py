"""Graphs with the features of real networks, and the memory that the ranks of one host need together."""
import itertools
import os
import random
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy

from measure import MPI_SETTINGS, Bench

Edges = Iterator[tuple[int, int]]


def communities(draw: random.Random, people: int = 300_000, mean_degree: int = 16) -> Edges:
    """Overlapping groups of 8 to 300, in which the first members know most; and one edge in ten goes to a hub."""
    fame = list(itertools.accumulate((v + 10) ** -0.8 for v in range(people)))
    left = people * mean_degree // 2
    while left > 0:
        size = min(300, int(8 * draw.paretovariate(1.5)))
        start = draw.randrange(people)
        group = [(start + int(draw.expovariate(1 / (20 * size)))) % people for _ in range(size)]
        for _ in range(3 * size):
            left -= 1
            is_far = draw.random() < 0.1
            other = draw.choices(range(people), cum_weights=fame)[0] if is_far else group[int(size * draw.random()**2)]
            yield draw.choice(group), other


def rmat(draw: random.Random, scale: int = 18, edge_factor: int = 16) -> Edges:
    """With Graph500's probabilities, each edge picks a quadrant of the matrix for each bit of its ends."""
    bits = numpy.random.default_rng(draw.getrandbits(64))
    ends = numpy.zeros((2, edge_factor << scale), numpy.int64)
    for _ in range(scale):
        ends = 2 * ends + numpy.divmod(bits.choice(4, ends.shape[1], p=[0.57, 0.19, 0.19, 0.05]), 2)
    yield from zip(*ends.tolist())


def families(bench: Bench) -> list[Path]:
    paths = []
    for name, edges in (("communities", communities), ("R-MAT, scale 18", rmat)):
        paths.append(bench.scratch / f"{name}.txt")
        if not paths[-1].exists():
            paths[-1].write_text("".join(f"{u} {v}\n" for u, v in edges(random.Random(1))))
    return paths


def proportional_megabytes(pid: str) -> float:
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    except OSError:  # it has just ended
        return 0
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024


def host_megabytes(bench: Bench, graph: Path, ranks: int) -> float:
    """The peak of the ranks' proportional set sizes together, in which a shared page counts once."""
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, str(bench.build / "dhom-mpi"), str(graph), "--quiet", "-o", str(bench.scratch / "result.h5")]
    peak = 0.0
    with subprocess.Popen(command, env=os.environ | MPI_SETTINGS, stdout=subprocess.DEVNULL) as job:
        while job.poll() is None:
            pids = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split() if launcher else [str(job.pid)]
            peak = max(peak, sum(map(proportional_megabytes, pids)))
            time.sleep(0.02)
    if job.returncode != 0:
        raise SystemExit(f"{graph}: the run on {ranks} ranks failed")
    return peak


def networks(bench: Bench, files: list[Path], _output: Path) -> Iterator[list[str]]:
    yield ["graph", "edges", "b₂", "1 rank, s", "against counting", "1 rank, MB", "8 ranks together, MB"]
    for graph in [*files, *families(bench)]:
        run = bench.median(graph)
        counting = sum(run.phase("seconds", name)[0] for name in ("order", "count"))
        yield [graph.stem, f"{run.record['edges']:,}", f"{run.record['betti'][2]:,}", f"{run.seconds:.2f}",
               f"{run.seconds / counting:.0f}", *(f"{host_megabytes(bench, graph, ranks):.0f}" for ranks in (1, 8))]
