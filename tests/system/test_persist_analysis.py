"""`persist` with vertex values, collections, windows, pairs and twins, and its results in `merge` and `verify`."""
import csv
import math
import random
import shutil
import unittest
from xml.etree import ElementTree

import h5py
import networkx as nx
import numpy as np

from harness import SystemTest, records

PENTAGON = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e"), ("e", "a")]
HEIGHTS = {"a": -2, "b": 1, "c": -1, "d": 3, "e": 0}
OF_THE_RUN = ("seconds", "resumed_seconds", "threads", "ranks", "peak_memory_bytes", "total_seconds")


def answers(run):
    return [{key: value for key, value in record.items() if key not in OF_THE_RUN} for record in records(run)]


class Analysis(SystemTest):
    def table(self, name, rows):
        return self.write(name, "".join(",".join(map(str, row)) + "\n" for row in rows)).name

    def pentagon(self):
        return (self.table("ring.csv", [("source", "target"), *PENTAGON]), "--vertex-values",
                self.table("heights.csv", [("vertex", "value"), *HEIGHTS.items()]))

    def graphs(self):
        graphs = [nx.gnm_random_graph(12 + k, 20 + 2 * k, k) for k in range(9)]
        return self.write("graphs.g6", "".join(nx.to_graph6_bytes(g, header=False).decode() for g in graphs)).name

    def series(self):
        values = np.random.default_rng(0).normal(size=(50, 12))
        values[10:30, 3] = 0
        rows = [(f"2020-{1 + k // 28:02}-{1 + k % 28:02}", *row) for k, row in enumerate(values)]
        return values, self.table("series.csv", [("date", *(f"s{k}" for k in range(12))), *rows])

    def test_vertex_values_upwards_downwards_and_both_ways(self):
        words = self.pentagon()
        up = self.record("persist", *words, "--pairs", "--threads", 2)
        self.assertEqual(up["diagrams"], [[[-2, None], [-1, 1]], [[3, None]], []])
        self.assertEqual((up["birth_edges"][0], up["death_edges"][0]), ([["a"], ["c"]], [None, ["b", "c"]]))
        self.assertEqual((up["threads"], self.record("show", "ring.dhom.h5")["threads"]), (2, 2))
        down = self.record("persist", *words, "--superlevel", "--threshold", -1)
        self.assertEqual(down["diagrams"], [[[3, None], [1, -1]], [], []])
        self.dhom("verify", "ring.csv", "ring.dhom.h5")
        both = self.record("persist", *words, "--extended", "--csv", "bars.csv")
        self.assertEqual(both["extended"], {"ordinary": [[[-1, 1]], [], []], "relative": [[], [[1, -1]], []],
                                            "extended+": [[[-2, 3]], [], []], "extended-": [[], [[3, -2]], []]})
        self.assertEqual(self.record("show", "ring.dhom.h5")["extended"], both["extended"])
        self.assertIn("1,3,-2,extended-\n", (self.folder / "bars.csv").read_text())

    def test_values_come_from_an_attribute_a_diagonal_or_the_degree(self):
        graph = nx.Graph(PENTAGON)
        nx.set_node_attributes(graph, HEIGHTS, "height")
        nx.write_graphml(graph, self.folder / "ring.graphml")
        expected = self.record("persist", *self.pentagon())["diagrams"]
        self.assertEqual(self.record("persist", "ring.graphml", "--vertex-values", "height")["diagrams"], expected)
        matrix = self.table("matrix.csv", [[max(HEIGHTS[u], HEIGHTS[v]) if u == v or graph.has_edge(u, v) else math.inf
                                            for u in HEIGHTS] for v in HEIGHTS])
        by_diagonal = self.record("persist", matrix, "--format", "distance", "--vertex-values", "diagonal")
        self.assertEqual(by_diagonal["diagrams"], expected)
        self.assertEqual(self.record("persist", "ring.csv", "--vertex-values", "degree")["diagrams"][1], [[2, None]])
        self.assertEqual(self.record("persist", "ring.csv", "--metric", "shortest-path")["diagrams"][1], [[1, 2]])
        self.dhom("verify", "ring.csv", "ring.dhom.h5")

    def test_what_does_not_fit_is_refused_by_name(self):
        ring, option, heights = self.pentagon()
        short = self.table("short.csv", list(HEIGHTS.items())[:-1])
        more = self.table("more.csv", [*HEIGHTS.items(), ("z", 7)])
        for words, says in [((option, short), "'e'"), ((option, "depth"), "neither a file"),
                            (("--extended",), "needs --vertex"),
                            ((option, heights, "--extended", "--threshold", 1), "--threshold"),
                            ((option, heights, "--ratio", 2), "--ratio"), ((option, more, "--strict"), "'z'"),
                            ((option, heights, "--generators", 0), "at least 1"), (("--step", 2), "--window"),
                            ((option, heights, "--null", 0), "--null"), ((option, heights, "-o", heights), heights)]:
            self.assertIn(says, self.dhom("persist", ring, *words, status=2).stderr.replace('"', "'"))
        self.assertIn([7, None], self.record("persist", ring, option, more)["diagrams"][0])

    def test_a_collection_is_the_same_on_ranks_in_shards_and_from_its_file(self):
        words = ("persist", self.graphs(), "--vertex-values", "degree", "--extended", "--pairs", "--generators", 2,
                 "--null", 3, "--json")
        whole = answers(self.dhom(*words))
        self.assertEqual([record["vertices"] for record in whole], list(range(12, 21)))
        self.assertEqual(answers(self.dhom(*words, ranks=3)), whole)
        self.assertEqual(answers(self.dhom("show", "graphs.dhom.h5", "--json")), whole)
        for index in range(2):
            self.dhom(*words, "--shard", f"{index}/2")
        shards = ["graphs.1-of-2.dhom.h5", "graphs.0-of-2.dhom.h5"]
        self.assertIn("0/2", self.dhom("merge", shards[0], "-o", "all.h5", status=2).stderr)
        self.assertEqual(answers(self.dhom("merge", *shards, "-o", "all.h5", "--json")), whole)
        self.assertEqual(self.record("verify", "graphs.g6", "all.h5")["members"], 9)

    def test_a_bad_member_costs_only_itself(self):
        good = self.table("good.csv", [("source", "target", "weight"), *((u, v, 1) for u, v in PENTAGON)])
        bad = self.table("bad.csv", [("source", "target", "weight"), ("a", "b", -1)])
        run = self.dhom("persist", good, bad, "lost.csv", good, "--json", status=2)
        self.assertEqual([record["position"] for record in records(run)], [1, 4])
        self.assertIn("bad.csv", run.stderr)
        self.assertIn("lost.csv", self.dhom("show", "good.dhom.h5").stderr)

    def test_each_window_is_the_barcode_of_its_rows(self):
        values, table = self.series()
        words = ("persist", table, "--format", "series", "--window", 20, "--step", 10, "--json")
        self.assertRegex(self.dhom(*words, status=2).stderr, "s3.* is constant in the rows 10 to 29")
        outputs = ("--plot", "course.svg", "--csv", "bars.csv")
        windows = records(self.dhom(*words, "--missing", "skip", "--pairs", *outputs))
        self.assertEqual([(w["first_row"], w["left_out"]) for w in windows],
                         [(0, []), (10, ["s3"]), (20, []), (30, [])])
        part = self.table("part.csv", np.delete(values[10:30], 3, axis=1))
        self.assertEqual(windows[1]["diagrams"], self.record("persist", part, "--format", "series")["diagrams"])
        for (_, death), edge in zip(windows[1]["diagrams"][0][:-1], windows[1]["death_edges"][0]):
            self.assertAlmostEqual(death, 1 - np.corrcoef(*(values[10:30, int(name[1:])] for name in edge))[0, 1])
        self.assertEqual(self.record("verify", table, "series.dhom.h5")["members"], 4)
        self.assertIn("2020-01-11", "".join(ElementTree.parse(self.folder / "course.svg").getroot().itertext()))
        with open(self.folder / "bars.csv", newline="") as rows:
            self.assertEqual({row["first_row"] for row in csv.DictReader(rows)}, {"0", "10", "20", "30"})

    def test_a_ring_is_no_chance_whatever_the_workers(self):
        chance = random.Random(0)
        points = self.table("ring.csv", [(math.cos(k) + chance.gauss(0, 0.03), math.sin(k)) for k in range(60)])
        words = ("persist", "--format", "point-cloud", "--dim", 1, "--null", 19)
        null = self.record(*words, points)["null"]
        self.assertEqual((null["count"], null["p"][1], null["model"]), (19, 0.05, "each coordinate is shuffled"))
        self.assertEqual(self.record(*words, points, ranks=2)["null"], null)
        self.assertEqual(self.record("show", "ring.dhom.h5")["null"], null)
        self.assertEqual(self.record(*words, stdin=(self.folder / points).read_text())["null"], null)
        self.assertNotEqual(self.record(*words, points, "--seed", 2)["null"]["mean"], null["mean"])

    def test_verify_refutes_each_claim_that_is_altered_and_names_the_rest(self):
        words = self.pentagon()
        self.dhom("persist", *words, "--extended", "--pairs", "--generators", 1, "--null", 5, "-o", "true.h5")
        unchecked = " ".join(self.record("verify", "ring.csv", "true.h5")["unchecked"])
        self.assertRegex(unchecked, "last_value.*twins")
        changes = [("diagrams/2", None, "lacks /diagrams/2"), ("max_degree", 1, "beyond"),
                   ("extended/0", [0, 3], "kind"),
                   ("birth_edges/0", [1, -1], "birth"), ("death_edges/1", [0, 2], "death"),
                   ("null/p", 0.01, "p of"),
                   ("diagrams/1", [3, -1], "bar"), ("longest", 2, "lacks its cycle"),
                   ("counts/vertices", 6, "vertices"), ("twins", 6, "twins")]
        for name, value, says in changes:
            copy = shutil.copy(self.folder / "true.h5", self.folder / "false.h5")
            with self.subTest(name), h5py.File(copy, "r+") as file:
                if value is None:
                    del file[name]
                else:
                    file[name][...] = value
                file.close()
                self.assertIn(says, self.dhom("verify", "ring.csv", "false.h5", status=4).stderr)

    def test_thinned_clouds_are_verified_in_their_own_labels(self):
        points = self.table("cloud.csv", np.random.default_rng(1).normal(size=(80, 2)))
        for option in [("--n-perm", 30), ("--neighbours", 5), ("--epsilon", 0.5),
                       ("--neighbours", 4, "--metric", "shortest-path")]:
            record = self.record("persist", points, "--format", "point-cloud", "--dim", 1, "--pairs", "--generators",
                                 *option)
            self.assertEqual(record[option[0][2:].replace("-", "_")], option[1])
            self.assertIn("choice of points", self.dhom("verify", points, "cloud.dhom.h5").stdout)

    def test_a_picture_of_late_times_fills_its_axes(self):
        edges = [(k, (k + 1) % 8, 1_480_000_000 + 100 * k) for k in range(8)]
        self.dhom("persist", self.table("times.csv", [("source", "target", "weight"), *edges]), "--plot", "times.svg")
        texts = list(ElementTree.parse(self.folder / "times.svg").getroot().itertext())
        self.assertIn("distance − 1480000000", texts)


if __name__ == "__main__":
    unittest.main()
