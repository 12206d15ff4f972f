"""`persist` as a command: Ripser's layout, the outputs, cycles and their check, and the job on several ranks."""
import csv
import math
import random
import re
import shutil
import signal
import subprocess
import unittest
from xml.etree import ElementTree

import h5py
import numpy

from harness import SystemTest

OCTAGON = [(math.cos(k * math.tau / 8), math.sin(k * math.tau / 8)) for k in range(8)]


def sphere(count, seed):
    chance = random.Random(seed)
    vectors = [[chance.gauss(0, 1) for _ in range(3)] for _ in range(count)]
    return [[x / math.hypot(*vector) for x in vector] for vector in vectors]


def tied_edges(count, seed):
    chance = random.Random(seed)
    return [(f"v{i}", f"v{j}", chance.randrange(7)) for i in range(count) for j in range(i) if chance.random() < 0.2]


def parse_as_ripser(output):
    diagrams = []
    for line in output.splitlines():
        if line == f"persistence intervals in dim {len(diagrams)}:":
            diagrams.append([])
        elif diagrams:
            birth, death = re.fullmatch(r" \[([^,]+),([^,]+)\)", line).groups()
            diagrams[-1].append((float(birth), math.inf if death == " " else float(death)))
    return diagrams


class Persist(SystemTest):
    def table(self, name, rows):
        return self.write(name, "".join(",".join(map(str, row)) + "\n" for row in rows)).name

    def test_a_square_fills_the_octagon_before_triangles_would(self):
        points = self.table("octagon.csv", OCTAGON)
        diagrams = parse_as_ripser(self.dhom("persist", "--format", "point-cloud", "--dim", "1", points).stdout)
        side = 2 * math.sin(math.pi / 8)
        numpy.testing.assert_allclose(diagrams[0], [(0, side)] * 7 + [(0, math.inf)])
        numpy.testing.assert_allclose(diagrams[1], [(side, math.sqrt(2))])
        self.assertEqual(len(diagrams), 2)
        self.assertEqual(self.listing(), ["octagon.csv", "octagon.dhom.h5"])
        self.assertEqual(self.record("persist", points, "--threshold", "1")["diagrams"][1][0][1], None)
        self.assertEqual([len(self.record("persist", points, "--ratio", r)["diagrams"][1]) for r in (1.8, 1.9)], [1, 0])

    @unittest.skipUnless(shutil.which("ripser"), "needs Ripser")
    def test_the_heading_and_the_components_are_those_of_ripser(self):
        chance = random.Random(1)
        lower = self.table("lower.csv", [[chance.randrange(1, 90) for _ in range(i)] for i in range(12)])
        sparse = self.write("sparse.txt", "0 1 1\n1 2 2.5\n4 2 3\n").name
        points = self.table("points.csv", [(0, 0), (3, 4), (3, 0), (0, 4)])
        for arguments in (["--format", "lower-distance", lower], ["--format", "sparse", sparse],
                          ["--format", "point-cloud", points], ["--format", "point-cloud", "--threshold", "3", points]):
            theirs = subprocess.run(["ripser", *arguments], cwd=self.folder, capture_output=True,
                                    text=True, check=True)
            ours = self.dhom("persist", *arguments)
            self.assertEqual(ours.stdout.split("dim 1:")[0], theirs.stdout.split("dim 1:")[0])

    def test_all_outputs_hold_the_same_bars(self):
        points = self.table("a<b.csv", sphere(60, 1))
        record = self.record("persist", points, "-o", "r.h5", "--csv", "bars.csv", "--plot", "bars.svg")
        bars = [[[birth, math.inf if death is None else death] for birth, death in diagram]
                for diagram in record["diagrams"]]
        self.assertTrue(all(bars))
        with h5py.File(self.folder / "r.h5") as result:
            self.assertEqual([result[f"diagrams/{k}"][:].tolist() for k in range(3)], bars)
        with open(self.folder / "bars.csv", newline="") as table:
            rows = [[int(row["degree"]), float(row["birth"]), float(row["death"])] for row in csv.DictReader(table)]
        self.assertEqual(rows, [[k, *bar] for k in range(3) for bar in bars[k]])
        self.assertEqual(self.record("show", "r.h5")["diagrams"], record["diagrams"])
        for shown, diagram in zip(parse_as_ripser(self.dhom("show", "r.h5").stdout), bars, strict=True):
            numpy.testing.assert_allclose(sorted(shown), diagram, rtol=1e-8)

        words = list(ElementTree.parse(self.folder / "bars.svg").getroot().itertext())
        for part in ("Persistence diagram", "Barcode", "Betti curves", f"H₁: {len(bars[1])} bars"):
            self.assertIn(part, words)
        self.assertEqual(self.dhom("show", "r.h5", "--plot", "-").stdout, (self.folder / "bars.svg").read_text())
        self.assertIn("standard output", self.dhom("merge", "r.h5", "-o", "-", status=2).stderr)
        self.assertEqual(self.record("merge", "r.h5", "-o", "merged.h5")["diagrams"],
                         self.record("show", "r.h5")["diagrams"])
        self.dhom(self.write_edges("path.txt", [(0, 1), (1, 2)]), "-o", "graph.h5")
        for pair in ("r.h5", "graph.h5"), ("graph.h5", "r.h5"):
            self.assertIn("barcode", self.dhom("merge", *pair, "-o", "mixed.h5", status=2).stderr)

    def test_bad_usage_is_refused_before_anything_is_written(self):
        points = self.table("octagon.csv", OCTAGON)
        for options in (["--dim", "3"], ["--modulus", "4"], ["--threshold", "-1"], ["--threshold", "nan"],
                        ["--plot", "a.png"], ["--plot", points], ["--json", "--csv", "-"], ["--metric", "far"],
                        ["--weights", "inverse"], ["--csv", "a", "--plot", "a"]):
            with self.subTest(options):
                self.dhom("persist", points, *options, status=2)
                self.assertEqual(self.listing(), [points])

    def test_cycles_are_in_the_inputs_labels_and_pass_the_check(self):
        for seed, field, ranks in ((1, 2, 1), (2, 3, 1), (3, 2147483647, 1), (4, 3, 3)):
            edges = tied_edges(45, seed)
            graph = self.table("graph.csv", [("source", "target", "weight"), *edges])
            record = self.record("persist", graph, "--generators", "--field", field, ranks=ranks)
            self.assertTrue(all(record["diagrams"]))
            plain = self.record("persist", graph, "--field", field, "-o", "plain.h5")
            self.assertEqual(record["diagrams"], plain["diagrams"])
            self.assertEqual(len(record["generators"]), sum(map(len, record["diagrams"])))
            values = {frozenset(edge[:2]): edge[2] for edge in edges}
            for bar in (bar for bar in record["generators"] if bar["degree"] > 0):
                cells = [term["cell"] for term in bar["cycle"]]
                sides = [frozenset(side) for cell in cells for side in zip(cell, cell[1:] + cell[:1])]
                self.assertEqual(max(values[side] for side in sides), bar["birth"])
            shuffled = self.table("shuffled.csv", [("source", "target", "weight"), *edges[::-1]])
            verdict = self.record("verify", shuffled, "graph.dhom.h5", ranks=ranks)
            self.assertEqual((verdict["bars"], verdict["cycles"]), (list(map(len, record["diagrams"])), True))
        self.assertIn('"v', self.dhom("show", "graph.dhom.h5", "--degree", "1", "--dot", "-").stdout)

    def test_the_check_refutes_a_changed_result(self):
        points = self.table("points.csv", sphere(60, 1))
        self.dhom("persist", points, "--generators", "--metric", "manhattan", "--field", "3", "-o", "good.h5")
        self.dhom("verify", points, "good.h5")

        def replace(result, name, values):
            del result[name]
            result[name] = values

        def drop_bar(result):
            del result["cycles"]
            replace(result, "diagrams/1", result["diagrams/1"][1:])

        def set_cycle(result, bar, cells, coefficients):
            group = result["cycles/1"]
            first, last = group["offsets"][bar:bar + 2]
            for name, new in (("cells", cells), ("coefficients", coefficients)):
                replace(group, name, numpy.concatenate([group[name][:first], new, group[name][last:]]))
            group["offsets"][bar + 1:] += len(cells) - (last - first)

        def copy_cycle(result, source, target):
            group = result["cycles/1"]
            first, last = group["offsets"][source:source + 2]
            set_cycle(result, target, group["cells"][first:last], group["coefficients"][first:last])

        def put(name, index, change):
            def edit(result):
                result[name][index] = change(result[name][index])
            return edit

        with h5py.File(self.folder / "good.h5") as result:
            deaths, last_merge = result["diagrams/1"][:, 1], result["diagrams/0"][-2, 1]
        younger = len(deaths) - 1
        self.assertNotEqual(deaths[0], deaths[younger])
        changes = {
            "a later death": (put("diagrams/2", (-1, 1), lambda _: math.inf), "boundary before its death"),
            "an earlier death": (put("diagrams/0", (-1, 1), lambda _: last_merge), "degree 0"),
            "an earlier birth": (put("diagrams/1", (0, 0), lambda birth: birth / 2), "not in the graph at its birth"),
            "a coefficient": (put("cycles/2/coefficients", 0, lambda c: 3 - c), "no cycle"),
            "a vertex out of range": (put("cycles/1/cells", (0, 0), lambda _: 60), "60"),
            "another bar's cycle": (lambda result: copy_cycle(result, 0, younger), "boundary"),
            "a missing bar": (drop_bar, "lacks the bar"),
        }
        for change, (edit, cause) in changes.items():
            with self.subTest(change):
                shutil.copy(self.folder / "good.h5", self.folder / "bad.h5")
                with h5py.File(self.folder / "bad.h5", "r+") as result:
                    edit(result)
                self.assertIn(cause, self.dhom("verify", points, "bad.h5", status=4).stderr)
        self.dhom("verify", self.table("other.csv", sphere(60, 2)), "good.h5", status=4)

    def test_the_check_refutes_one_cycle_given_for_two_equal_bars(self):
        pentagons = self.table("two.txt", [(k + i, k + (i + 1) % 5, 1.5) for k in (0, 5) for i in range(5)])
        self.dhom("persist", pentagons, "--generators", "-o", "r.h5")
        with h5py.File(self.folder / "r.h5", "r+") as result:
            result["cycles/1/cells"][5:] = result["cycles/1/cells"][:5]
        self.assertIn("depends on", self.dhom("verify", pentagons, "r.h5", status=4).stderr)

    def test_a_fault_on_rank_zero_ends_all_ranks(self):
        self.write("bad.csv", "1\n2,-3\n")
        self.assertEqual(self.dhom("persist", "bad.csv", ranks=2, status=2).stderr.count("is negative"), 1)
        self.assertEqual(self.listing(), ["bad.csv"])

    def test_the_memory_limit_stops_the_run(self):
        points = self.table("many.csv", sphere(6000, 1))
        self.assertIn("--memory-limit", self.dhom("persist", points, "--memory-limit", "60M", status=3).stderr)
        self.assertEqual(self.listing(), [points])

    def test_a_run_stopped_by_sigusr1_resumes_at_another_rank_count(self):
        points = self.table("points.csv", sphere(150, 3))
        expected = self.record("persist", points, "-o", "plain.h5")["diagrams"]
        # The run waits for its input, so the signal is there before the work starts.
        process = self.start("persist", "-o", "r.h5", stdin=subprocess.PIPE)
        self.wait_until((self.folder / "r.h5.work/dhom-lock").exists)
        process.send_signal(signal.SIGUSR1)
        self.assertEqual(self.finish(process, status=75, stdin=(self.folder / points).read_text()).stdout, "")
        self.assertNotIn("r.h5", self.listing())

        run = self.dhom("persist", points, "-o", "r.h5", "--progress", "lines", "--progress-every", "0.0001", ranks=2)
        self.assertIn("resuming", run.stderr)
        self.assertRegex(run.stderr, r"\d+%.*elapsed")
        self.assertEqual(self.record("show", "r.h5")["diagrams"], expected)
        self.assertEqual(self.listing(), ["plain.h5", points, "r.h5"])


if __name__ == "__main__":
    unittest.main()
