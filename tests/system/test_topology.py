"""dhom-mpi group, map and local, and the same in Python."""
import csv
import itertools
import math
import pickle
import shutil
import subprocess
import sys
import unittest

import networkx as nx
import numpy as np

from harness import BINARY, SystemTest

sys.path.insert(0, str(BINARY.parent / "python"))
try:
    import dhom
    from dhom import constructions
except ImportError:
    dhom = None
needs_package = unittest.skipIf(dhom is None, "the Python package is not built")

PROJECTIVE_PLANE = ["123", "134", "145", "156", "162", "235", "346", "452", "563", "624"]


def presentation_edges(relators):
    """A pentagon for each letter, and a disc of five rings for each word. A capital is an inverse."""
    def around(letter):
        steps = [f"{letter.lower()}{i}" for i in range(1, 5)]
        return ["o", *(steps if letter.islower() else reversed(steps))]

    for number, word in enumerate(relators):
        rim = [vertex for letter in word for vertex in around(letter)]
        rings = [rim, *([f"r{number}_{k}_{i}" for i in range(len(rim))] for k in range(4)), [f"c{number}"] * len(rim)]
        for outer, inner in zip(rings, rings[1:]):
            yield from zip(outer, inner)
            yield from zip(outer, outer[1:] + outer[:1])


class Commands(SystemTest):
    def generate(self, name, description):
        self.dhom("generate", *description.split(), "-o", name)

    def assert_shown_alike(self, record, result):
        self.assertEqual(self.record("show", result), record)

    def test_each_component_has_its_group(self):
        self.generate("g.txt", "union torus 5 6 cycle 7 path 3 --labels")
        record = self.record("group", "g.txt")
        self.assertEqual((record["generator_count"], record["relators"]), (3, [[1, 2, -1, -2]]))
        self.assertEqual([part["evidently"] for part in record["components"]], ["Z^2", "free of rank 1", "trivial"])
        self.assert_shown_alike(record, "g.group.dhom.h5")
        self.assertIn("[x1, x2]", self.dhom("show", "g.group.dhom.h5").stdout)
        self.assertEqual(self.record("group", "g.txt", ranks=3)["loops"], record["loops"])
        (loop,) = self.record("group", "g.txt", "--base", "L*(R*3)")["loops"]
        self.assertEqual((loop[0], loop[-1], len(loop)), ("L*(R*3)", "L*(R*3)", 8))
        self.assertIn("no vertex", self.dhom("group", "g.txt", "--base", "x", status=2).stderr)

    @unittest.skipUnless(shutil.which("gap"), "needs GAP")
    def test_gap_finds_the_orders_of_the_exported_groups(self):
        script = ""
        for name, relators in enumerate([["aaa", "bb", "abab"], ["aaaBABA", "bbbbbABAB"], ["a"], ["abAB"], ["aaaaa"]]):
            self.write_edges(f"{name}.txt", presentation_edges(relators))
            script += self.dhom("group", f"{name}.txt", "--gap", "-").stdout + 'Display(Size(G));\n'
        self.write("all.g", script + "QUIT;\n")
        run = subprocess.run(["gap", "-q", "-A", "all.g"], cwd=self.folder, stdin=subprocess.DEVNULL,
                             capture_output=True, text=True, timeout=300)
        self.assertEqual(run.stdout.split()[-5:], ["6", "120", "1", "infinity", "5"], run.stderr)

    def test_the_other_exports(self):
        self.generate("g.txt", "torus 5 5")
        self.dhom("group", "g.txt", "--magma", "g.m", "--sage", "g.sage", "--sympy", "g.py")
        self.assertIn("quo<F |\n  F.1*F.2*F.1^-1*F.2^-1>;", (self.folder / "g.m").read_text())
        self.assertIn("[1, 2, -1, -2]", (self.folder / "g.sage").read_text())
        names = {}
        try:
            exec((self.folder / "g.py").read_text(), names)
        except ImportError:
            self.skipTest("needs SymPy")
        self.assertEqual([str(word) for word in names["G"].relators], ["x1*x2*x1**-1*x2**-1"])
        for relators, order in (["aaa", "bb", "abab"], 6), (["a"], 1):
            self.write_edges("g.txt", presentation_edges(relators))
            exec(self.dhom("group", "g.txt", "--sympy", "-").stdout, names)
            self.assertEqual(names["G"].order(), order)

    def test_a_double_cover(self):
        self.generate("ten.txt", "cycle 10")
        self.generate("five.txt", "cycle 5")
        self.write("f.csv", "vertex,image\n" + "".join(f"{v},{v % 5}\n" for v in range(10)))
        record = self.record("map", "ten.txt", "five.txt", "f.csv", "--integers")
        self.assertEqual((record["map_ranks"], abs(record["matrices"][1][0][0])), ([1, 1, 0], 2))
        self.assert_shown_alike(record, "ten.map.dhom.h5")
        self.assertEqual(self.record("map", "ten.txt", "five.txt", "f.csv", ranks=3)["map_ranks"], [1, 0, 0])

    def test_what_is_no_map_is_refused_and_nothing_is_written(self):
        self.generate("five.txt", "cycle 5")
        self.generate("six.txt", "cycle 6")
        self.assertRegex(self.dhom("map", "five.txt", "six.txt", status=2).stderr, "edge from .0. to .4.")
        self.assertRegex(self.dhom("map", "six.txt", "five.txt", status=2, ranks=2).stderr, ".5. has no image")
        self.dhom("map", "five.txt", "five.txt", "-o", "five.txt", status=2)
        self.assertEqual(self.listing(), ["five.txt", "six.txt"])

    def test_local_homology_in_every_form(self):
        graph = nx.relabel_nodes(nx.gnm_random_graph(200, 900, seed=1), {0: "a<&>b"})
        nx.write_graphml(graph, self.folder / "g.graphml")
        record = self.record("local", "g.graphml", "--csv", "t.csv", "--graphml", "t.graphml")
        self.assert_shown_alike(record, "g.local.dhom.h5")
        with open(self.folder / "t.csv", newline="") as table:
            rows = {row["vertex"]: [int(row[f"b{k}"]) for k in range(3)] for row in csv.DictReader(table)}
        drawn = nx.read_graphml(self.folder / "t.graphml")
        self.assertEqual(rows, record["local"])
        self.assertEqual({v: [data[f"b{k}"] for k in range(3)] for v, data in drawn.nodes(data=True)}, rows)
        self.assertEqual(drawn.number_of_edges(), 900)
        self.assertEqual(self.record("local", "g.graphml", "--threads", 2, ranks=3)["local"], rows)

    def test_local_torsion(self):
        self.write_edges("plane.txt", nx.mycielski_graph(4).edges)
        self.generate("cone.txt", "cone 2 plane.txt")
        record = self.record("local", "cone.txt", "--integers", ranks=2)
        self.assertEqual(record["local_torsion"], {"apex": [[], [], ["2"]]})
        self.assert_shown_alike(record, "cone.local.dhom.h5")

    def test_constructions_and_their_labels(self):
        self.write("plane", "".join(" ".join(facet) + "\n" for facet in PROJECTIVE_PLANE))
        self.write_edges("wrap", [(v, v % 5) for v in range(10)])
        self.write_edges("ends", [(5, 0)])
        box, cycle = nx.cartesian_product, nx.cycle_graph
        for description, expected, label in [
                ("kneser 5 2", nx.petersen_graph(), "2+5"), ("johnson 4 2", nx.octahedral_graph(), "1+4"),
                ("folded-cube 4", nx.complete_bipartite_graph(4, 4), "0*1*0*1"),
                ("associahedron 2", cycle(5), "1_3+1_4"),
                ("cayley (1,2,3,4,5) (6,7)", box(cycle(5), nx.path_graph(2)), "2345176"),
                ("permutahedron 3", cycle(6), "312"), ("grid-boundary 2 4", cycle(8), "1*3"),
                ("strong cycle 5 path 3", nx.strong_product(cycle(5), nx.path_graph(3)), "4*2"),
                ("join cycle 5 path 1", nx.wheel_graph(6), "R*0"), ("cone 1 cycle 5", nx.wheel_graph(6), "apex"),
                ("power 2 cycle 9", nx.power(cycle(9), 2), "8"), ("quotient path 6 ends", cycle(5), "4"),
                ("greene-sphere 6", nx.hypercube_graph(3), "7")]:
            with self.subTest(description):
                text = self.dhom("generate", *description.split(), "--to", "graphml").stdout
                self.assertTrue(nx.is_isomorphic(nx.parse_graphml(text), expected))
                self.assertIn(label, nx.parse_graphml(text))
                for form in ("edgelist", "csv"):
                    text = self.dhom("generate", *description.split(), "--to", form).stdout
                    self.assertIn(label, self.record("local", "-", stdin=text)["local"])
        for description, torsion in [("face-poset plane", [[], ["2"], []]),
                                     ("cylinder 2 cycle 10 cycle 5 wrap", [[]] * 3)]:
            self.generate("g.txt", description)
            self.assertEqual(self.record("g.txt", "--integers")["torsion"], torsion)
        for description, status in [("cayley (1,2)(2,3)", 2), ("kneser 3 4", 2), ("permutahedron 30", 3),
                                    ("cone 0 path 2", 2), ("greene-sphere 7", 2),
                                    ("cylinder 1 cycle 10 cycle 6 wrap", 2), ("face-poset no", 2)]:
            self.dhom("generate", *description.split(), status=status)


@needs_package
class PublishedValues(unittest.TestCase):
    def test_permutahedra(self):
        """arXiv:0711.0915."""
        found = [dhom.homology(constructions.permutahedron(n), 1).betti[1] for n in range(3, 9)]
        self.assertEqual(found, [1, 7, 31, 111, 351, 1023])

    def test_flip_graphs(self):
        """arXiv:1012.2810."""
        for n in range(1, 8):
            self.assertEqual(dhom.homology(constructions.associahedron(n)).betti[1], math.comb(n + 2, 4))

    def test_girth_five_leaves_nothing_above_degree_one(self):
        """arXiv:1909.02901."""
        for graph in (constructions.kneser(7, 3), nx.hoffman_singleton_graph(), nx.dodecahedral_graph()):
            self.assertEqual(dhom.homology(graph, 3, 0).betti[2:], (0, 0))

    def test_the_kneser_graph_of_triples_among_eight(self):
        """Not published: this program's own value."""
        found = dhom.homology(constructions.kneser(8, 3), 3, 0)
        self.assertEqual((found.betti, found.torsion), ((1, 0, 0, 120), ((), (2,), (), ())))


@needs_package
class Package(SystemTest):
    def test_spheres(self):
        for graph in (constructions.greene_sphere(14), constructions.grid_boundary(4, 4, 5),
                      constructions.suspension(nx.cycle_graph(5)),
                      constructions.face_poset(itertools.combinations("abcd", 3))):
            self.assertEqual(dhom.homology(graph).betti, (1, 0, 1))
            self.assertEqual(dhom.fundamental_group(graph).evidently, "trivial")
        three = constructions.face_poset(itertools.combinations(range(5), 4))
        self.assertEqual(dhom.homology(three, 3).betti, (1, 0, 0, 1))

    def test_labels(self):
        self.assertEqual(constructions.cone(constructions.cone([(0, 1)], 1), 1).labels, [0, 1, "apex", ("apex", "'")])
        self.assertEqual(constructions.join([("a", "b")], [("a", "c")]).labels[2], (1, "a"))
        self.assertEqual(constructions.cayley([[1, 2, 0]]).labels, [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
        for classes in ({5: 0}, [[0, 5]], lambda v: v % 5):
            self.assertTrue(nx.utils.graphs_equal(constructions.quotient(nx.path_graph(6), classes).to_networkx(),
                                                  nx.cycle_graph(5)))

    def test_a_cylinder_has_the_homology_of_its_target(self):
        cylinder = constructions.mapping_cylinder(nx.cycle_graph(10), nx.cycle_graph(5), lambda v: v % 5)
        self.assertEqual(abs(dhom.induced_map(nx.cycle_graph(10), cylinder, field=0).matrices[1]).tolist(), [[2]])
        self.assertEqual(abs(dhom.induced_map(nx.cycle_graph(5), cylinder, lambda w: (w, 2), field=0).matrices[1]), 1)

    def test_the_classes_of_written_cycles(self):
        torus = constructions.torus(5, 6)
        found = pickle.loads(pickle.dumps(dhom.homology(torus, field=0, generators=True)))
        loops = [[(i, 2) for i in range(5)], [(3, j) for j in range(6)]]
        self.assertEqual(round(abs(np.linalg.det([found.class_of(loop) for loop in loops]))), 1)
        self.assertTrue(found.bounds([(0, 0), (0, 1), (1, 1), (1, 0)]))
        squares = {((i, j), ((i + 1) % 5, j), ((i + 1) % 5, (j + 1) % 6), (i, (j + 1) % 6)): 10**30
                   for i in range(5) for j in range(6)}
        self.assertEqual(abs(found.class_of(squares)[0]), 10**30)
        squares.popitem()
        self.assertRaisesRegex(ValueError, "no cycle", found.class_of, squares)
        self.assertRaisesRegex(ValueError, r"\(0, 0\) and \(2, 2\) are not adjacent", found.class_of, [(0, 0), (2, 2)])

    def test_the_programs_matrices_are_in_the_bases_of_its_generators(self):
        graph = nx.gnm_random_graph(60, 200, seed=3)
        self.write_edges("whole.txt", graph.edges)
        self.write_edges("part.txt", list(graph.edges)[:170])
        target = dhom.read_graph(self.folder / "whole.txt")
        for ranks in (1, 3):
            for name in ("whole", "part"):
                self.dhom(f"{name}.txt", "--generators", "--field", 3, ranks=ranks)
            whole, part = (dhom.read_result(self.folder / f"{name}.dhom.h5") for name in ("whole", "part"))
            matrices = self.record("map", "part.txt", "whole.txt", "--field", 3, ranks=ranks)["matrices"]
            for degree in (1, 2):
                columns = [whole.class_of(cycle, degree, target) for cycle in part.cycles[degree]]
                self.assertEqual(list(zip(*matrices[degree])), columns)

    def test_groups_and_local_homology(self):
        self.assertEqual(str(dhom.fundamental_group(constructions.torus(5, 5))), "<x1, x2 | [x1, x2]>")
        two = nx.disjoint_union(nx.cycle_graph(5), nx.mycielski_graph(4))
        self.assertRaisesRegex(ValueError, "2 components", dhom.fundamental_group, two)
        self.assertEqual([group.evidently for group in dhom.fundamental_groups(two)], ["free of rank 1", "Z/2"])
        local = pickle.loads(pickle.dumps(dhom.local_homology(two, threads=2)))
        self.assertEqual(dict(local), {v: (0, 1, 0) if v < 5 else (0, 0, 1) for v in two})


if __name__ == "__main__":
    unittest.main()
