"""Analysts' files are read as they are meant; `inspect` shows how, and its advice and its pins can be followed."""
import gzip
import io
import json
import struct
import tarfile
import unittest
import zipfile

import networkx as nx
import numpy
import pandas
import scipy.io
import scipy.sparse

from forms import GRAPH, NAMED, lines
from harness import SystemTest, records

RANDOM = numpy.random.default_rng(11)
POINTS = RANDOM.normal(size=(11, 3)).round(3)
DISTANCES = numpy.linalg.norm(POINTS[:, None] - POINTS, axis=2).round(4)
NAMES = [f"Taxon{letter}" for letter in "ABCDEFGHIJK"]
DAYS = pandas.date_range("2024-03-01", periods=24)
PRICES = pandas.DataFrame(RANDOM.uniform(600, 1400, (24, 7)).round(2), DAYS, list("ABCDEFG")).rename_axis("date")
MEMBERS = [nx.cycle_graph(5), nx.disjoint_union(nx.cycle_graph(6), nx.empty_graph(2)), nx.path_graph(3)]
SERIES = ("--format", "series")


def saved(save, *arguments, **named):
    stream = io.BytesIO()
    save(stream, *arguments, **named)
    return stream.getvalue()


def tu_files():
    whole = nx.disjoint_union_all(MEMBERS)
    arcs = [(u + 1, v + 1) for u, v in whole.to_directed().edges]
    return {"SET/SET_A.txt": lines(arcs[::-1], ", "), "SET/SET_graph_labels.txt": "1\n-1\n1\n",
            "SET/SET_graph_indicator.txt": lines((k + 1,) for k, graph in enumerate(MEMBERS) for _ in graph),
            "SET/SET_edge_attributes.txt": lines((u + v,) for u, v in arcs[::-1]),
            "SET/SET_node_attributes.txt": lines(((v / 2, 7) for v in whole), ", "), "SET/README.txt": "About it\n"}


def ogb_files():
    texts = {"edge": lines((edge for graph in MEMBERS for edge in graph.edges), ","),
             "num-node-list": lines((len(graph),) for graph in MEMBERS),
             "num-edge-list": lines((graph.size(),) for graph in MEMBERS)}
    return {f"mol/raw/{name}.csv.gz": gzip.compress(text.encode()) for name, text in texts.items()}


class ReadingTest(SystemTest):
    def persist(self, name, content, *options):
        self.write(name, content)
        return self.record("persist", name, "--dim", 1, "-o", "bars.h5", *options)

    def inspect(self, name, *options):
        return json.loads(self.dhom("inspect", name, "--json", *options).stdout)

    def assert_same(self, found, expected, doubt=None):
        def ends(record):
            return [end or 0 for diagram in record["diagrams"] for bar in diagram for end in bar]
        numpy.testing.assert_allclose(ends(found), ends(expected), atol=1e-6)
        self.assertRegex("".join(found["warnings"]), doubt or "^$")

    def assert_all_read(self, expected, files, *options):
        """With no doubt; and the options that `inspect` gives lead to the same."""
        for name, content in files.items():
            with self.subTest(name):
                self.assert_same(self.persist(name, content, *options), expected)
                pins = self.inspect(name, "--persist", *options)["reading"]
                self.assert_same(self.persist(name, content, *pins, "--strict"), expected)

    def refusal(self, name, content, *options):
        self.write(name, content)
        return self.dhom("persist", name, *options, status=2).stderr


class Numbers(ReadingTest):
    def test_series_in_every_notation_and_layout(self):
        expected = self.persist("plain.csv", PRICES.to_csv(), *SERIES)
        long = PRICES.rename_axis(columns="symbol").stack().rename("price").reset_index()
        german = PRICES.applymap(lambda price: f"{price:,.2f} €".translate(str.maketrans(",.", ".,")))
        levels = pandas.concat({"Close": PRICES}, axis=1, names=["Price", "Ticker"])
        self.assert_all_read(expected, {
            "thousands.csv": PRICES.applymap("{:,.2f}".format).to_csv(),
            "mills.csv": PRICES.applymap(lambda price: f"{round(1000 * price):,}").to_csv(),
            "dollars.csv": PRICES.applymap("${:,.2f}".format).to_csv(),
            "losses.csv": (PRICES - 1000).applymap(lambda x: f"(${-x:.2f})" if x < 0 else f"${x:.2f}").to_csv(),
            "percent.csv": (PRICES - 1000).applymap("{:.2f}%".format).to_csv(),
            "euros.csv": german.to_csv(sep=";"),
            "swiss.tsv": PRICES.applymap(lambda price: f"{price:,.2f}".replace(",", "'")).to_csv(sep="\t"),
            "comment.txt": saved(numpy.savetxt, numpy.c_[numpy.arange(24) / 2, PRICES], header="time A B C D E F G"),
            "comment.csv": saved(numpy.savetxt, numpy.c_[range(24), PRICES], header="t,A,B,C,D,E,F,G", delimiter=","),
            "levels.csv": levels.to_csv(),
            "numbered.csv": PRICES.set_axis(pandas.MultiIndex.from_arrays([list("lllrrrr"), [1, 2, 3] * 2 + [4]]),
                                            axis=1).to_csv(),
            "indexed.csv": long.to_csv(),
            "units.csv": "time,A,B,C,D,E,F,G\ns" + ",mV" * 7 + "\n" + lines(numpy.c_[range(24), PRICES], ","),
            "noted.csv": PRICES.to_csv() + "\nSource: the exchange\n",
            "last.csv": PRICES.assign(date=DAYS).to_csv(index=False),
            "long.csv": long.to_csv(index=False),
            "sorted.csv": long.sort_values("symbol")[["symbol", "price", "date"]].to_csv(index=False),
            "ids.csv": long.assign(symbol=long.symbol.map(ord)).to_csv(index=False),
            "fenced.md": f"```csv\n{PRICES.to_csv()}```\n"}, *SERIES)
        self.assert_same(self.persist("long.csv", long.to_csv(index=False)), expected, "long form")
        several = long.assign(volume=range(len(long))).to_csv(index=False)
        advice = "--format series --source 2 --target 1 --weight 3"
        self.assertIn(advice, self.refusal("several.csv", several, *SERIES))
        self.assert_same(self.persist("several.csv", several, *advice.split()), expected)

        double = "left,,,right,,,\n1,2,3,1,2,3,4\n" + lines(PRICES.values, ",")
        self.assert_same(self.persist("double.csv", double, *SERIES), expected, "--header-rows 2")
        self.assert_same(self.persist("double.csv", double, *SERIES, "--header-rows", 2), expected)
        second = PRICES.to_csv() + "\nBy the week\n" + PRICES.iloc[::7].to_csv()
        self.assert_same(self.persist("second.csv", second, *SERIES), expected, "second table")
        self.assert_same(self.persist("second.csv", second, *SERIES, "--last-line", 26), expected)
        total = PRICES.to_csv() + "Total" + ",9" * 7
        self.assert_same(self.persist("total.csv", total, *SERIES), expected, "--last-line 25")
        self.assert_same(self.persist("total.csv", total, *SERIES, "--last-line", 25, "--strict"), expected)
        described = PRICES.to_csv() + "\n" + PRICES.describe().to_csv()
        self.assert_same(self.persist("second.csv", described, *SERIES), expected, "second table")
        self.assertIn("--format covariance", self.refusal("cov.csv", PRICES.cov().to_csv(), "--weights", "complement"))
        self.assert_same(self.persist("cov.csv", PRICES.cov().to_csv(), "--format", "covariance"), expected)

    def test_a_triangle_of_covariances_gains_no_point(self):
        expected = self.persist("plain.csv", PRICES.to_csv(), *SERIES)
        square = PRICES.cov().values
        for rows in ([row[:i + 1] for i, row in enumerate(square)], [row[i:] for i, row in enumerate(square)]):
            for told in ((), ("--format", "distance"), ("--diagonal",)):
                refusal = self.refusal("c.txt", lines(rows), "--weights", "complement", *told)
                self.assertIn("--format covariance", refusal)
            self.assert_same(self.persist("c.txt", lines(rows), "--format", "covariance"), expected)
            sizes = lines(map(numpy.abs, rows))
            self.assertIn("--diagonal", self.persist("c.txt", sizes, "--weights", "inverse")["warnings"][0])
            found = self.persist("c.txt", sizes, "--weights", "inverse", "--diagonal", "--strict")
            self.assertEqual(found["vertices"], 7)
        flat = lines([square[numpy.tril_indices(7)]])
        self.assertIn("covariances", self.refusal("c.txt", flat, "--format", "lower", "--weights", "complement"))

    def test_points_in_the_formats_that_name_them(self):
        expected = self.persist("plain.txt", lines(POINTS))
        atoms = lines(("Si", *point) for point in POINTS)
        ply = "ply\nformat {} 1.0\nelement vertex 11\nproperty uchar red\n" + lines(
            ("property double", axis) for axis in "xyz") + "element face 1\nproperty list uchar int ends\nend_header\n"
        self.assert_all_read(expected, {
            "plain.xyz": f"11\n\n{atoms}", "energy.xyz": f"11\n-3.5 1 2 3\n{atoms}",
            "atoms.txt": f"11\nO 1 2 3\n{atoms}",
            "numbers.xyz": "11\nwater\n" + lines((8, *point, 0.5) for point in POINTS),
            "extended.xyz": "11\nProperties=id:I:1:species:S:1:pos:R:3:q:R:1\n"
                            + lines((k, "C", *point, k / 2) for k, point in enumerate(POINTS)),
            "mesh.off": f"OFF\n# made by hand\n11 1 0\n{lines(POINTS)}3 0 1 2\n",
            "glued.off": f"OFF11 0 0\n{lines(POINTS)}",
            "colours.off": "COFF\n11 0 0\n" + lines((*point, k, 0, 0, 255) for k, point in enumerate(POINTS)),
            "text.ply": ply.format("ascii") + lines((9, *point) for point in POINTS) + "3 0 1 2\n",
            **{f"{order}.ply": ply.format(f"binary_{order}_endian").encode()
               + b"".join(struct.pack(f"{mark}B3d", 9, *point) for point in POINTS) + struct.pack("<B3i", 3, 0, 1, 2)
               for order, mark in (("little", "<"), ("big", ">"))},
            "columns.csv": lines(((axis, *row) for axis, row in zip("xyz", POINTS.T)), ",")})
        self.assertIn("--format point-columns", self.refusal("flat.txt", lines(POINTS.T)))
        self.assert_all_read(expected, {"flat.txt": lines(POINTS.T)}, "--format", "point-columns")
        self.assertIn("cut short", self.refusal("cut.xyz", f"12\nmore\n{atoms}"))
        self.assertIn("cut short", self.refusal("cut.ply", ply.format("binary_little_endian")))

    def test_distances_as_other_programs_write_them(self):
        def phylip(rows, names=NAMES):
            return "   11\n" + "".join(f"{name:10}" + "\n  ".join(
                " ".join(f"{value:.4f}" for value in row[k:k + 6]) for k in range(0, len(row), 6)) + "\n"
                for name, row in zip(names, rows))
        expected = self.persist("plain.txt", lines(DISTANCES))
        lower = [row[:i] for i, row in enumerate(DISTANCES)]
        frame = pandas.DataFrame(DISTANCES, NAMES, NAMES)
        self.assert_all_read(expected, {
            "square.dist": phylip(DISTANCES), "lower.dist": phylip(lower),
            "blanks.dist": phylip(DISTANCES, [f"Homo {letter}" for letter in "abcdefghijk"]),
            "printed.txt": "  " + lines([range(1, 11), *((i + 1, *lower[i]) for i in range(1, 11))]),
            "last.csv": frame.iloc[:, ::-1].assign(site=NAMES).to_csv(index=False),
            "batch.npy": saved(numpy.save, DISTANCES[None]),
            "pages.mat": saved(scipy.io.savemat, {"d": DISTANCES[:, :, None]})})
        doubles = numpy.concatenate(lower).tobytes()
        self.assert_same(self.persist("d.bin", doubles, "--format", "binary"), expected, "binary64")
        self.assert_same(self.persist("d.bin", doubles, "--format", "binary64"), expected)
        self.assert_same(self.persist("half.txt", lines(numpy.triu(DISTANCES)), "--combine", "min"), expected, "zeros")

    def test_a_value_that_is_there_gets_no_default(self):
        ring = [(v + 1, (v + 1) % 5 + 1, v + 1) for v in range(5)]
        expected = self.persist("ring.txt", lines(ring), "--format", "edgelist")
        for word in ("NaN", "NA", "Inf"):
            edges = [*ring, (1, 3, word)]
            gexf = "".join(f'<edge source="{u}" target="{v}" weight="{w}"/>' for u, v, w in edges)
            self.assert_all_read(expected, {"a.net": "*Vertices 5\n*Edges\n" + lines(edges),
                                            "a.gexf": f"<gexf><graph><edges>{gexf}</edges></graph></gexf>"},
                                 "--missing", "skip")
        expected = self.persist("zero.txt", lines((u, v, w - 1) for u, v, w in ring), "--format", "edgelist")
        u, v, w = numpy.array(ring).T - 1
        matrix = scipy.sparse.coo_matrix((w * 1.0, (u, v)))
        self.assert_all_read(expected, {"a.mtx": saved(scipy.io.mmwrite, matrix),
                                        "a.npz": saved(scipy.sparse.save_npz, matrix.tocsr())})
        self.assertIn("--missing skip", self.refusal("short.ncol", "a b 1\nb c\nc d 2\nd e 3\n"))
        flagser = "dim 0\n0 0.5 0 0 0\ndim 1\n" + lines(zip(u, v, w))
        self.assert_same(self.persist("a.flag", flagser), expected, "--vertex-values weight")

    def test_dates_and_times_are_weights_in_seconds(self):
        def contacts(layout):
            return "from,to,met\n" + lines(((v, (v + 1) % 5, f"{DAYS[4 * v]:{layout}}") for v in range(5)), ",")
        for layout in ("%Y-%m-%d", "%Y-%m-%dT01:00:00+01:00", "%d/%m/%Y", "%m/%d/%Y 12:00 AM", "%d.%m.%Y"):
            self.assertEqual(self.persist("c.csv", contacts(layout))["diagrams"][1], [[DAYS[16].timestamp(), None]])
        self.assertIn("--dates day-first", self.refusal("c.csv", contacts("01/%m/2024")))
        self.assertIn("points in time", self.persist("c.csv", contacts("%Y-%m-%d"), "--combine", "sum")["warnings"][0])


class DataSets(ReadingTest):
    def check_members(self, path):
        found = records(self.dhom(path, "--json", "-o", "set.h5"))
        self.assertEqual([(record["vertices"], record["betti"]) for record in found],
                         [(5, [1, 1, 0]), (8, [3, 1, 0]), (3, [1, 0, 0])])

    def test_a_folder_or_an_archive_is_a_collection(self):
        for files in (tu_files(), ogb_files()):
            folder = next(iter(files)).partition("/")[0]
            with zipfile.ZipFile(self.folder / "set.zip", "w") as archive:
                for name, content in files.items():
                    (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
                    archive.write(self.write(name, content), name)
            with tarfile.open(self.folder / "set.tgz", "w:gz") as archive:
                archive.add(self.folder / folder, folder)
            for path in (folder, f"{folder}/", "set.zip", "set.tgz"):
                self.check_members(path)
        self.assertEqual(self.inspect("SET")["attributes"], ["attribute1", "attribute2"])
        self.assertIn("one file of a TUDataset", self.record("SET/SET_A.txt")["warnings"][0])
        self.assertIn("one file of a TUDataset", self.dhom("SET/SET_graph_indicator.txt", status=2).stderr)
        self.assertIn("laid over each other", self.dhom("mol/raw/edge.csv.gz", status=2).stderr)
        self.write("SET/SET_A.txt", "1, 6\n")
        self.assertIn("line 1: the edge joins graphs 1 and 2", self.dhom("SET", status=2).stderr)

    def test_a_vertex_with_more_labels_is_refused_even_if_it_has_fewer_attributes(self):
        (self.folder / "SET").mkdir()
        for name, text in {"A": "1, 2\n", "graph_indicator": "1\n1\n", "node_labels": "0\n1, 2\n"}.items():
            self.write(f"SET/SET_{name}.txt", text)
        cause = "SET_node_labels.txt: line 2: the vertices differ in their number of labels"
        self.assertIn(cause, self.dhom("inspect", "SET", status=2).stderr)
        self.write("SET/SET_node_attributes.txt", "5, 6\n7\n")
        self.assertIn(cause, self.dhom("inspect", "SET", status=2).stderr)

    def test_arrays_may_hold_many_graphs(self):
        self.check_members(self.write("data.npz", saved(
            numpy.savez, edge_index=numpy.array([edge for graph in MEMBERS for edge in graph.edges]).T,
            num_nodes_list=list(map(len, MEMBERS)), num_edges_list=[graph.size() for graph in MEMBERS])))
        batch = numpy.stack([nx.to_numpy_array(graph) for graph in (nx.cycle_graph(6), nx.path_graph(6))])
        for array in (batch, numpy.asfortranarray(batch), batch.T):
            found = records(self.dhom(self.write("batch.npy", saved(numpy.save, array)), "--json"))
            self.assertEqual([record["betti"] for record in found], [[1, 1, 0], [1, 0, 0]])

    def test_the_attributes_of_vertices_are_kept(self):
        graph = NAMED.copy()
        nx.set_node_attributes(graph, dict(graph.degree), "Height")
        for name, content in {"a.graphml": saved(lambda to: nx.write_graphml(graph, to)),
                              "a.gexf": saved(lambda to: nx.write_gexf(graph, to)),
                              "a.gml": "\n".join(nx.generate_gml(graph)),
                              "a.json": json.dumps(nx.node_link_data(graph))}.items():
            self.assertEqual(self.inspect(self.write(name, content))["attributes"], ["Height"])


class Inspect(ReadingTest):
    def test_it_shows_the_roles_and_what_was_dropped(self):
        rows = [(k, u, v, weight, 2001) for k, (u, v, weight) in enumerate(NAMED.edges(data="weight"))]
        self.write("trees.csv", "Trees\n,from,to,weight,year\n" + lines(rows, ","))
        found = self.inspect("trees.csv")
        self.assertEqual([(column["name"], column["role"]) for column in found["columns"]],
                         [("", "dropped"), ("from", "source"), ("to", "target"), ("weight", "weight"),
                          ("year", "dropped")])
        self.assertEqual([(entry["first_line"], entry["column"]) for entry in found["dropped"]],
                         [(1, None), (2, None), (None, 1), (None, 5), (None, 4)])
        text = self.dhom("inspect", "-", stdin=(self.folder / "trees.csv").read_text()).stdout
        self.assertRegex(text, r"role +dropped +source +target +weight +dropped")
        self.assertIn("reading:   " + " ".join(found["reading"]), text)

    def test_pins_and_advice_leave_no_doubt(self):
        edges = list(GRAPH.edges)
        files = {
            "unnamed.txt": lines((u, v, 0.5, 17 * k) for k, (u, v) in enumerate(edges)),
            "default.csv": lines([(0, 1), *((u + 2, v + 2) for u, v in edges)], ","),
            "ratings.csv": "userId,movieId\n" + lines(edges, ","),
            "lone.txt": lines([("who", "whom"), *NAMED.edges]),
            "rows.txt": lines(zip(*nx.cycle_graph(5).edges)),
            "marked.txt": lines([*edges, (-1, -1)]),
            "lower.txt": lines([(0,), (1, 0), (1, 1, 0), (0, 1, 1, 0), (1, 0, 1, 1, 0)])}
        for name, text in files.items():
            with self.subTest(name):
                found = self.inspect(self.write(name, text).name)
                (doubt,) = found["doubts"]
                self.assertIn("--strict", self.dhom(name, "--strict", status=2).stderr)
                self.assertEqual(self.record(name, *found["reading"], "--strict")["graph_hash"],
                                 self.record(name)["graph_hash"])
                self.assertTrue(doubt["options"])
                for options in doubt["options"]:
                    self.assertNotIn(doubt["text"], self.record(name, *options).get("warnings", []))

    def test_a_large_list_is_the_same_on_threads_and_is_doubted_alike(self):
        ends = RANDOM.integers(0, 10**6, (300000, 2))
        self.write("large.txt", lines((u, v, 1, 5) for u, v in ends.tolist()))
        alone, shared = (self.record("large.txt", "--threads", count) for count in (1, 3))
        self.assertEqual((alone["graph_hash"], alone["warnings"]), (shared["graph_hash"], shared["warnings"]))
        self.assertIn("numbers were left out", self.dhom("large.txt", "--threads", 3, "--strict", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
