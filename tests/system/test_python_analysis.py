"""Vertex values, many barcodes, pairs and twins from Python, and their way into scikit-learn, GUDHI and pictures."""
import inspect
import itertools
import pickle
import unittest

import gudhi
import gudhi.representations
import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
import sklearn
from matplotlib.text import Text
from sklearn.pipeline import make_pipeline

from package import PackageTest, dhom


def of_girth_five(seed):
    graph = nx.empty_graph(25)
    for u, v in np.random.default_rng(seed).integers(25, size=(60, 2)).tolist():
        if not nx.has_path(graph, u, v) or nx.shortest_path_length(graph, u, v) >= 4:
            graph.add_edge(u, v)
    return graph


def lists(diagrams):
    return [sorted(map(tuple, bars.tolist())) for bars in diagrams]


class VertexValues(PackageTest):
    def test_without_short_cycles_the_extended_barcode_is_that_of_gudhi(self):
        for seed in range(10):
            graph, values = of_girth_five(seed), np.random.default_rng(seed).normal(size=25)
            tree = gudhi.SimplexTree()
            for v in graph:
                tree.insert([v], values[v])
            for u, v in graph.edges:
                tree.insert([u, v], max(values[u], values[v]))
            tree.extend_filtration()
            ours = dhom.persistence(graph, vertex_values=values, extended=True)["extended"]
            for diagrams, theirs in zip(ours.values(), tree.extended_persistence()):
                for degree, bars in enumerate(lists(diagrams)):
                    expected = [bar for k, bar in theirs if k == degree and abs(bar[0] - bar[1]) > 1e-9]
                    expected.sort(key=lambda bar: np.round(bar, 8).tolist())
                    np.testing.assert_allclose(bars, expected, atol=1e-9)

    def test_every_way_to_give_values_agrees(self):
        graph = nx.relabel_nodes(of_girth_five(1), lambda v: f"v{v}")
        degrees = dict(graph.degree)
        nx.set_node_attributes(graph, degrees, "size")
        expected = dhom.persistence(graph, vertex_values="degree")
        for values in ("size", degrees, graph.degree, nx.degree, list(degrees.values()), pd.Series(degrees)[::-1]):
            self.assertEqual(dhom.persistence(graph, vertex_values=values), expected)
        for other in (dhom.Graph(graph), nx.DiGraph(graph), igraph.Graph.from_networkx(graph)):
            self.assertEqual(dhom.persistence(other, vertex_values="degree"), expected)
        sizes = np.array(list(degrees.values()), float)
        stars = np.maximum.outer(sizes, sizes) * (nx.to_numpy_array(graph) + np.eye(25))
        self.assertEqual(dhom.persistence(scipy.sparse.coo_matrix(stars), distance_matrix=True), expected)
        self.refuses(ValueError, ["'v1'", "no finite"], dhom.persistence, graph, vertex_values={"v0": 1})
        self.refuses(ValueError, ["25 vertices"], dhom.persistence, graph, vertex_values=[1, 2])
        self.refuses(ValueError, ["extended", "vertex_values"], dhom.persistence, graph, extended=True)

    def test_superlevel_sets_count_the_homology_above_each_value(self):
        graph, values = nx.gnm_random_graph(40, 110, 1), np.random.default_rng(1).integers(-5, 5, 40)
        found = dhom.persistence(graph, 2, vertex_values=values, superlevel=True)
        for level in range(-5, 5):
            above = graph.subgraph(np.flatnonzero(values >= level).tolist())
            self.assertEqual(tuple(found.betti(level)), dhom.homology(above).betti)

    def test_pairs_give_the_gradient_of_a_loss(self):
        points = np.random.default_rng(2).normal(size=(40, 2))
        found = dhom.persistence(points, pairs=True, generators=1)
        gradient = np.zeros_like(points)
        for edges, sign in ((found.death_edges[1], 1), (found.birth_edges[1], -1)):
            for u, v in edges:
                way = sign * (points[u] - points[v]) / np.linalg.norm(points[u] - points[v])
                gradient[u] += way
                gradient[v] -= way
        moved = dhom.persistence(points + 1e-7 * gradient)
        gain = np.diff(moved.dgms[1]).sum() - np.diff(found.dgms[1]).sum()
        self.assertAlmostEqual(gain / 1e-7, (gradient**2).sum(), 4)
        self.assertEqual([sum(map(bool, cycles)) for cycles in found.cycles], [1, 1])


class Many(PackageTest):
    def test_many_are_each_as_alone_and_as_the_program_stores_them(self):
        graphs = [nx.gnm_random_graph(20, 35, seed) for seed in range(6)]
        options = {"vertex_values": "degree", "extended": True, "pairs": True, "null": 3}
        many = pickle.loads(pickle.dumps(dhom.persistence_many(graphs, threads=2, **options)))
        self.write("graphs.g6", "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs))
        self.dhom("persist", "graphs.g6", "--dim", 1, "--vertex-values", "degree", "--extended", "--pairs", "--null", 3)
        stored = dhom.read_result(self.folder / "graphs.dhom.h5")
        self.assertEqual(len(stored), 6)
        for graph, *results in zip(graphs, many, stored):
            alone = dhom.persistence(graph, **options)
            for result in results:
                self.assertEqual((result, result.null, result.death_edges), (alone, alone.null, alone.death_edges))
                self.assertEqual(lists(result.extended["relative"]), lists(alone.extended["relative"]))
        self.refuses(TypeError, ["input 1"], dhom.persistence_many, [graphs[0], "file"], vertex_values="degree")

    def test_windows_keep_the_names_of_series_and_rows(self):
        frame = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 6)), pd.date_range("2020-01-01", periods=40),
                             list("abcdef"))
        frame.iloc[20:, 1] = 0
        self.refuses(ValueError, ["'b'", "constant", 'missing="skip"'], dhom.persistence_many, frame,
                     series=True, window=20, step=10)
        windows = dhom.persistence_many(frame, series=True, window=20, step=10, missing="skip", pairs=True, null=4)
        self.assertEqual([(one.first_row, one.left_out) for one in windows], [(0, []), (10, []), (20, ["b"])])
        last = dhom.persistence(frame[20:].drop(columns="b"), series=True, pairs=True, null=4)
        self.assertEqual((windows[2], windows[2].death_edges, windows[2].null), (last, last.death_edges, last.null))
        self.assertEqual(list(dhom.plot_windows(windows).lines[0].get_xdata()), list(frame.index[:30:10]))
        plt.close("all")


class Features(PackageTest):
    GRAPHS = [nx.cycle_graph(6), nx.petersen_graph(), of_girth_five(0), nx.path_graph(3)]

    def test_the_transformer_takes_all_that_persistence_does(self):
        wanted = set(inspect.signature(dhom.persistence).parameters) - {"X", "threads", "comm", "unsupported"}
        self.assertEqual(wanted - set(dhom.PersistenceTransformer().get_params()), set())

    def test_an_endless_bar_that_is_born_last_is_seen(self):
        hexagons = [nx.Graph([(v, (v + 1) % 6, {"weight": weight}) for v in range(6)]) for weight in (1, 2)]
        self.assertEqual(dhom.PersistenceTransformer().fit_transform(hexagons)[:, -1].tolist(), [1, 1])

    def test_diagrams_go_into_landscapes_and_images(self):
        vectorisers = [gudhi.representations.Landscape(resolution=10),
                       gudhi.representations.PersistenceImage(resolution=[4, 4])]
        for options, vectoriser in itertools.product([{}, {"superlevel": True}, {"extended": True}], vectorisers):
            diagrams = dhom.PersistenceTransformer(output="diagrams", vertex_values=list, **options)
            pipeline = make_pipeline(diagrams, gudhi.representations.DimensionSelector(1), vectoriser)
            features = pipeline.fit_transform(self.GRAPHS)
            self.assertTrue(np.isfinite(features).all())
            self.assertEqual((features > 0).any(axis=1).tolist(), [True, True, True, False])

    def test_diagrams_of_distances_keep_their_endless_bars_unless_asked(self):
        hexagons = [nx.Graph([(v, (v + 1) % 6, {"weight": weight}) for v in range(6)]) for weight in (1, 2)]
        for infinity, bars in [(None, [[2, np.inf]]), ("cap", [[2, 2.2]]), ("drop", [])]:
            diagrams = dhom.PersistenceTransformer(output="diagrams", infinity=infinity).fit_transform(hexagons)
            self.assertEqual(diagrams[1][1].tolist(), bars)

    def test_only_curves_become_a_data_frame(self):
        with sklearn.config_context(transform_output="pandas"):
            curves = dhom.PersistenceTransformer(vertex_values="degree", extended=True, n_bins=2)
            curves = curves.fit_transform(self.GRAPHS)
            diagrams = dhom.PersistenceTransformer(vertex_values="degree", output="diagrams").fit(self.GRAPHS)
            self.assertEqual(diagrams.transform(self.GRAPHS)[1][1].shape, (6, 2))
        self.assertEqual(list(curves.columns[-3:]), ["b1_up_1", "b1_down_0", "b1_down_1"])


class Pictures(PackageTest):
    def tearDown(self):
        plt.close("all")

    def test_axes_span_the_bars_wherever_they_lie(self):
        late = [np.array([[0, 1.48e9 + 10], [0, np.inf]]), np.array([[1.48e9 + 20, 1.48e9 + 90]])]
        for plot in (dhom.plot_diagram, dhom.plot_barcode, dhom.plot_betti_curves):
            self.assertLess(np.ptp(plot(late).get_xlim()), 200)

    def test_endless_bars_leave_room_for_the_others(self):
        bars = np.column_stack([np.linspace(0, 1, 1000), np.where(np.arange(1000) % 10, np.inf, 2)])
        ends = [segment[1, 0] for segment in dhom.plot_barcode([bars], most=30).collections[0].get_segments()]
        self.assertEqual((len(ends), ends.count(2)), (30, 20))

    def test_the_names_of_a_cycle_keep_clear_of_each_other(self):
        graph = nx.cycle_graph([f"long name {k}" for k in range(24)])
        places = {v: (np.cos(k**2 / 92), np.sin(k**2 / 92)) for k, v in enumerate(graph)}
        ax = dhom.plot_cycle(graph, dhom.homology(graph, generators=True).cycles[1][0], pos=places)
        ax.figure.canvas.draw()
        boxes = [Text.get_window_extent(text) for text in ax.texts]
        self.assertEqual((len(boxes), sum(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))), (24, 0))


if __name__ == "__main__":
    unittest.main()
