"""--generators, `verify` and `show`, together."""
import itertools
import random
import shutil
import unittest
import xml.etree.ElementTree as ElementTree

import h5py
import networkx
import numpy

from harness import SOURCE, SystemTest, records

SPHERE = [(f"r{i}", f"r{(i + 1) % 8}") for i in range(8)] + [(f"r{i}", "south" if i % 2 else "north") for i in range(8)]
RING = [(f"c{i}", f"c{(i + 1) % 5}") for i in range(5)]


def torus_with_copies():
    """C5 x C5, with two vertices doubled so that they are dominated: Betti numbers 1 2 1."""
    edges = [(f"{x}.{y}", f"{(x + dx) % 5}.{(y + dy) % 5}")
             for x, y in itertools.product(range(5), repeat=2) for dx, dy in ((1, 0), (0, 1))]
    for vertex in ("0.0", "0.1"):
        copy = vertex + "t"
        edges += [(copy, v if u == vertex else u) for u, v in edges if vertex in (u, v)] + [(copy, vertex)]
    return edges


def put(name, index, value):
    """A change to a result file."""
    def change(file):
        file[name][index] = value
    return change


class CertificateTest(SystemTest):
    def compute(self, edges, *words, ranks=1):
        self.write_edges("graph.txt", edges)
        return self.record("graph.txt", "-o", "result.h5", "--generators", *words, ranks=ranks)


class Verify(CertificateTest):
    def altered(self, change, status=4, ranks=1):
        shutil.copy(self.folder / "result.h5", self.folder / "altered.h5")
        with h5py.File(self.folder / "altered.h5", "r+") as file:
            change(file)
        run = self.dhom("verify", "graph.txt", "altered.h5", status=status, ranks=ranks)
        self.assertEqual(run.stdout, "")
        return run.stderr

    def test_a_basis_is_accepted_over_each_field_at_any_number_of_ranks(self):
        for field, ranks in itertools.product((2, 3, 2147483647), (1, 3)):
            with self.subTest(field=field, ranks=ranks):
                self.compute(torus_with_copies() + SPHERE, "--field", field, ranks=ranks)
                verdict = self.record("verify", "graph.txt", "result.h5", ranks=ranks)
                self.assertEqual((verdict["lower_bounds"], verdict["complete"]), ([2, 2, 2], True))
                shown = self.record("show", "result.h5", ranks=ranks)["generators"]
                self.assertEqual([(item["degree"], item["index"]) for item in shown], [(1, 0), (1, 1), (2, 0), (2, 1)])

    def test_every_way_of_computing_gives_a_certificate(self):
        for words in (["--columns", "all"], ["--shapes", SOURCE / "shapes/dim3-singular.json"]):
            self.compute(torus_with_copies(), "--field", 3, *words)
            self.assertEqual(self.record("verify", "graph.txt", "result.h5")["lower_bounds"], [1, 2, 1])

    def test_it_says_what_is_proved_and_what_is_not(self):
        self.compute(torus_with_copies(), 1)
        text = self.dhom("verify", "graph.txt", "result.h5").stdout
        self.assertIn("the exact groups are proved over F_2, up to degree 2", text.splitlines()[0])
        text = self.dhom("verify", "graph.txt", "result.h5", "--effort", 0).stdout
        self.assertIn("only lower bounds were proved", text.splitlines()[0])
        self.assertIn("b1 >= 1, which is fewer than the 2", text)
        self.assertIn("b2 >= 1, which is the number", text)
        self.assertIn("does not prove", text)

    def test_the_same_graph_passes_in_any_order_and_format(self):
        self.compute(SPHERE + RING)
        self.write_edges("shuffled.txt", [(v, u) for u, v in random.Random(1).sample(SPHERE + RING, 21)])
        self.dhom("verify", "shuffled.txt", "result.h5")
        for name in ("graph.h5", "graph.g6", "graph.mtx", "graph.graphml"):
            self.dhom("convert", "graph.txt", name)
            self.dhom("verify", name, "result.h5")

    def test_another_graph_is_noticed(self):
        self.compute(SPHERE + RING)
        renamed = [(u, v.replace("north", "up")) for u, v in SPHERE]
        for edges in (SPHERE[1:] + RING, SPHERE + RING + [("north", "south")], renamed + RING,
                      SPHERE + RING[1:] + [("c0", "north")]):
            run = self.dhom("verify", self.write_edges("other.txt", edges), "result.h5", status=4)
            self.assertIn("not the graph that result.h5 answers", run.stderr)

    def test_an_altered_coefficient_is_noticed(self):
        self.compute(torus_with_copies(), "--field", 5)
        for degree in (1, 2):
            def double(file):
                file[f"cycles/{degree}/coefficients"][0] = file[f"cycles/{degree}/coefficients"][0] * 2 % 5
            self.assertIn(f"cycle 0 of degree {degree} is not a cycle", self.altered(double))
        for value in (0, 5, -1):
            self.assertIn("not from 1 to 4", self.altered(put("cycles/2/coefficients", 0, value)))

    def test_an_altered_cell_is_noticed(self):
        self.compute(SPHERE + RING)
        for name in ("cycles/1/cells", "cycles/2/cells", "cocycles/1/cells", "cocycles/2/cells"):
            with h5py.File(self.folder / "result.h5") as file:
                second = file[name][0, 1]
            self.assertIn("of the graph", self.altered(put(name, (0, 0), second)))
            self.assertIn("there are 15 labels", self.altered(put(name, (0, 0), 15)))
        self.assertIn("not a triangle or a 4-cycle", self.altered(put("cycles/2/cells", (0, 3), -1)))

    def test_a_cochain_that_is_no_cocycle_is_noticed(self):
        self.compute(SPHERE + RING + list(itertools.combinations("wxyz", 2)))
        for degree, cell in ((1, "wx"), (2, "wxyz")):
            def add_cell(file):
                labels = list(file["labels"].asstr())
                group = file[f"cocycles/{degree}"]
                for name, extra in (("cells", [labels.index(v) for v in cell]), ("coefficients", 1)):
                    group[name] = numpy.append(group.pop(name)[()], [extra], axis=0)
                group["offsets"][-1] += 1
            self.assertIn(f"cocycle 0 of degree {degree} is not zero", self.altered(add_cell, ranks=3))

    def test_cells_may_be_rotated_and_reversed(self):
        self.compute(SPHERE, "--field", 7)
        with h5py.File(self.folder / "result.h5", "r+") as file:
            cells, coefficients = file["cycles/2/cells"], file["cycles/2/coefficients"]
            cells[0], cells[1], coefficients[1] = numpy.roll(cells[0], 1), cells[1][::-1], 7 - coefficients[1]
        self.assertTrue(self.record("verify", "graph.txt", "result.h5")["complete"])

    def test_a_claim_that_the_certificate_contradicts_is_noticed(self):
        self.compute(SPHERE)
        self.assertIn("claims b2 = 0", self.altered(put("betti", 2, 0)))
        self.assertIn("claims b0 = 2", self.altered(put("betti", 0, 2)))

    def test_a_result_without_cycles_is_proved_and_no_number_in_it_can_be_altered(self):
        self.write_edges("graph.txt", torus_with_copies() + list(networkx.mycielski_graph(4).edges))
        self.record("graph.txt", "-o", "result.h5", "--integers", "--max-degree", 3)
        verdict = self.record("verify", "graph.txt", "result.h5", ranks=3)
        self.assertEqual((verdict["exact"], verdict["betti"], verdict["orders"][1]), (True, [2, 2, 1, 0], ["2"]))
        self.assertEqual(verdict["unchecked"], ["core_vertices", "core_edges", "columns", "ranks", "phases"])

        def raised(*places):
            def change(file):
                for name, index in places:
                    file[name][index] += 1
            return change
        for degree in range(4):
            self.assertIn(f"claims b{degree}", self.altered(raised(("betti", degree))))
        for name in ("counts/triangles", "counts/squares", "nullity_d2", "rank_d3", "nullity_d3", "rank_d4"):
            self.assertIn("it claims", self.altered(raised((name, ()))))
        self.assertIn("nullity_d2", self.altered(raised(("nullity_d2", ()), ("rank_d3", ()))))
        self.assertIn("nullity_d3", self.altered(raised(("nullity_d3", ()), ("rank_d4", ()))))
        for degree, factors in ((0, ["2"]), (1, []), (1, ["4"]), (2, ["3"]), (3, ["2"])):
            def set_torsion(file):
                del file[f"torsion/{degree}"]
                file[f"torsion/{degree}"] = numpy.array(factors, h5py.string_dtype())
            self.assertIn(f"/torsion/{degree}", self.altered(set_torsion))

    def test_what_is_out_of_reach_is_named(self):
        self.write_edges("graph.txt", networkx.gnm_random_graph(60, 400, seed=1).edges)
        self.record("graph.txt", "-o", "result.h5", "--null", 2)
        verdict = self.record("verify", "graph.txt", "result.h5", "--effort", 0.0005)
        self.assertEqual((verdict["exact"], verdict["exact_degree"]), (False, 1))
        self.assertLessEqual({"betti/2", "rank_d3", "null/twins"}, set(verdict["unchecked"]))
        self.assertLessEqual({"betti/1", "nullity_d2", "squares"}, set(verdict["checked"]))
        self.assertIn("/null", self.altered(put("null/p", 1, 0.01)))
        self.dhom("verify", "graph.txt", "result.h5", "--effort", -1, status=2)

    def test_many_numbers_for_labels_are_matched(self):
        self.write_edges("graph.txt", [(3 * v, 3 * ((v + 1) % 10001)) for v in range(10001)])
        self.dhom("graph.txt", "-o", "result.h5")
        self.assertTrue(self.record("verify", "graph.txt", "result.h5")["exact"])

    def test_a_damaged_layout_is_refused(self):
        self.compute(SPHERE)
        self.assertIn("offsets must rise", self.altered(put("cycles/2/offsets", 1, 99)))
        self.assertIn("cocycles", self.altered(lambda file: file.pop("cocycles"), status=2))
        self.assertIn("--generators", self.altered(lambda file: file.pop("cycles"), status=2))


class Show(CertificateTest):
    def test_cycles_are_printed_in_the_users_labels(self):
        self.compute(SPHERE + RING)
        text = self.dhom("show", "result.h5", "--cocycles").stdout
        for part in ("b0 = 2, b1 = 1, b2 = 1", "H1 cycle 0: 5 edges", "H2 cycle 0: 8 cells", "H2 cocycle 0", "north"):
            self.assertIn(part, text)
        (ring,) = self.record("show", "result.h5", "--degree", 1)["generators"]
        self.assertEqual({frozenset(term["cell"]) for term in ring["cycle"]}, set(map(frozenset, RING)))

    def test_an_export_is_the_cycles_subgraph_with_its_labels_as_text(self):
        odd = '<b>"&\\'
        sphere = [(u, v.replace("north", odd)) for u, v in SPHERE]
        self.compute(sphere + RING)
        self.dhom("show", "result.h5", "--dot", "cycle.dot", "--graphml", "cycle.graphml")
        edges = ElementTree.parse(self.folder / "cycle.graphml").iterfind(".//{*}edge")
        self.assertEqual({frozenset((e.get("source"), e.get("target"))) for e in edges}, set(map(frozenset, sphere)))
        dot = (self.folder / "cycle.dot").read_text()
        self.assertEqual(dot.count(" -- "), 16)
        self.assertIn(r'[label="<b>\"&amp;\\"]', dot)
        self.assertEqual(self.dhom("show", "result.h5", "--degree", 1, "--dot", "-").stdout.count(" -- "), 5)

    def test_many_cycles_go_into_one_file_that_says_which_is_where(self):
        self.compute(SPHERE + RING + [("c0", "d1"), ("d1", "d2"), ("d2", "d3"), ("d3", "c1")])
        self.dhom("show", "result.h5", "--all", "--graphml", "all.graphml", "--dot", "all.dot")
        graph = networkx.read_graphml(self.folder / "all.graphml")
        for item in self.record("show", "result.h5")["generators"]:
            title = f"H{item['degree']} cycle {item['index']}"
            sides = {frozenset(pair) for term in item["cycle"]
                     for pair in zip(term["cell"], term["cell"][1:] + term["cell"][:1])}
            self.assertEqual({frozenset((u, v)) for u, v, titles in graph.edges(data="cycles")
                              if title in titles.split("; ")}, sides)
        self.assertEqual((graph.nodes["c0"]["cycle_count"], graph.nodes["north"]["cycle_count"]), (2, 1))
        self.assertEqual((self.folder / "all.dot").read_text().count(" -- "), 25)
        self.assertEqual(self.dhom("show", "result.h5", "--all", "--degree", 1, "--dot", "-").stdout.count(" -- "), 9)

    def test_a_cycle_of_degree_four_is_exported_with_its_edges(self):
        self.dhom("generate", "torus", 5, 5, 5, 5, "-o", "torus.txt")
        self.dhom("torus.txt", "--max-degree", 4, "--generators", 1)
        self.assertEqual(self.dhom("show", "torus.dhom.h5", "--dot", "-").stdout.count(" -- "), 4 * 625)

    def test_a_bad_request_is_refused(self):
        self.compute(SPHERE)
        self.assertIn("numbered from 0 to 0", self.dhom("show", "result.h5", "--cycle", 1, status=2).stderr)
        self.assertIn("it has none", self.dhom("show", "result.h5", "--degree", 1, "--dot", "-", status=2).stderr)
        self.assertIn("replace the input", self.dhom("show", "result.h5", "--dot", "result.h5", status=2).stderr)
        self.dhom("show", "graph.txt", status=2)

    def test_a_result_without_cycles_is_printed(self):
        self.dhom(self.write_edges("ring.txt", RING))
        self.assertIn("b1 = 1", self.dhom("show", "ring.dhom.h5").stdout)
        self.assertIn("--generators", self.dhom("show", "ring.dhom.h5", "--dot", "-", status=2).stderr)

    def test_a_collection_is_printed_as_it_was_answered(self):
        first = self.dhom(self.write("three.g6", "Dhc\nGCpf`w\nC~\n"), "--json")
        again = self.dhom("show", "three.dhom.h5", "--json")
        self.assertEqual(records(again), records(first))
        self.assertEqual(len(self.dhom("show", "three.dhom.h5").stdout.splitlines()), 4)
        self.assertTrue(self.record("verify", "three.g6", "three.dhom.h5")["exact"])


if __name__ == "__main__":
    unittest.main()
