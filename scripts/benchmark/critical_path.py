"""A model of a job on a core for each rank, from a run on however few cores this machine has.

The ranks meet at every roll call, so the job takes as long as the slowest rank of each step, summed over the steps.
"""
import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy
import plots
from measure import Bench
from networks import families

HOST_RANKS = 16
LATENCY_SECONDS = 2e-6  # for each of the log2(ranks) hops of a roll call, and of what follows it
BYTES_PER_SECOND = 1e9  # into each rank


@dataclass
class Model:
    answer: object
    seconds: float
    work: float
    steps: int
    megabytes: float  # of the largest rank


def model(bench: Bench, graph: Path, ranks: int) -> Model:
    log = bench.scratch / "steps"
    settings = {"LD_PRELOAD": bench.build.resolve() / "scripts/benchmark/libstep-log.so", "STEP_LOG": log,
                "STEP_HOST_RANKS": HOST_RANKS, "OMPI_MCA_mpi_yield_when_idle": 1}
    _, printed = bench.timed("mpirun", "-n", ranks, "env", *(f"{name}={value}" for name, value in settings.items()),
                             bench.build / "dhom-mpi", graph, "--threads", 1, "--json", "--quiet",
                             "-o", bench.scratch / "result.h5")
    record = json.loads(printed)
    steps = numpy.array([numpy.fromfile(f"{log}.{rank}").reshape(-1, 2) for rank in range(ranks)])
    seconds, received = steps[:, :, 0], steps[:, :, 1]
    count = seconds.shape[1]
    path = (seconds + received / BYTES_PER_SECOND).max(axis=0).sum() + count * 2 * math.log2(ranks) * LATENCY_SECONDS
    return Model(record["betti"], float(path), float(seconds.sum()), count - 1, record["peak_memory_bytes"] / 2**20)


def scale(bench: Bench, files: list[Path], output: Path) -> Iterator[list[str]]:
    yield ["graph", "ranks", "critical path, s", "gain", "work, against 1 rank", "roll calls", "largest rank, MB"]
    curves = {}
    for graph in files or families(bench):
        models = {ranks: model(bench, graph, ranks) for ranks in (1, 8, 32)}
        for ranks, many in models.items():
            if many.answer != models[1].answer:
                raise SystemExit(f"{graph}: {ranks} ranks give {many.answer}, and one {models[1].answer}")
            yield [graph.stem, str(ranks), f"{many.seconds:.2f}", f"{models[1].seconds / many.seconds:.1f}",
                   f"{many.work / models[1].work:.2f}", f"{many.steps:,}", f"{many.megabytes:.0f}"]
        curves[graph.stem] = {ranks: (many.seconds, many.megabytes) for ranks, many in models.items()}
    plots.scale(curves, output / "scale.png")
