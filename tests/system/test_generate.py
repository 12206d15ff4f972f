"""dhom-mpi generate, against NetworkX's own constructions, and dhom-mpi count."""
import unittest

import networkx as nx

from harness import SystemTest, records


class Generate(SystemTest):
    def generated(self, description):
        run = self.dhom("generate", *description.split(), "--to", "graph6")
        return nx.from_graph6_bytes(run.stdout.strip().encode())

    def test_families_and_operations(self):
        self.write_edges("petersen.txt", nx.petersen_graph().edges)
        box, cycle, path = nx.cartesian_product, nx.cycle_graph, nx.path_graph
        for description, expected in [
                ("cycle 7", cycle(7)), ("path 4", path(4)), ("complete 6", nx.complete_graph(6)),
                ("hypercube 4", nx.hypercube_graph(4)), ("gnp 5 0", nx.empty_graph(5)),
                ("torus 3 4 5", box(box(cycle(3), cycle(4)), cycle(5))),
                ("box petersen.txt path 2", box(nx.petersen_graph(), path(2))),
                ("box path 2 path 2 path 2", nx.hypercube_graph(3)),
                ("suspension 2 cycle 4", nx.octahedral_graph()),
                ("union box path 2 path 2 torus 3 3", nx.disjoint_union(cycle(4), box(cycle(3), cycle(3))))]:
            with self.subTest(description):
                self.assertTrue(nx.is_isomorphic(self.generated(description), expected))

    def test_the_seed_decides_a_random_graph(self):
        first, again, other = (set(self.generated(f"gnp 40 0.2 --seed {seed}").edges) for seed in (5, 5, 6))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_isolated_vertices_survive_every_format(self):
        for name in ("g.h5", "g.txt", "g.g6", "g.mtx", "g.graphml"):
            self.dhom("generate", "gnp", 30, 0.02, "-o", name)
            self.assertEqual(self.record("count", name)["vertices"], 30, name)

    def test_nonsense_is_refused(self):
        for description, status, cause in [
                ("cycle", 2, "missing"), ("cycle 2", 2, "at least 3"), ("cycle five", 2, "five"),
                ("cycle 5 6", 2, "follows"), ("gnp 10 1.5", 2, "probability"), ("moebius 5", 2, "neither"),
                ("box cycle 5", 2, "missing"), ("hypercube 70", 3, "vertices"), ("complete 100000000", 3, "memory")]:
            with self.subTest(description):
                self.assertIn(cause, self.dhom("generate", *description.split(), "-o", "g.h5", status=status).stderr)
        self.assertEqual(self.listing(), [])


class Count(SystemTest):
    def test_counts_cells_and_writes_nothing(self):
        self.write_edges("k6.txt", nx.complete_graph(6).edges)
        for ranks in (1, 3):
            record = self.record("count", "k6.txt", ranks=ranks)
            self.assertEqual([record[key] for key in ("vertices", "edges", "triangles", "squares")], [6, 15, 20, 45])
        self.assertIn("20 triangles and 45 squares", self.dhom("count", "k6.txt").stdout)
        self.assertEqual(self.listing(), ["k6.txt"])

    def test_less_memory_calls_for_more_ranks(self):
        self.dhom("generate", "gnp", 2000, 0.025, "-o", "g.h5")
        roomy = self.record("count", "g.h5")
        limit = roomy["replicated_bytes"] + roomy["divided_bytes"] // (2 * roomy["suggested_ranks"])
        tight = self.record("count", "g.h5", "--memory-limit", limit)
        self.assertGreater(tight["suggested_ranks"], roomy["suggested_ranks"])
        self.assertLessEqual(tight["memory_bytes_per_rank"], limit)

    def test_a_bad_member_does_not_stop_the_others(self):
        run = self.dhom("count", "-", "--json", stdin="Dhc\nD?\nC~\n", status=2)
        self.assertEqual([record["edges"] for record in records(run)], [5, 6])


if __name__ == "__main__":
    unittest.main()
