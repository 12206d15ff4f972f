"""128 ranks give the answers of one, also when they outnumber the vertices."""
import unittest

import networkx

from harness import SystemTest


class ManyRanks(SystemTest):
    def betti_on_128(self, graph):
        return self.record(graph, ranks=128, timeout=1800)["betti"]

    def test_more_ranks_than_vertices(self):
        self.dhom("generate", "greene-sphere", "-o", "graph.h5")
        self.assertEqual(self.betti_on_128("graph.h5"), [1, 0, 1])

    def test_the_exhaustive_schedule(self):
        self.dhom("generate", "gnp", 1000, 0.03, "--seed", 1, "-o", "graph.h5")
        self.assertEqual(self.betti_on_128("graph.h5"), [1, 0, 27076])

    def test_waves(self):
        self.write_edges("graph.txt", networkx.powerlaw_cluster_graph(1500, 12, 0.5, seed=1).edges)
        alone = self.record("graph.txt")
        self.assertEqual(alone["schedule"], "waves")
        self.assertEqual(self.betti_on_128("graph.txt"), alone["betti"])


if __name__ == "__main__":
    unittest.main()
