"""dhom.persistence, and the packages that its results go into."""
import pickle
import unittest
import warnings

import gudhi
import gudhi.representations
import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from scipy.spatial.distance import pdist, squareform
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

from package import PackageTest, dhom
import persim  # from a folder that the line above puts on the path


def ring(count, seed, noise=0.05):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)]) + np.random.default_rng(seed).normal(0, noise, (count, 2))


POINTS = np.random.default_rng(3).normal(size=(70, 3))
POINTS /= np.linalg.norm(POINTS, axis=1, keepdims=True)
DISTANCES = squareform(pdist(POINTS))
SPHERE = dhom.persistence(POINTS, maxdim=2)


class Barcodes(PackageTest):
    def same(self, found, expected):
        self.assertEqual([bars.shape for bars in found["dgms"]], [bars.shape for bars in expected["dgms"]])
        for ours, theirs in zip(found["dgms"], expected["dgms"]):
            np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-12)

    def test_a_loop_dies_when_an_edge_spans_a_quarter_of_it(self):
        found = dhom.persistence(ring(12, 0, noise=0))
        self.assertEqual(len(found["dgms"]), 2)
        np.testing.assert_allclose(found["dgms"][1], [[2 * np.sin(np.pi / 12), 2 ** 0.5]])
        self.assertEqual(dhom.persistence(ring(12, 0), 2, 1.0)["dgms"][1][0, 1], np.inf)

    def test_the_bars_count_the_homology_at_each_distance(self):
        self.assertEqual(len(SPHERE.dgms[2]) > 0, True)
        for distance in np.linspace(0.1, 1.5, 15):
            self.assertEqual(tuple(SPHERE.betti(distance)), dhom.homology(DISTANCES <= distance).betti)

    def test_no_betti_number_is_given_beyond_the_threshold(self):
        found = dhom.persistence(POINTS, 2, thresh=0.5)
        self.assertEqual(found.betti([0.2, 0.5]).tolist(), SPHERE.betti([0.2, 0.5]).tolist())
        for distance in (0.6, [0.2, np.inf], np.nan):
            self.refuses(ValueError, ["thresh"], found.betti, distance)
        self.addCleanup(plt.close, "all")
        self.assertEqual([line.get_xdata().max() for line in dhom.plot_betti_curves(found).lines], [0.5] * 3)

    def test_every_form_of_the_distances_gives_the_same_bars(self):
        graph = nx.relabel_nodes(nx.from_numpy_array(DISTANCES), str)
        upper = scipy.sparse.coo_matrix(np.triu(DISTANCES))
        order = np.random.default_rng(0).permutation(upper.nnz)
        shuffled = scipy.sparse.coo_matrix((upper.data[order], (upper.row[order], upper.col[order])), upper.shape)
        matrices = [DISTANCES, np.asfortranarray(DISTANCES), DISTANCES.astype(">f8"), DISTANCES.astype(object),
                    DISTANCES.tolist(), pdist(POINTS), pd.DataFrame(DISTANCES).iloc[:, ::-1], shuffled, shuffled.T,
                    scipy.sparse.csr_array(DISTANCES)]
        for matrix in matrices:
            self.same(dhom.persistence(matrix, 2, distance_matrix=True), SPHERE)
        others = [graph, igraph.Graph.from_networkx(graph), nx.to_pandas_edgelist(graph), POINTS.tolist(),
                  np.repeat(POINTS, 2, axis=1)[::-1, ::2], pd.DataFrame(POINTS, columns=list("xyz")),
                  scipy.sparse.csr_matrix(POINTS), pd.DataFrame(POINTS).add_prefix("V"),
                  nx.to_pandas_edgelist(graph).set_index(["source", "target"])]
        for data in others:
            self.same(dhom.persistence(data, 2), SPHERE)
        self.same(dhom.persistence(DISTANCES, 2, metric="precomputed", threads=2), SPHERE)
        self.same(dhom.persistence(1 - DISTANCES, 2, distance_matrix=True, weights="complement"), SPHERE)

    def test_small_integer_types_do_not_wrap(self):
        points = np.round(100 * POINTS + 120)
        for dtype in ("u1", "i2", "f2", "f4"):
            self.assertEqual(dhom.persistence(points.astype(dtype)), dhom.persistence(points))

    def test_a_single_precision_distance_meets_the_threshold_that_it_stands_for(self):
        hexagon = np.float32(0.1) * np.array(nx.floyd_warshall_numpy(nx.cycle_graph(6)), "f4")
        for matrix in (hexagon, hexagon.astype(">f4"), squareform(hexagon), scipy.sparse.csr_matrix(hexagon)):
            found = dhom.persistence(matrix, thresh=0.1, distance_matrix=True)
            self.assertEqual(found.dgms[1].tolist(), [[hexagon[0, 1], np.inf]])
        self.assertEqual(len(dhom.persistence(hexagon.astype(float), thresh=0.1, distance_matrix=True).dgms[1]), 0)

    def test_a_stored_zero_is_an_edge(self):
        pentagon = scipy.sparse.coo_matrix(([0, 0, 0, 0, 2], ([0, 1, 2, 3, 4], [1, 2, 3, 4, 0])), (6, 6))
        for matrix in (pentagon, pentagon.tocsr(), pentagon.tocsc()):
            dgms = dhom.persistence(matrix, distance_matrix=True)["dgms"]
            self.assertEqual([bars.tolist() for bars in dgms], [[[0, np.inf]] * 2, [[2, np.inf]]])

    def test_metrics_are_scipys_or_the_callers(self):
        for metric in ("cityblock", "cosine", "chebyshev", "seuclidean", lambda u, v: np.abs(u - v).sum() ** 0.5):
            self.same(dhom.persistence(POINTS, metric=metric),
                      dhom.persistence(pdist(POINTS, metric), distance_matrix=True))

    def test_series_are_compared_by_correlation_under_their_names(self):
        random = np.random.default_rng(0)
        table = pd.DataFrame(random.normal(size=(200, 2)) @ ring(9, 0).T + random.normal(0, 0.1, (200, 9)),
                             columns=list("abcdefghi"))
        found = dhom.persistence(table, series=True, generators=True)
        self.same(found, dhom.persistence(table.corr(), distance_matrix=True, weights="complement"))
        self.assertEqual({label for edge in found["cycles"][1][0] for label in edge}, set(table.columns))
        self.refuses(ValueError, ["'z'", "constant"], dhom.persistence, table.assign(z=1), series=True)

    def test_n_perm_takes_the_farthest_points(self):
        for data, options in ((POINTS, {}), (DISTANCES, {"distance_matrix": True}),
                              (POINTS, {"metric": lambda u, v: np.linalg.norm(u - v)})):
            found = dhom.persistence(data, n_perm=25, do_cocycles=True, **options)
            chosen = found["idx_perm"]
            farthest = [DISTANCES[chosen[:count]].min(axis=0).argmax() for count in range(1, 25)]
            self.assertEqual(chosen.tolist(), [0, *farthest])
            np.testing.assert_allclose(found["dperm2all"], DISTANCES[chosen])
            self.assertAlmostEqual(found["r_cover"], DISTANCES[chosen].min(axis=0).max())
            self.same(found, dhom.persistence(POINTS[chosen]))
            self.assertLessEqual(set(found["cocycles"][1][0][:, :2].flat), set(chosen))
        np.testing.assert_allclose(SPHERE["dperm2all"], DISTANCES)
        self.assertEqual((SPHERE["idx_perm"].tolist(), SPHERE["r_cover"]), (list(range(70)), 0))
        self.assertEqual(dhom.persistence(POINTS, n_perm=70)["idx_perm"].tolist(), list(range(70)))
        self.refuses(ValueError, ["n_perm", "weights="], dhom.persistence, POINTS, metric=np.dot, weights="complement",
                     n_perm=25)

    def test_a_cocycle_is_one_on_its_bars_cycle(self):
        found = dhom.persistence(POINTS, 2, coeff=7, do_cocycles=True, generators=True)
        self.assertEqual(list(map(len, found["cocycles"])), [0, *map(len, found["dgms"][1:])])
        self.assertEqual(found["cocycles"][2][0].shape[1], 5)
        for cycle, rows in zip(found["cycles"][1], found["cocycles"][1]):
            values = {(lesser, greater): value for greater, lesser, value in rows.tolist() if lesser < greater}
            self.assertEqual(sum(c * (values.get(e, 0) - values.get(e[::-1], 0)) for e, c in cycle.items()) % 7, 1)

    def test_what_is_not_honoured_is_refused_by_name(self):
        matrix = {"distance_matrix": True}
        sparse = scipy.sparse.csr_matrix(DISTANCES)
        cases = [(TypeError, "collapse_edges", POINTS, {"collapse_edges": True}),
                 (TypeError, "use maxdim", POINTS, {"max_degree": 1}), (ValueError, "maxdim", POINTS, {"maxdim": 3}),
                 (ValueError, "prime", POINTS, {"coeff": 9}), (ValueError, "thresh", POINTS, {"thresh": np.nan}),
                 (ValueError, "n_perm", POINTS, {"n_perm": 71}), (ValueError, "n_perm", sparse, matrix | {"n_perm": 9}),
                 (ValueError, "metric", POINTS, {"metric": "bogus"}), (ValueError, "NaN", POINTS * np.nan, {}),
                 (ValueError, "metric", DISTANCES, matrix | {"metric": "cosine"}),
                 (ValueError, "square", POINTS, matrix),
                 (ValueError, "births", DISTANCES + np.eye(70), matrix), (ValueError, "negative", -DISTANCES, matrix),
                 (ValueError, "births", sparse + scipy.sparse.eye(70), matrix), (TypeError, "None", None, {}),
                 (ValueError, "distance_matrix=True", sparse, {}),
                 (ValueError, "'weight'", nx.cycle_graph(5), {}), (TypeError, "numbers", POINTS.astype(str), {}),
                 (TypeError, "(1, 2)", nx.Graph([(0, 1, {"weight": (1, 2)})]), {}),
                 (ValueError, "'a' and 'b'", nx.Graph([("a", "b", {"weight": -1})]), {})]
        for kind, word, data, options in cases:
            with self.subTest(word, options=options):
                self.refuses(kind, [word], dhom.persistence, data, **options)

    def test_a_square_or_wide_cloud_is_doubted_unless_the_caller_is_sure(self):
        for points, word in ((DISTANCES, "distance_matrix=True"), (POINTS.T, "more columns")):
            with self.assertWarnsRegex(dhom.InputWarning, word):
                doubted = dhom.persistence(points)
            self.assertEqual(dhom.persistence(points, distance_matrix=False), doubted)

    def test_weights_that_are_called_similarities_are_doubted(self):
        graph = nx.Graph([(v, (v + 1) % 5, {"score": v / 8, "dissimilarity": 1 - v / 8}) for v in range(5)])
        for data in (graph, nx.to_pandas_edgelist(graph)):
            with self.assertWarnsRegex(dhom.InputWarning, 'called "score"'):
                self.assertEqual(dhom.persistence(data, weight="score").dgms[1].tolist(), [[0.5, np.inf]])
            self.assertEqual(dhom.persistence(data, weight="score", weights="complement"),
                             dhom.persistence(data, weight="dissimilarity"))

    def test_no_points_and_one_point(self):
        self.assertEqual([bars.shape for bars in dhom.persistence(np.empty((0, 2))).dgms], [(0, 2), (0, 2)])
        self.assertEqual(dhom.persistence([[1.0]]).dgms[0].tolist(), [[0, np.inf]])

    def test_results_can_be_read_and_pickled(self):
        self.assertRegex(repr(SPHERE), r"70 vertices, over F_2\n  H0: 70 bars, the longest \[0, inf\)")
        for found in (dhom.persistence(POINTS), dhom.persistence(POINTS, metric=lambda u, v: np.linalg.norm(u - v))):
            copy = pickle.loads(pickle.dumps(found))
            self.assertEqual(copy, found)
            np.testing.assert_allclose(dict(copy)["dperm2all"], DISTANCES)


class OtherPackages(PackageTest):
    def tearDown(self):
        plt.close("all")

    def test_persim_and_gudhi_take_the_diagrams_unchanged(self):
        one, other = (dhom.persistence(ring(30, seed), 2)["dgms"] for seed in (1, 2))
        self.assertAlmostEqual(persim.bottleneck(one[1], other[1]), gudhi.bottleneck_distance(one[1], other[1]))
        self.assertAlmostEqual(persim.wasserstein(one[1], other[1]), np.linalg.norm(one[1] - other[1]))
        self.assertLess(gudhi.bottleneck_distance(one[0], other[0]), 0.2)
        self.assertEqual(gudhi.bottleneck_distance(one[2], other[2]), 0)
        persim.plot_diagrams(one, ax=plt.subplots()[1])
        self.assertEqual([len(dots.get_offsets()) for dots in plt.gca().collections], [30, 1, 0])
        with warnings.catch_warnings(), plt.rc_context():
            warnings.simplefilter("ignore")  # that TeX is missing
            self.assertEqual(len(gudhi.plot_persistence_barcode(one[0], axes=plt.subplots()[1]).patches), 30)
            axes = gudhi.plot_persistence_diagram(one[1])
        dots = [dots.get_offsets().tolist() for dots in axes.collections]
        self.assertIn(one[1].tolist(), dots + [line.get_xydata().tolist() for line in axes.lines])

    def test_degree_0_is_that_of_vietoris_rips(self):
        rips = gudhi.RipsComplex(points=POINTS).create_simplex_tree(1)
        rips.compute_persistence()
        self.assertLess(gudhi.bottleneck_distance(SPHERE["dgms"][0], rips.persistence_intervals_in_dimension(0)), 1e-9)

    def test_the_transformers_pass_the_estimator_checks(self):
        check_estimator(dhom.PersistenceTransformer(window=1, n_bins=3))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that most checks are for tables
            check_estimator(dhom.HomologyTransformer())

    def test_a_pipeline_tells_rings_from_blobs(self):
        clouds = [ring(20 + seed, seed, noise) for seed in range(6) for noise in (0.05, 2)]
        curves = dhom.PersistenceTransformer(n_jobs=2)
        scores = cross_val_score(make_pipeline(curves, LogisticRegression()), clouds, [0, 1] * 6, cv=3)
        self.assertEqual(scores.tolist(), [1, 1, 1])
        self.assertEqual(curves.fit(clouds).transform(clouds).shape, (12, len(curves.get_feature_names_out())))
        landscapes = make_pipeline(clone(curves).set_params(output="diagrams"),
                                   gudhi.representations.DimensionSelector(1),
                                   gudhi.representations.Landscape(1, 10)).fit_transform(clouds)
        self.assertGreater(landscapes[::2].max(axis=1).min(), 0.3)
        self.refuses(ValueError, ["[points]", "window"], curves.fit, POINTS)
        graphs = [nx.cycle_graph(size) for size in (4, 5)]
        self.assertEqual(dhom.HomologyTransformer().fit_transform(graphs).tolist(), [[1, 0, 0], [1, 1, 0]])

    def test_the_plots_draw_every_bar_and_every_edge(self):
        counts = list(map(len, SPHERE.dgms))
        self.assertEqual([len(dots.get_offsets()) for dots in dhom.plot_diagram(SPHERE).collections], counts)
        bars = dhom.plot_barcode(SPHERE.dgms, most=60).collections
        self.assertEqual([len(lines.get_segments()) for lines in bars], [60, *counts[1:]])
        steps, betti = dhom.plot_betti_curves(SPHERE, degrees=[1]).lines[0].get_data()
        self.assertEqual(betti.tolist(), SPHERE.betti(steps)[1].tolist())
        for graph, drawn in ((nx.petersen_graph(), 15), (nx.disjoint_union(nx.cycle_graph(6), nx.path_graph(900)), 6)):
            cycle = dhom.homology(graph, generators=True).cycles[1][0]
            rest, _, sides = dhom.plot_cycle(graph, cycle).collections[:3]
            self.assertEqual((len(rest.get_segments()), len(sides.get_segments())), (drawn, len(cycle)))
        for plot in (dhom.plot_diagram, dhom.plot_barcode, dhom.plot_betti_curves):
            self.assertIsNotNone(plot(dhom.persistence(np.empty((0, 2)))).figure)

    def test_a_vertex_is_drawn_at_the_row_that_its_label_names(self):
        order, points = [3, 0, 4, 1, 2], ring(6, 0)
        named = pd.DataFrame(points, index=list("abcdef"))
        for labels, pos in ((order, points), (order, points[:5].tolist()), ("daebc", named), ("vwxyz", points[order])):
            graph = nx.cycle_graph(labels)
            axes = dhom.plot_cycle(graph, dhom.homology(graph, generators=True).cycles[1][0], pos=pos)
            self.assertEqual(axes.collections[3].get_offsets().tolist(), points[order].tolist())


if __name__ == "__main__":
    unittest.main()
