"""Every kind of object that Python reads, by the rules that the program has for files."""
import io
import types
import unittest
import warnings

from package import PackageTest, dhom  # before pandas, which looks for pyarrow once, on the path that this sets

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow
import scipy.sparse

TORUS = nx.grid_2d_graph(5, 5, periodic=True)
EDGES = np.array(nx.convert_node_labels_to_integers(TORUS).edges)
MATRIX = nx.to_numpy_array(TORUS)
NUMBERS = "i1 u1 i2 >i4 u4 i8 u8 >u8 f2 f4 >f8 g c16 O".split()


class Tensor:
    """As an entry of PyTorch's, which is hashed by its identity."""

    ndim = 0


def views(array):
    """The same values in other orders and strides."""
    wide = np.repeat(np.repeat(array, 2, axis=0), 3, axis=1)
    frozen = array.copy()
    frozen.flags.writeable = False
    return np.asfortranarray(array), wide[::2, ::3], array[::-1, ::-1].copy()[::-1, ::-1], frozen


class Inputs(PackageTest):
    def is_torus(self, graph, **options):
        found = dhom.homology(graph, **options)
        self.assertEqual((found.betti, found.vertices, found.edges, found.squares), ((1, 2, 1), 25, 50, 25))

    def test_every_kind_of_graph_gives_the_same_answer(self):
        named = igraph.Graph.TupleList((str(u), str(v)) for u, v in TORUS.edges)
        records = np.array([(1.5, *edge) for edge in EDGES], [("weight", "f8"), ("to", "i4"), ("from", "u2")])
        frame = pd.DataFrame({"year": 2000, "target": EDGES[:, 0], "source": EDGES[:, 1].astype(float)})
        kinds = [TORUS, nx.MultiDiGraph(TORUS), TORUS.subgraph(TORUS), named, igraph.Graph(EDGES.tolist()), TORUS.edges,
                 TORUS.edges(data=True), iter(TORUS.edges), set(map(frozenset, TORUS.edges)), EDGES, EDGES.T,
                 EDGES.tolist(), EDGES.astype(str), EDGES * 10**15 - 7, EDGES.astype("u8") + np.uint64(2**63),
                 np.column_stack([EDGES, np.full(50, 0.5)]), records, MATRIX, MATRIX.tolist(), np.triu(MATRIX),
                 MATRIX + np.eye(25), np.where(MATRIX, 2.5, np.inf), np.ma.masked_equal(1 - MATRIX, 1) + 1, frame,
                 pd.DataFrame(EDGES), pd.DataFrame(EDGES, columns=["gene", "partner"]).astype("category"),
                 pd.DataFrame(EDGES).astype("Int64"), pd.DataFrame(MATRIX), nx.to_dict_of_lists(TORUS),
                 dhom.Graph(TORUS), dhom.Graph(EDGES).to_networkx()]
        kinds += [scipy.sparse.csr_array(MATRIX).asformat(form) for form in "csr csc coo lil dok dia bsr".split()]
        for at, graph in enumerate(kinds):
            with self.subTest(at=at, kind=type(graph)):
                self.is_torus(graph)

    def test_dtype_order_and_stride_do_not_matter(self):
        for array, dtypes in ((EDGES, NUMBERS), (MATRIX, [*NUMBERS, "?"])):
            for dtype in dtypes:
                for view in views(array.astype(dtype)):
                    with self.subTest(shape=view.shape, dtype=dtype, strides=view.strides):
                        self.is_torus(view)

    def test_a_frame_is_a_matrix_by_its_labels_in_any_order(self):
        frame = nx.to_pandas_adjacency(nx.convert_node_labels_to_integers(TORUS, 100))
        self.is_torus(frame.iloc[:, ::-1])
        self.is_torus(pd.read_csv(io.StringIO(frame.to_csv()), index_col=0))
        self.is_torus(pd.read_csv(io.StringIO(frame.to_csv(index=False))))

    def test_made_up_column_names_name_no_ends(self):
        self.is_torus(pd.DataFrame(MATRIX).add_prefix("column_"))
        self.is_torus(pd.DataFrame(MATRIX).add_prefix("V").convert_dtypes())
        self.is_torus(pd.DataFrame(MATRIX).add_prefix("n").rename(columns={"n3": "source", "n9": "sink"}))
        self.is_torus(pd.DataFrame(EDGES).add_prefix("V"))

    def test_the_ends_may_be_in_a_frames_index(self):
        frame = pd.DataFrame({"source": EDGES[:, 0], "target": EDGES[:, 1], "calls": 1, "texts": 2})
        self.is_torus(frame.groupby(["source", "target"]).sum())
        self.is_torus(frame.set_index("source"))
        self.is_torus(frame.set_index("source", drop=False))
        self.is_torus(frame.rename(columns={"source": "p"}).set_index("p"), source="p", target="target")

    def test_two_sets_of_vertices_are_never_taken_for_one(self):
        named = nx.to_pandas_adjacency(nx.cycle_graph("abcde"))
        visits = pd.crosstab(pd.Series(list("aabbc")), pd.Series(list("xyxyx")))
        for graph, options, sizes in [
                (named, {}, (10, 10)), (named.reset_index(drop=True), {}, (10, 10)), (visits, {}, (5, 5)),
                (visits * 3, {"format": "matrix"}, (5, 5)), (np.full((5, 2), 0.5) * np.eye(5, 2), {}, (7, 2)),
                (EDGES, {}, (48, 50)), (pd.DataFrame(EDGES), {}, (48, 50)),
                (np.column_stack([EDGES, np.ones(50)]), {"format": "edges"}, (48, 50)), (visits * 3, {}, (5, 5))]:
            found = dhom.homology(graph, bipartite=True, **options)
            self.assertEqual((found.vertices, found.edges), sizes)
        for graph in (np.column_stack([EDGES, np.full(50, 0.5)]), np.ones((5, 2)), np.ones((2, 5), int)):
            self.refuses(ValueError, ["format='matrix'", "edge"], dhom.homology, graph, bipartite=True, strict=True)

    def test_a_sparse_matrix_has_its_values_and_is_left_alone(self):
        rows, columns = np.r_[EDGES[:, 0], 0, 0, 1], np.r_[EDGES[:, 1], 12, 12, 13]
        matrix = scipy.sparse.coo_matrix((np.r_[np.ones(50), 1, -1, 0], (rows, columns)), (25, 25))
        self.is_torus(matrix)
        self.assertEqual(matrix.row.tolist(), rows.tolist())
        self.is_torus(scipy.sparse.coo_matrix((np.ones(50 * 256, "u1"), EDGES.repeat(256, axis=0).T), (25, 25)))

    def test_a_small_matrix_of_objects_is_no_list_of_edges(self):
        self.assertEqual(dhom.homology(np.array([[None, 1, 1], [1, None, 1], [1, 1, None]])).triangles, 1)

    def test_an_input_that_could_mean_two_graphs_names_both(self):
        rows = np.array([[0, 1, 5], [1, 2, 7], [2, 0, 9]])
        cases = [
            (np.array([[0, 1], [1, 2]]), "format='edges'", "format='matrix'"),
            ([[0, 1], [1, 0]], "format='edges'", "format='matrix'"),
            (pd.DataFrame([[0, 1], [1, 0]]), "format='edges'", "format='matrix'"),
            (rows, "format='edges'", "format='matrix'"),
            (rows[:2] * 1.0, "format='edges'", "format='edge_index'"),
            (np.ones((5, 4)), "format='edges'", "bipartite=True"),
            (pd.DataFrame({"p": range(50), "q": EDGES[:, 0], "r": EDGES[:, 1]}), "source='p', target='q'",
             "source='q', target='r'"),
            (pd.DataFrame({"userId": [1, 2, 3], "movieId": [2, 3, 1]}), "bipartite=True", "bipartite=False"),
            (pd.DataFrame({"source": [1, 2, 3], "target": ["2", "3", "x"]}), '"2" and 2', "one vertex or two"),
            (np.where(np.eye(4, k=1), np.inf, np.eye(4, k=2)), "zeros and infinities", "weights <= T"),
            ({"source": [0, 1], "target": [1, 2]}, "neighbours", "columns"),
            (pd.DataFrame([[5, 6], [7, 8]]).iloc[::-1], "format='edges'", "format='matrix'"),
            (pd.crosstab(pd.Series(list("aabbc")), pd.Series(list("xyxyx"))), "bipartite=True", "not square"),
            (scipy.sparse.csr_matrix(np.where(MATRIX, np.inf, 0)), "an edge", "absence"),
            (dict(TORUS.edges), "neighbours", "attributes"),
            ({"nodes": list(TORUS), "edges": list(TORUS.edges)}, "neighbours", "under one key"),
            ([[], [], []], "3 x 0"),
        ]
        for graph, *words in cases:
            with self.subTest(words):
                self.refuses(ValueError, words, dhom.homology, graph, strict=True)

    def test_each_doubt_can_be_settled(self):
        def edges(data, **reading):
            graph = dhom.Graph(data, **reading)
            return [tuple(graph.labels[v] for v in edge) for edge in graph.edges]
        square = np.array([[5, 6], [7, 8]])
        self.assertEqual(edges(square, format="edges"), [(5, 6), (7, 8)])
        self.assertEqual(edges(square, format="edge_index"), [(5, 7), (6, 8)])
        self.assertEqual(edges(square, format="matrix"), [(0, 1)])
        self.assertEqual(edges([(5, 6), (7, 8)]), [(5, 6), (7, 8)])
        self.assertEqual(edges(np.array([[9, 1, 2]]), source=1, target=2), [(1, 2)])
        self.assertEqual(edges(pd.DataFrame({"p": [1], "q": [2], "r": [3]}), source="p", target="r"), [(1, 3)])
        self.assertEqual(edges(pd.DataFrame({"userId": [1], "movieId": [1]}), bipartite=True), [(("L", 1), ("R", 1))])
        self.assertEqual(dhom.homology(np.ones((3, 4)), bipartite=True).edges, 12)

    def test_a_gap_in_the_ids_is_no_vertex_unless_it_is_declared(self):
        self.assertEqual(dhom.homology(EDGES * 2).betti[0], 1)
        self.assertEqual(dhom.homology(EDGES * 2, vertices=50).betti[0], 26)
        self.assertEqual(dhom.homology([("a", "b")], vertices="abc").betti[0], 2)
        self.refuses(ValueError, ["24"], dhom.homology, EDGES, vertices=24)
        self.refuses(ValueError, ["24"], dhom.homology, EDGES, vertices=range(24))

    def test_empty_graphs(self):
        for graph in ([], nx.Graph(), igraph.Graph(), np.empty((0, 2)), np.empty((0, 0)), {}):
            self.assertEqual(dhom.homology(graph).betti, (0, 0, 0))
        self.assertEqual(dhom.homology(nx.empty_graph(3)).betti, (3, 0, 0))

    def test_bad_input_is_refused_with_its_cause(self):
        gap = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", None, "a"]})
        cases = [(TypeError, "NoneType", None), (TypeError, "read_graph", "graph.gml"), (TypeError, "pair", [1, 2]),
                 (TypeError, "hashable", [([0], 1)]), (ValueError, "0.5", EDGES + 0.5), (ValueError, "edge 1", gap),
                 (ValueError, "nan", EDGES * np.nan), (ValueError, "float32", (EDGES + 2**24).astype("f4")),
                 (ValueError, "(2, 2, 2)", np.ones((2, 2, 2))), (ValueError, "dict", [[1, 2], [0], [0]]),
                 (ValueError, "3 x 4", scipy.sparse.eye(3, 4)), (ValueError, "complex", MATRIX * 1j),
                 (TypeError, "numbers", np.full((4, 4), "a")), (TypeError, "its nodes", TORUS.degree),
                 (TypeError, "tolist", [(Tensor(), Tensor())]),
                 (ValueError, "edge 1", np.genfromtxt(["src,dst", "1,2", "2,"], int, delimiter=",", names=True,
                                                      usemask=True))]
        for kind, word, graph in cases:
            with self.subTest(word):
                self.refuses(kind, [word], dhom.homology, graph)
        for kind, word, options in [
                (ValueError, "prime", {"field": 4}), (ValueError, "field", {"field": -1}),
                (TypeError, "field", {"field": 2.0}), (TypeError, "field", {"field": [2]}),
                (ValueError, "degree", {"max_degree": 6}), (TypeError, "generators", {"generators": "no"}),
                (ValueError, "method", {"method": "rips"}), (TypeError, "maxdim", {"maxdim": 1}),
                (ValueError, "threads", {"threads": 0}), (TypeError, "comm", {"comm": 0})]:
            with self.subTest(options):
                self.refuses(kind, [word], dhom.homology, TORUS, **options)
        self.refuses(ValueError, ["both"], dhom.homology, EDGES, source=1, target=1)

    def test_a_doubt_is_a_warning_at_the_callers_line(self):
        with self.assertWarnsRegex(dhom.InputWarning, "every pair") as caught:
            dhom.homology(np.corrcoef(np.random.default_rng(1).random((6, 9))))
        self.assertEqual(caught.filename, __file__)
        with self.assertWarnsRegex(dhom.InputWarning, "weights are 0"):
            dhom.homology(np.column_stack([EDGES, np.zeros(50)]))

    def doubts(self, words, graph, sizes, **settled):
        with self.subTest(words, kind=type(graph)):
            with self.assertWarnsRegex(dhom.InputWarning, words):
                found = dhom.homology(graph)
            self.assertEqual((found.vertices, found.edges), sizes)
            if settled:
                self.assertEqual(dhom.homology(graph, **settled), found)

    def test_a_weight_for_every_pair_is_doubted_in_every_form(self):
        hops = np.array(nx.floyd_warshall_numpy(nx.cycle_graph(6)), int)
        weighted = nx.from_numpy_array(hops)
        table = nx.to_pandas_edgelist(weighted)
        for graph in (hops, np.triu(hops), np.where(hops, hops, np.nan), scipy.sparse.csr_matrix(hops), weighted, table,
                      table.to_numpy(float), igraph.Graph.from_networkx(weighted), weighted.edges(data="weight"),
                      pd.DataFrame(hops).add_prefix("V"), pd.DataFrame(hops).to_dict()):
            self.doubts("every pair", graph, (6, 15))
        for graph in (hops > 0, np.ones((6, 6)), 1 - np.eye(6), nx.complete_graph(6), nx.MultiGraph(weighted.edges)):
            self.assertEqual(dhom.homology(graph).edges, 15)

    def test_rows_that_may_be_no_edges_are_doubted(self):
        named = nx.to_pandas_adjacency(nx.cycle_graph("abcde"))
        self.doubts("weight of 0", named.stack().reset_index(), (5, 5))
        self.doubts("weight of 0", named.to_dict(), (5, 5))
        self.doubts("False", pd.DataFrame({"from": [1, 2], "to": [2, 3], "met": [True, False]}), (3, 2),
                    source="from", target="to")
        rows = [["source", "target"], *EDGES.astype(str).tolist()]
        for graph in (rows, np.array(rows)):
            self.doubts("header", graph, (27, 51), format="edges")
        self.assertEqual(dhom.homology([("v1", "v2"), ("v3", "v4")]).betti[0], 2)

    def test_other_likely_mistakes_are_doubted(self):
        def frame(text):
            return pd.read_csv(io.StringIO(text))
        self.doubts("header=None", frame("1,2\n2,3\n3,1"), (3, 2), source="1", target="2")
        self.doubts("header=None", frame("ann,bob\nbob,cy\ncy,ann"), (3, 2), source="ann", target="bob")
        self.doubts('" b" and "b"', frame("source, target\na, b\nb, c"), (4, 2))
        self.doubts('"2" and 2', [(1, "2"), (2, "3")], (4, 2), format="edges")
        self.doubts("points", [[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]], (6, 3), format="edges")
        self.doubts("neighbours", igraph.Graph.Ring(6).get_adjlist(), (6, 6), format="edges")
        self.doubts("column", {"u": [1, 2, 3], "v": [2, 3, 4]}, (6, 6))
        self.assertEqual(dhom.homology({"nodes": ["edges", "links"], "edges": ["links"]}).triangles, 1)
        self.assertEqual(dhom.homology({"u": {1, 2, 3}, "v": {2, 3, 4}}).edges, 6)


HEXAGON = pd.DataFrame({"source": range(6), "target": [1, 2, 3, 4, 5, 0], "km": [1.5, 2, 3, 4, 5, 6]})
RANDOM = np.random.default_rng(7)
POINTS = pd.DataFrame(RANDOM.normal(size=(12, 3)), columns=list("xyz"))
DISTANCES = np.linalg.norm(POINTS.values[:, None] - POINTS.values, axis=2)
SERIES = pd.DataFrame(RANDOM.normal(size=(30, 7)), columns=list("abcdefg"))
DAYS = pd.date_range("2024-03-01", periods=30)


def bars(data, **options):
    return [diagram.round(9).tolist() for diagram in dhom.persistence(data, **options)["dgms"]]


def with_doubts(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return call(), len([doubt for doubt in caught if doubt.category is dhom.InputWarning])


class Objects(PackageTest):
    def test_graphs_for_machine_learning_keep_their_isolated_vertices(self):
        index = HEXAGON[["source", "target"]].to_numpy().T
        ogb = {"edge_index": index, "edge_feat": HEXAGON[["km"]].to_numpy(), "node_feat": None, "num_nodes": 8}
        geometric = types.SimpleNamespace(edge_index=index, x=np.eye(8, 2), edge_weight=HEXAGON.km.to_numpy())
        for graph in (ogb, (ogb, np.ones(1)), geometric):
            self.assertEqual(dhom.homology(graph).betti, (3, 1, 0))
            self.assertEqual(bars(graph)[1], [[6, np.inf]])
        self.assertEqual(dhom.Graph(geometric).attributes["attribute2"].tolist(), np.eye(8)[1].tolist())

    def test_a_string_is_graph6(self):
        for code in (nx.to_graph6_bytes(TORUS), nx.to_sparse6_bytes(TORUS, header=False).decode()):
            self.assertEqual(dhom.homology(code).betti, (1, 2, 1))

    def test_arrow_tables_and_arrow_indices_keep_their_names(self):
        table = pyarrow.Table.from_pandas(HEXAGON.assign(id=list("abcdef")).iloc[::-1, ::-1])
        self.assertEqual(dhom.homology(table).betti, (1, 1, 0))
        self.assertEqual(bars(table), bars(HEXAGON))
        dated = pyarrow.Table.from_pandas(SERIES.assign(day=DAYS))
        self.assertEqual(bars(dated, series=True), bars(SERIES, series=True))
        visits = pd.DataFrame(np.eye(3, 2) * 4, pd.Index(list("abc"), "string[pyarrow]"), ["x", "y"])
        self.refuses(ValueError, ["bipartite=True"], dhom.homology, visits)

    def test_dates_and_text_stand_beside_the_numbers(self):
        expected = bars(SERIES, series=True)
        long = SERIES.set_axis(DAYS).rename_axis(index="date", columns="symbol").stack().rename("price")
        for frame in (SERIES.assign(date=DAYS, note="n"), SERIES.set_axis(DAYS), long.reset_index(), long.to_frame(),
                      (1000 + 100 * SERIES).apply(lambda column: column.map("${:,.12f}".format))):
            self.assertEqual(bars(frame, series=True), expected)
        self.assertEqual(bars(POINTS.assign(name=list("abcdefghijkl"))), bars(POINTS))

    def test_times_are_weights_in_seconds(self):
        day = DAYS[5].timestamp()
        for times in (DAYS[:6], DAYS[:6].date, DAYS[:6].tz_localize("UTC"), DAYS[:6].astype(str)):
            self.assertEqual(bars(HEXAGON.drop(columns="km").assign(met=times))[1], [[day, np.inf]])
        stamps = HEXAGON.drop(columns="km").assign(time=10**9 + np.arange(6))
        self.assertEqual(with_doubts(lambda: bars(stamps, combine="sum"))[1], 1)

    def test_a_triangle_may_be_ragged_flat_or_half_a_square(self):
        expected = bars(DISTANCES, distance_matrix=True)
        for rows in ([row[:i] for i, row in enumerate(DISTANCES)], [row[i:] for i, row in enumerate(DISTANCES)],
                     np.where(np.tri(12), DISTANCES, np.nan)):
            self.assertEqual(bars(rows, distance_matrix=True), expected)
        for half in (np.triu(DISTANCES), np.tril(DISTANCES)):
            for combine in ("refuse", "min", "mean"):
                self.assertEqual(with_doubts(lambda: bars(half, distance_matrix=True, combine=combine)), (expected, 1))
        self.refuses(ValueError, ["diagonal=True"], bars, DISTANCES[np.triu_indices(12)], distance_matrix=True)
        self.assertEqual(with_doubts(lambda: bars(DISTANCES * (DISTANCES < 2), distance_matrix=True))[1], 1)

    def test_a_frame_gets_the_answer_and_the_doubts_of_its_file(self):
        edges = pd.DataFrame(EDGES, columns=["u", "v"])
        graphs = [edges, edges.assign(weight=np.arange(50) % 4), edges.assign(start=1990, end=2000 + EDGES[:, 0]),
                  pd.DataFrame({"userId": EDGES[:, 0], "movieId": EDGES[:, 1]}), edges.assign(met=EDGES[:, 0] > 3),
                  pd.DataFrame(MATRIX).add_prefix("V"), pd.DataFrame({"name": list("abcdef"), "side": list("xyxyxy")})]
        for frame in graphs:
            with self.subTest(list(frame)):
                record = self.record(self.write("frame.csv", frame.to_csv(index=False)), "--header", "-o", "f.h5")
                self.assertEqual(with_doubts(lambda: list(dhom.homology(frame).betti)),
                                 (record["betti"], len(record.get("warnings", []))))
        tables = [HEXAGON, pd.DataFrame({"u": HEXAGON.source, "v": HEXAGON.target, "key": 0, "km": HEXAGON.km}),
                  POINTS, POINTS.assign(cluster=np.arange(12) % 3), POINTS.rename_axis("id").reset_index(),
                  pd.DataFrame(DISTANCES).add_prefix("p"), HEXAGON.rename(columns={"km": "score"})]
        for frame in tables:
            with self.subTest(list(frame)):
                record = self.record("persist", self.write("frame.csv", frame.to_csv(index=False)), "-o", "f.h5")
                expected = [[[round(b, 9), np.inf if d is None else round(d, 9)] for b, d in diagram]
                            for diagram in record["diagrams"][:2]]
                self.assertEqual(with_doubts(lambda: bars(frame)), (expected, len(record["warnings"])))

    def test_inspect_pins_a_reading_that_is_then_free_of_doubt(self):
        path = self.write("ratings.csv", "userId,movieId\n" + "".join(f"{u},{v}\n" for u, v in EDGES))
        self.refuses(ValueError, ["bipartite=True", "strict=True"], dhom.read_graph, path, strict=True)
        found = dhom.inspect(path)
        self.assertEqual([doubt["options"] for doubt in found.doubts], [[["--bipartite"], ["--no-bipartite"]]])
        self.assertEqual(dhom.read_graph(path, strict=True, **found.options).vertex_count, found.vertices)
        self.assertEqual([column["role"] for column in dhom.inspect(POINTS).columns], ["coordinate"] * 3)
        self.assertIn("source", repr(dhom.inspect(HEXAGON)))

    def test_a_batch_of_matrices_is_a_collection(self):
        np.save(self.folder / "batch.npy", np.stack([DISTANCES, 2 * DISTANCES]))
        found = [bars(one) for one in dhom.read_filtrations(self.folder / "batch.npy")]
        self.assertEqual(found, [bars(k * DISTANCES, distance_matrix=True) for k in (1, 2)])
        self.refuses(ValueError, ["read_filtrations"], dhom.read_filtration, self.folder / "batch.npy")


if __name__ == "__main__":
    unittest.main()
