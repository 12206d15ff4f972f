"""What dhom.homology answers."""
import collections
import pickle
import unittest

import networkx as nx
import numpy as np

from package import PackageTest, dhom

TORUS = nx.grid_2d_graph(5, 5, periodic=True)
EDGES = np.array(nx.convert_node_labels_to_integers(TORUS).edges)
MATRIX = nx.to_numpy_array(TORUS)
GROTZSCH = nx.mycielski_graph(4)


def boundary(chain):
    total = collections.Counter()
    for cell, coefficient in chain.items():
        if len(cell) == 2:
            total.update({cell[1]: coefficient, cell[0]: -coefficient})
            continue
        for u, v in zip(cell, cell[1:] + cell[:1]):
            total.update({(u, v): coefficient, (v, u): -coefficient})
    return total


class Answers(PackageTest):
    def test_fields_and_the_integers_in_any_order(self):
        for field, betti in [(2, (1, 1, 1)), (3, (1, 0, 0)), (np.int8(2), (1, 1, 1)), (0, (1, 0, 0))]:
            self.assertEqual(dhom.homology(GROTZSCH, field=field).betti, betti)
        found = dhom.homology(GROTZSCH, field=0, generators=True)
        self.assertEqual((found.torsion, found.generators[1][0].order), (((), (2,), ()), 2))
        self.assertIn("H1 = Z/2", repr(found))
        self.assertIsNone(dhom.homology(GROTZSCH).torsion)

    def test_other_degrees_and_methods(self):
        cube = nx.grid_graph([5, 5, 5], periodic=True)
        self.assertEqual(dhom.homology(cube, 3).betti, (1, 3, 3, 1))
        self.assertEqual(dhom.homology(cube, 1).betti, (1, 3))
        self.assertEqual(dhom.homology(cube, threads=3).betti, (1, 3, 3))
        self.assertEqual(dhom.homology(nx.cycle_graph(5), 3, method="cubical").betti, (1, 1, 0, 0))

    def test_cycles_are_cycles_of_the_callers_graph(self):
        odd = nx.relabel_nodes(TORUS, {(0, 0): "origin", (0, 1): frozenset([1]), (1, 1): 2.5})
        for graph, data in ((odd, odd), (nx.Graph((EDGES * 7 - 9).tolist()), EDGES * 7 - 9)):
            found = dhom.homology(data, field=5, generators=True)
            self.assertEqual(list(map(len, found.cycles)), [0, 2, 1])
            for cycle in found.cycles[1] + found.cycles[2]:
                self.assertTrue(all(value % 5 == 0 for value in boundary(cycle).values()))
                self.assertTrue(all(graph.has_edge(*side) for cell in cycle for side in zip(cell, cell[1:] + cell[:1])))
            pairing = [[sum(c * (form.get(edge, 0) - form.get(edge[::-1], 0)) for edge, c in cycle.items()) % 5
                        for cycle in found.cycles[1]] for form in found.cocycles[1]]
            self.assertEqual(pairing, [[1, 0], [0, 1]])

    def test_many_graphs_come_back_in_order(self):
        graphs = [nx.gnp_random_graph(size, 2.5 / size ** 0.8, seed=size) for size in range(4, 90, 3)]
        self.assertEqual(dhom.homology_many(iter(graphs), field=3), [dhom.homology(g, field=3) for g in graphs])
        self.assertEqual([found.betti for found in dhom.homology_many(np.stack([MATRIX] * 3))], [(1, 2, 1)] * 3)
        self.assertEqual(dhom.homology_many([]), [])
        self.refuses(TypeError, ["graph 1"], dhom.homology_many, [TORUS, None])
        self.refuses(TypeError, ["iterable of graphs"], dhom.homology_many, TORUS)
        self.refuses(ValueError, ["prime"], dhom.homology_many, graphs, field=6)

    def test_results_and_graphs_can_be_read_and_pickled(self):
        found = dhom.homology(TORUS, generators=True)
        self.assertEqual(pickle.loads(pickle.dumps(found)), found)
        self.assertEqual(repr(found), "<Homology: betti=(1, 2, 1) over F_2; 25 vertices, 50 edges; with generators>")
        graph = pickle.loads(pickle.dumps(dhom.Graph(TORUS)))
        self.assertEqual(repr(graph), "<Graph: 25 vertices, 50 edges>")
        self.assertTrue(nx.utils.graphs_equal(graph.to_networkx(), nx.Graph(TORUS.edges)))


if __name__ == "__main__":
    unittest.main()
