"""Threads, alone and under a launcher: how many there are, and that the answer does not depend on that."""
import os
import unittest

import networkx as nx
from harness import SystemTest, records

ANSWER = ("betti", "torsion", "nullity_d2", "rank_d3", "triangles", "squares")


class Threads(SystemTest):
    def setUp(self):
        super().setUp()
        for name in ("DHOM_THREADS", "SLURM_CPUS_PER_TASK"):
            self.environment.pop(name, None)

    def test_the_option_beats_the_variable_which_beats_the_machine(self):
        self.write_edges("ring.txt", nx.cycle_graph(5).edges)
        one_core = ("taskset", "-c", str(min(os.sched_getaffinity(0))))
        self.assertIn(self.record("ring.txt")["threads"], range(1, len(os.sched_getaffinity(0)) + 1))
        self.assertEqual(self.record("ring.txt", prefix=one_core)["threads"], 1)
        self.assertEqual(self.record("ring.txt", env={"DHOM_THREADS": "5"})["threads"], 5)
        self.assertEqual(self.record("ring.txt", "--threads", 3, env={"DHOM_THREADS": "5"})["threads"], 3)
        self.assertEqual(self.record("ring.txt", ranks=2)["threads"], 1)
        self.assertEqual(self.record("ring.txt", ranks=2, env={"SLURM_CPUS_PER_TASK": "4"})["threads"], 4)
        self.assertIn("--threads", self.dhom("ring.txt", "--threads", 0, status=2).stderr)
        self.assertIn("DHOM_THREADS", self.dhom("ring.txt", env={"DHOM_THREADS": "many"}, status=2).stderr)

    def test_the_answer_depends_on_neither_count(self):
        self.write_edges("hubs.txt", nx.powerlaw_cluster_graph(12000, 8, 0.5, seed=1).edges)
        self.dhom("generate", "gnp", 1400, 0.028, "--seed", 1, "-o", "random.txt")
        for arguments in (["hubs.txt"], ["hubs.txt", "--integers"], ["random.txt"], ["hubs.txt", "--max-degree", 1]):
            expected = self.record(*arguments, "--threads", 1)
            for ranks, threads in ((1, 3), (2, 2)):
                with self.subTest(arguments=arguments, ranks=ranks, threads=threads):
                    found = self.record(*arguments, "--threads", threads, "--chunk-bytes", "64K", ranks=ranks)
                    self.assertEqual([found.get(key) for key in ANSWER], [expected.get(key) for key in ANSWER])

    def test_generators_that_threads_find_are_verified_on_threads(self):
        self.dhom("generate", "torus", 250, 250, "-o", "torus.txt")
        self.assertEqual(self.record("torus.txt", "--generators", "--threads", 2, ranks=2)["betti"], [1, 2, 1])
        self.dhom("verify", "torus.txt", "torus.dhom.h5", "--threads", 3)

    def test_a_collection_keeps_its_order(self):
        graphs = [nx.gnp_random_graph(30, 0.2, seed=seed) for seed in range(600)]
        (self.folder / "many.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
        answers = [[record["betti"] for record in records(self.dhom("many.g6", "--json", "--threads", threads))]
                   for threads in (1, 3)]
        self.assertEqual(len(answers[0]), 600)
        self.assertEqual(answers[0], answers[1])

    def test_the_memory_limit_holds_for_all_threads_together(self):
        self.dhom("generate", "gnp", 2000, 0.025, "--seed", 1, "-o", "random.txt")
        for ranks in (1, 2):
            run = self.dhom("random.txt", "--threads", 3, "--memory-limit", "45M", ranks=ranks, status=3)
            self.assertIn("--memory-limit", run.stderr)


if __name__ == "__main__":
    unittest.main()
