"""--relative and --null, in the program and in Python."""
import pickle
import shutil
import signal
import statistics
import unittest

import h5py
import networkx as nx

from package import PackageTest, dhom

TORUS = nx.relabel_nodes(nx.grid_2d_graph(5, 5, periodic=True), lambda v: f"{v[0]}.{v[1]}")
MERIDIAN = [(f"0.{y}", f"0.{(y + 1) % 5}") for y in range(5)]


class Pairs(PackageTest):
    def setUp(self):
        super().setUp()
        self.write_edges("torus.txt", TORUS.edges)

    def test_the_program_python_and_verify_agree(self):
        for edges, betti, ranks in [(MERIDIAN, [0, 1, 1, 0], 3), (MERIDIAN[:4], [0, 2, 1, 0], 1),
                                    ([MERIDIAN[0], MERIDIAN[2]], [0, 3, 1, 0], 1), (TORUS.edges, [0, 0, 0, 0], 1)]:
            with self.subTest(betti):
                self.write_edges("part.txt", edges)
                record = self.record("torus.txt", "--relative", "part.txt", "--max-degree", 3, "--integers",
                                     ranks=ranks)
                self.assertEqual((record["betti"], record["torsion"]), (betti, [[]] * 4))
                self.assertEqual((record["vertices"], record["edges"], record["squares"]), (25, 50, 25))
                self.assertEqual(record["relative"], {"vertices": len(nx.Graph(list(edges))), "edges": len(edges)})
                self.assertLessEqual(self.record("show", "torus.dhom.h5").items(), record.items())
                self.assertTrue(self.record("verify", "torus.txt", "torus.dhom.h5", "--relative", "part.txt")["exact"])
                self.assertEqual(dhom.homology(TORUS, 3, 0, relative=nx.Graph(list(edges))).betti, tuple(betti))

    def test_a_loop_names_a_vertex_of_the_subgraph(self):
        self.write_edges("part.txt", [(v, v) for v in ("0.0", "0.1", "3.3")])
        record = self.record("torus.txt", "--relative", "part.txt")
        self.assertEqual((record["betti"], record["relative"]), ([0, 4, 1], {"vertices": 3, "edges": 0}))

    def test_a_pair_can_have_torsion_that_neither_graph_has(self):
        # A Moebius band and its rim.
        band = nx.cycle_graph(10)
        band.add_edges_from([(v, 10 + v % 5) for v in range(10)] + [(10 + v, 10 + (v + 1) % 5) for v in range(5)])
        found = dhom.homology(band, field=0, relative=set(range(10)))
        self.assertEqual((found.betti, found.torsion, found.relative), ((0, 0, 0), ((), (2,), ()), (10, 10)))

    def test_what_is_no_subgraph_is_refused_in_its_own_labels(self):
        for edges, words in [([("0.0", "2.2")], ["no edge", "0.0", "2.2"]), ([("0.0", "pole")], ["no vertex", "pole"])]:
            run = self.dhom("torus.txt", "--relative", self.write_edges("part.txt", edges), status=2, ranks=2)
            for word in [*words, "part.txt"]:
                self.assertIn(word, run.stderr)
            self.assertEqual(self.listing(), ["part.txt", "torus.txt"])
            self.refuses(ValueError, words, dhom.homology, TORUS, relative=nx.Graph(edges))
        self.assertIn("replace", self.dhom("torus.txt", "--relative", "part.txt", "-o", "part.txt", status=2).stderr)

    def test_a_pairs_result_is_never_taken_for_another(self):
        self.dhom("torus.txt", "--relative", self.write_edges("part.txt", MERIDIAN))
        self.assertIn("a pair", self.dhom("merge", "torus.dhom.h5", "-o", "table.h5", status=2).stderr)
        self.dhom("verify", "torus.txt", "torus.dhom.h5", "--relative", "torus.txt", status=4)
        shutil.copy(self.folder / "torus.dhom.h5", self.folder / "altered.h5")
        with h5py.File(self.folder / "altered.h5", "r+") as result:
            del result["relative"]
        self.dhom("verify", "torus.txt", "altered.h5", status=4)


class Twins(PackageTest):
    GRAPH = nx.random_geometric_graph(80, 0.2, seed=2)

    def test_a_seed_gives_the_same_twins_on_any_workers_and_in_python(self):
        self.write_edges("graph.txt", self.GRAPH.edges)
        record = self.record("graph.txt", "--null", 30, "--threads", 1)
        for words, ranks in [(("--threads", 3), 1), (("--threads", 2), 3)]:
            self.assertEqual(self.record("graph.txt", "--null", 30, *words, ranks=ranks)["null"], record["null"])
        self.assertEqual(self.record("show", "graph.dhom.h5")["null"], record["null"])
        self.assertIn("30 random twins", self.dhom("show", "graph.dhom.h5").stdout)
        self.assertIn("null/twins", self.record("verify", "graph.txt", "graph.dhom.h5")["unchecked"])
        with h5py.File(self.folder / "graph.dhom.h5") as result:
            twins = result["null/twins"][()]
        for degree, (column, own) in enumerate(zip(twins.T.tolist(), record["betti"])):
            self.assertAlmostEqual(record["null"]["mean"][degree], statistics.mean(column))
            self.assertAlmostEqual(record["null"]["deviation"][degree], statistics.stdev(column))
            self.assertEqual(record["null"]["p"][degree], (1 + sum(b >= own for b in column)) / 31)
            self.assertEqual(record["null"]["p_below"][degree], (1 + sum(b <= own for b in column)) / 31)
        found = dhom.homology(dhom.read_graph(self.folder / "graph.txt"), null=30)
        self.assertEqual([list(twin) for twin in found.null.twins], twins.tolist())
        self.assertEqual(pickle.loads(pickle.dumps(found)), found)
        self.assertNotEqual(self.record("graph.txt", "--null", 30, "--seed", 2)["null"], record["null"])

    def test_a_signal_stops_the_twins(self):
        process = self.start(self.write_edges("graph.txt", self.GRAPH.edges), "--null", 10**7)
        self.assertTrue(any("now for" in line for line in process.stderr))
        process.send_signal(signal.SIGUSR1)
        self.assertIn("not saved", self.finish(process, 75).stderr)
        self.assertNotIn("graph.dhom.h5", self.listing())


if __name__ == "__main__":
    unittest.main()
