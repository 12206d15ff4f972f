"""Under ThreadSanitizer, the program runs each kind of job on threads, and the library serves two callers."""
import os
import random
import unittest

import networkx as nx

from harness import SOURCE
from installation import InstallationTest

SANITIZER = "-DCMAKE_CXX_FLAGS=-fsanitize=thread -O1 -g1"
GRAPHS = {"core.txt": "gnp 1100 0.036", "mesh.txt": "torus 300 300", "third.txt": "gnp 140 0.12",
          "cubes.txt": "permutahedron 8", "small.txt": "gnp 100 0.06"}
JOBS = ["hubs.txt", "hubs.txt --integers --generators", "verify hubs.txt hubs.dhom.h5", "hubs.txt --max-degree 1",
        "core.txt --schedule exhaustive", "core.txt --schedule waves --field 3 --checkpoint-every 0.2s",
        "mesh.txt --generators", "verify mesh.txt mesh.dhom.h5", "third.txt --max-degree 3 --generators",
        "cubes.txt --max-degree 5", "small.txt --method cubical", "third.txt --null 6", "many.g6", "local hubs.txt",
        "group hubs.txt", "persist points.txt --format point-cloud --generators 3",
        "persist cloud.txt --format point-cloud --neighbours 10",
        "persist cloud.txt --format point-cloud --epsilon 2 --dim 1"]


class Threads(InstallationTest):
    def sanitized(self, *command):
        # The sanitizer of GCC 12 cannot cope with the widest randomisation of addresses.
        self.shell("setarch", "--addr-no-randomize", *command, env={"TSAN_OPTIONS": "halt_on_error=1"})

    def check_program(self, program):
        draw = random.Random(1)
        for name, description in GRAPHS.items():
            self.dhom("generate", *description.split(), "-o", name)
        self.write_edges("hubs.txt", nx.powerlaw_cluster_graph(20000, 8, 0.5, seed=1).edges)
        (self.folder / "many.g6").write_bytes(b"".join(
            nx.to_graph6_bytes(nx.gnp_random_graph(40, 0.2, seed=seed), header=False) for seed in range(300)))
        for name, count, dimension in (("points.txt", 900, 4), ("cloud.txt", 20000, 2)):
            points = [[str(draw.random()) for _ in range(dimension)] for _ in range(count)]
            self.write(name, "".join(" ".join(point) + "\n" for point in points))
        with (self.folder / "long.txt").open("w") as rows:
            rows.writelines(f"{draw.randrange(10**6)} {draw.randrange(10**6)}\n" for _ in range(10**6))
        for job in [*JOBS, "long.txt"]:
            with self.subTest(job):
                self.sanitized(program, *job.split(), "--threads", 3)

    def test_no_threads_race(self):
        self.shell("cmake", "-S", SOURCE, "-B", "build", "-DCMAKE_BUILD_TYPE=None", SANITIZER)
        self.shell("setarch", "--addr-no-randomize", "cmake", "--build", "build", "--parallel",
                   len(os.sched_getaffinity(0)))
        self.check_program(self.folder / "build/dhom-mpi")
        self.shell("cmake", "--install", "build", "--prefix", "prefix")
        caller = (SOURCE / "tests/system/two_threads.cpp").read_text()
        self.sanitized(self.build_caller(caller, "dhom::core", SANITIZER))


if __name__ == "__main__":
    unittest.main()
