"""Files as NetworkX, pandas, NumPy, SciPy and h5py save them, through `convert` and back."""
import gzip
import json
import random
import unittest

import h5py
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

from harness import SystemTest

GRAPH = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5, periodic=True))
SIZE = len(GRAPH)
NAMED = nx.relabel_nodes(GRAPH, lambda v: f"gène {v}, #{v % 3}")
EDGES = np.array(GRAPH.edges)
MATRIX = nx.to_numpy_array(GRAPH)
SPARSE = scipy.sparse.csr_matrix(MATRIX)
WITH_POINT = nx.disjoint_union(GRAPH, nx.empty_graph(1))


def from_one(graph):
    return nx.relabel_nodes(graph, lambda v: v + 1)


def outline(vertices, edges):
    return sorted(map(str, vertices)), sorted(sorted(map(str, edge)) for edge in edges)


class FormatTest(SystemTest):
    def assert_reads(self, name, graph, *flags, **options):
        with self.subTest(name, flags=flags):
            self.dhom("convert", name, "out.h5", *flags, **options)
            with h5py.File(self.folder / "out.h5") as file:
                labels = range(file.attrs["vertex_count"])
                if "labels" in file:
                    labels = [v.decode() if isinstance(v, bytes) else v for v in file["labels"]]
                edges = [(labels[u], labels[v]) for u, v in file["edges"][()]]
            self.assertEqual(outline(labels, edges), outline(graph, graph.edges))

    def assert_refuses(self, name, words, *flags):
        with self.subTest(name):
            (message,) = self.dhom("convert", name, "refused.h5", *flags, status=2).stderr.splitlines()
            self.assertIn(f"{name}: ", message)
            self.assertIn(words, message)
            self.assertNotIn("refused.h5", self.listing())


class Text(FormatTest):
    def test_networkx(self):
        tuples = nx.grid_2d_graph(3, 3)
        nx.set_edge_attributes(tuples, 2.5, "weight")
        nx.set_edge_attributes(tuples, "red", "colour")
        for name, write, graph in [
            ("edges", nx.write_edgelist, GRAPH), ("tuples.gz", nx.write_edgelist, tuples),
            ("tuples.csv", lambda g, p: nx.write_edgelist(g, p, delimiter=","), tuples),
            ("weighted", nx.write_weighted_edgelist, GRAPH), ("g.adjlist", nx.write_adjlist, WITH_POINT),
            ("gml", nx.write_gml, NAMED), ("graphml", nx.write_graphml, NAMED), ("gexf", nx.write_gexf, NAMED),
            ("pajek", nx.write_pajek, NAMED), ("graph6", nx.write_graph6, WITH_POINT),
            ("sparse6", nx.write_sparse6, WITH_POINT),
        ]:
            write(graph, str(self.folder / name))
            self.assert_reads(name, graph)
        for form in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_lists):
            self.write(form.__name__, json.dumps(form(NAMED), indent=1))
            self.assert_reads(form.__name__, NAMED)

    def test_pandas(self):
        for graph in (GRAPH, NAMED):
            frame = nx.to_pandas_edgelist(graph).assign(weight=0.5).sample(frac=1, random_state=1)
            for options in [{}, {"sep": ";", "decimal": ",", "encoding": "cp1252"}, {"sep": "\t", "encoding": "utf-16"},
                            {"header": False, "index": False}, {"quoting": 1, "encoding": "utf-8-sig"}, {"sep": " "}]:
                frame.to_csv(self.folder / "frame.csv", **options)
                self.assert_reads("frame.csv", graph)
            for options in [{}, {"index": False}]:
                nx.to_pandas_adjacency(graph).to_csv(self.folder / "matrix.csv", **options)
                self.assert_reads("matrix.csv", graph)
        pd.DataFrame(EDGES).to_csv(self.folder / "unnamed.csv")
        self.assert_reads("unnamed.csv", GRAPH)
        pd.DataFrame(EDGES).to_csv(self.folder / "index.csv", header=False)
        self.assert_refuses("index.csv", "--source 2 --target 3")
        self.assert_reads("index.csv", GRAPH, "--source", 2, "--target", 3)

    def test_numpy_and_scipy(self):
        for name, array in [("rows", EDGES), ("columns", EDGES.T), ("matrix", MATRIX), ("upper", np.triu(MATRIX))]:
            np.savetxt(self.folder / name, array, delimiter=",", header="saved by NumPy")
            self.assert_reads(name, GRAPH)
        for name, matrix in [("sparse.mtx", SPARSE), ("dense.mtx", MATRIX), ("upper.mtx", scipy.sparse.triu(SPARSE))]:
            scipy.io.mmwrite(self.folder / name, matrix)
            self.assert_reads(name, from_one(GRAPH))

    def test_standard_input_and_gzip(self):
        text = "".join(f"{u} {v}\n" for u, v in EDGES)
        self.assert_reads("-", GRAPH, stdin=text, ranks=2)
        self.write("joined.gz", gzip.compress(text[:51].encode()) + gzip.compress(text[51:].encode()))
        self.assert_reads("joined.gz", GRAPH)
        self.write("cut.gz", gzip.compress(text.encode())[:-3])
        self.assert_refuses("cut.gz", "cut short")
        self.assert_refuses("missing.txt", "No such file")
        self.assert_refuses(".", "Is a directory")


class Hdf5(FormatTest):
    def save(self, name, datasets, attributes=None, **options):
        with h5py.File(self.folder / name, "w", **options) as file:
            for path, values in datasets.items():
                file[path] = values
            for (path, key), value in (attributes or {}).items():
                file[path].attrs[key] = value
        return name

    def test_edge_arrays(self):
        for dtype in ("u1", ">i2", "u8", "f2", "f4", "S4"):
            self.assert_reads(self.save(f"{dtype}.h5", {"E": EDGES.astype(dtype).T}), GRAPH)
        names = np.array(NAMED.edges, dtype=h5py.string_dtype())
        self.assert_reads(self.save("names.h5", {"edges": names}), NAMED)
        huge = nx.relabel_nodes(GRAPH, lambda v: 2**64 - 1 - v)
        self.assert_reads(self.save("huge.h5", {"edges": np.array(huge.edges, "u8")}), huge)
        records = np.array([(0.5, u, v) for u, v in EDGES], [("weight", "f8"), ("source", "i4"), ("target", "S3")])
        self.assert_reads(self.save("records.h5", {"table": records}), GRAPH)
        self.assert_reads(self.save("lists.h5", {"src": EDGES[:, 0], "dst": EDGES[:, 1]}), GRAPH)
        weighted = np.c_[EDGES, np.full(len(EDGES), 0.5)]
        self.assert_reads(self.save("weighted.h5", {"edges": weighted}), GRAPH)
        geometric = {"data/edge_index": EDGES.T, "data/x": np.ones((SIZE + 1, 2))}
        self.assert_reads(self.save("geometric.h5", geometric), WITH_POINT)
        self.assert_reads(self.save("matlab.mat", {"E": EDGES.T + 1.0}, userblock_size=512), from_one(GRAPH))
        self.write("packed.gz", gzip.compress((self.folder / "names.h5").read_bytes()))
        self.assert_reads("packed.gz", NAMED)

    def test_small_arrays(self):
        for count in (0, 3):
            name = self.save("none.h5", {"edges": np.array([])}, {("/", "vertex_count"): count})
            self.assert_reads(name, nx.empty_graph(count))
        square = [[1, 2], [3, 4]]
        self.assert_reads(self.save("rows.h5", {"edges": square}), nx.Graph(square))
        self.assert_reads(self.save("columns.h5", {"edge_index": square}), nx.Graph([(1, 3), (2, 4)]))
        self.assert_reads(self.save("one.h5", {"edges": [[1], [2]]}), nx.Graph([(1, 2)]))
        self.assert_reads(self.save("zeros.h5", {"adjacency": np.zeros((2, 2))}), nx.empty_graph(2))
        self.assert_refuses(self.save("either.h5", {"data": square}), "--format matrix")
        self.assert_reads("either.h5", nx.Graph(square), "--format", "edgelist")

    def test_matrices(self):
        labels = np.array(list(NAMED), dtype=h5py.string_dtype())
        self.assert_reads(self.save("dense.h5", {"A": MATRIX > 0, "labels": labels}), NAMED)
        pointers, indices, entries = SPARSE.indptr, SPARSE.indices, SPARSE.tocoo()
        self.assert_reads(self.save("csr.h5", {"indptr": pointers, "indices": indices, "shape": [SIZE] * 2}), GRAPH)
        self.assert_reads(self.save("julia.h5", {"A/colptr": pointers + 1, "A/rowval": indices + 1}), GRAPH)
        matlab = self.save("sparse.mat", {"A/jc": pointers, "A/ir": indices}, {("A", "MATLAB_sparse"): SIZE})
        self.assert_reads(matlab, GRAPH)
        coordinates = {"row": entries.row, "col": entries.col, "data": entries.data * 0, "shape": [SIZE] * 2}
        self.assert_reads(self.save("coo.h5", coordinates), nx.empty_graph(SIZE))
        self.assert_refuses(self.save("falls.h5", {"indptr": [0, 2, 1], "indices": [0]}), "damaged")
        self.assert_refuses(self.save("wide.h5", {"indptr": [0, 1], "indices": [0], "shape": [1, 5]}), "square")

    def test_several_candidates_need_a_choice(self):
        self.assert_refuses(self.save("two.h5", {"old/edges": EDGES + 1, "new/edges": EDGES}), "--dataset")
        self.assert_reads("two.h5", GRAPH, "--dataset", "new")
        self.assert_reads("two.h5", from_one(GRAPH), "--dataset", "/old/edges")
        self.assert_refuses("two.h5", "no graph at /other", "--dataset", "other")

    def test_data_in_other_files_is_refused(self):
        other = str(self.folder / self.save("other.h5", {"edges": EDGES}))
        self.assert_refuses(self.save("link.h5", {"edges": h5py.ExternalLink(other, "edges")}), "external link")
        with h5py.File(self.folder / "storage.h5", "w") as file:
            file.create_dataset("edges", (4, 2), "u1", external=[(other, 0, 8)])
        self.assert_refuses("storage.h5", "external storage")
        layout = h5py.VirtualLayout(EDGES.shape, EDGES.dtype)
        layout[:] = h5py.VirtualSource(other, "edges", EDGES.shape)
        with h5py.File(self.folder / "virtual.h5", "w") as file:
            file.create_virtual_dataset("edges", layout)
        self.assert_refuses("virtual.h5", "virtual dataset")

    def test_false_claims_are_refused(self):
        for rows, words in [(10**14, "claims"), (20, "not written in full")]:
            with h5py.File(self.folder / "claim.h5", "w") as file:
                file.create_dataset("edges", (rows, 2), "i8", chunks=(4, 2))[:4] = 1
            self.assert_refuses("claim.h5", words)
        for count, words in [(2 * 10**9, "limit"), (-1, "-1 vertices"), (5, "not an index")]:
            self.assert_refuses(self.save("count.h5", {"edges": EDGES}, {("/", "vertex_count"): count}), words)
        self.assert_refuses(self.save("rounded.h5", {"edges": np.array([[2**24 + 1, 1]], "f4")}), "too large")

    def test_a_damaged_file_never_crashes_the_program(self):
        name = self.save("whole.h5", {"edges": np.array(NAMED.edges, h5py.string_dtype())})
        whole = (self.folder / name).read_bytes()
        used = [at for at, byte in enumerate(whole) if byte]
        generator = random.Random(1)
        for _ in range(40):
            damaged = bytearray(whole)
            for at in generator.sample(used[:300], 2):
                damaged[at + generator.randrange(3)] = generator.randrange(256)
            self.write("damaged.h5", bytes(damaged))
            run = self.dhom("convert", "damaged.h5", "-", "--quiet", status=None)
            self.assertIn((run.returncode, len(run.stderr.splitlines())), [(0, 0), (2, 1)], run.stderr)


class Convert(FormatTest):
    def test_other_programs_read_the_output(self):
        nx.write_graphml(NAMED, self.folder / "in.graphml")
        for name, read, graph in [
            ("g.graphml", nx.read_graphml, NAMED), ("g.g6", nx.read_graph6, GRAPH), ("g.s6", nx.read_sparse6, GRAPH),
            ("g.csv", lambda path: nx.from_pandas_edgelist(pd.read_csv(path)), NAMED),
            ("g.mtx.gz", lambda path: nx.Graph(scipy.io.mmread(path).toarray()), GRAPH),
        ]:
            self.dhom("convert", "in.graphml", name)
            found = read(str(self.folder / name))
            self.assertEqual(outline(found, found.edges), outline(graph, graph.edges), name)

    def test_a_collection_is_converted_whole_or_by_member(self):
        self.write("many.g6", "A_\nBg\n")
        self.assertEqual(self.dhom("convert", "many.g6", "-", "--to", "graph6").stdout, "A_\nBg\n")
        self.assert_reads("many.g6", nx.path_graph(3), "--member", 2)
        self.assert_refuses("many.g6", "--member")

    def test_a_failure_leaves_files_as_they_were(self):
        self.write("bad.g6", "A_\nB\n")
        earlier = self.write("out.s6", "earlier")
        self.dhom("convert", "bad.g6", "out.s6", status=2)
        self.dhom("convert", "out.s6", "out.s6", status=2)
        self.dhom("convert", "bad.g6", "out.xyz", status=2)
        self.dhom("convert", "bad.g6", "missing/out.h5", "--member", 1, status=1)
        self.assertEqual((self.listing(), earlier.read_text()), (["bad.g6", "out.s6"], "earlier"))


if __name__ == "__main__":
    unittest.main()
