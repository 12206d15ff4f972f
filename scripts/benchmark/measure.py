"""Runs dhom-mpi and its peers as whole processes, and reads the counters in the result file."""
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import networkx

# For one machine only: on a cluster these would switch off the fast network. A rank has one thread.
MPI_SETTINGS = {
    "DHOM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader", "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_oob_tcp_if_include": "lo"}


@dataclass
class Run:
    seconds: float
    record: dict[str, Any]
    phases: list[str]
    counters: dict[str, Any]  # the datasets under /ranks

    @property
    def megabytes(self) -> float:
        return float(self.counters["peak_memory_bytes"].max()) / 2**20

    def phase(self, counter: str, name: str) -> Any:
        return self.counters[counter][:, self.phases.index(name)]

    @property
    def work(self) -> Any:
        """Each rank's CPU time outside MPI."""
        return self.counters["work_seconds"].sum(axis=1)


@dataclass
class Bench:
    build: Path
    scratch: Path
    runs: int

    def timed(self, *command: object, limit: float | None = None) -> tuple[float, str]:
        start = time.perf_counter()
        done = subprocess.run([str(word) for word in command], env=os.environ | MPI_SETTINGS, stdout=subprocess.PIPE,
                              text=True, check=True, timeout=limit)
        return time.perf_counter() - start, done.stdout

    def dhom(self, *arguments: object, ranks: int = 1) -> tuple[float, str]:
        launcher = ["mpirun", "-n", ranks] if ranks > 1 else []
        return self.timed(*launcher, self.build / "dhom-mpi", *arguments, "--quiet")

    def once(self, graph: Path, *options: object, ranks: int = 1) -> Run:
        result = self.scratch / "result.h5"
        seconds, printed = self.dhom(graph, "--json", "-o", result, *options, ranks=ranks)
        with h5py.File(result) as file:
            return Run(seconds, json.loads(printed), list(file["phases/name"].asstr()),
                       {name: data[:] for name, data in file["ranks"].items()})

    def median(self, graph: Path, *options: object, ranks: int = 1) -> Run:
        runs = sorted((self.once(graph, *options, ranks=ranks) for _ in range(self.runs)), key=lambda run: run.seconds)
        return runs[len(runs) // 2]

    def counting_seconds(self, graph: Path) -> float:
        """To order the graph and count its 4-cycles, once it is read."""
        return float(json.loads(self.dhom("count", graph, "--json")[1])["seconds"])

    def phat_seconds(self, graph: Path, ours: Run, limit: float) -> float | None:
        """To list the whole matrix and reduce it by PHAT; nothing if that passes the limit or is plainly hopeless."""
        if ours.record["squares"] > 700_000:
            return None
        blocks = self.scratch / f"{graph.name}.blocks"
        try:
            whole = self.once(graph, "--columns", "all", "--keep-blocks", "--work-dir", blocks, "--memory-limit", "2G")
            peer = json.loads(self.timed(self.build / "scripts/benchmark/phat-peer", blocks, limit=limit)[1])
        except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
            return None
        if any(peer[key] != ours.record[key] for key in ("nullity_d2", "rank_d3")):
            raise SystemExit(f"{graph}: PHAT gives {peer}, and dhom-mpi {ours.record}")
        listing = sum(whole.phase("seconds", name)[0] for name in ("read", "order", "count", "enumerate"))
        return float(listing + peer["seconds"])

    def gnp(self, vertices: int, p: str) -> Path:
        path = self.scratch / f"G({vertices}, {p}).txt"
        if not path.exists():
            self.dhom("generate", "gnp", vertices, p, "--seed", 1, "-o", path)
        return path

    def clustered(self) -> list[Path]:
        """Two stand-ins for real networks: hubs with triangles, and points that are joined when near."""
        paths = [self.scratch / "Holme-Kim, 20000 vertices.txt", self.scratch / "geometric, 10000 points.txt"]
        if not paths[0].exists():
            networkx.write_edgelist(networkx.powerlaw_cluster_graph(20000, 8, 0.5, seed=1), paths[0], data=False)
            networkx.write_edgelist(networkx.random_geometric_graph(10000, 0.1, dim=3, seed=1), paths[1], data=False)
        return paths
