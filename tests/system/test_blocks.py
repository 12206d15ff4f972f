"""The kept blocks are what docs/reference/column-blocks.md says they are."""
import contextlib
import itertools
import re
import unittest

import h5py
import networkx
import numpy

from harness import SOURCE, SystemTest

PAGE = (SOURCE / "docs/reference/column-blocks.md").read_text()
FACES = {name: [[int(digit) for digit in face] for face in faces.split(", ")]
         for name, faces in re.findall(r"^\| `(\w+)` \| ([\d, ]+\d{3}) \|$", PAGE, re.MULTILINE)}


def rank_modulo(matrix, p):
    rows = matrix.toarray() % p
    rank = 0
    while rows.any():
        row, column = numpy.argwhere(rows)[0]
        pivot = rows[row] * pow(int(rows[row, column]), -1, p) % p
        rows = (rows - numpy.outer(rows[:, column], pivot)) % p
        rows = rows[rows.any(axis=1)]
        rank += 1
    return rank


def steps(cycle):
    return list(zip(cycle, [*cycle[1:], cycle[0]]))


def entries(matrix, column):
    return dict(zip(matrix[:, column].indices.tolist(), matrix[:, column].data.tolist()))


class WholeMatrices(SystemTest):
    def rebuild(self, graph, p, ranks):
        self.write_edges("graph.txt", [(f"v{u}", f"v{v}") for u, v in graph.edges])
        record = self.record("graph.txt", "--columns", "all", "--keep-blocks", "--work-dir", "blocks", "--field", p,
                             "--no-header", ranks=ranks)
        example = {}
        with contextlib.chdir(self.folder):
            exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], example)
        return record, example["d2"], example["d3"]

    def table(self, name):
        return numpy.concatenate([h5py.File(path)[name][:] for path in sorted(self.folder.glob("blocks/*block*"))])

    def test_the_example_gives_a_chain_complex_with_the_reported_ranks(self):
        for p, ranks in ((2, 3), (3, 1), (7, 2)):
            with self.subTest(p=p):
                record, d2, d3 = self.rebuild(networkx.gnp_random_graph(30, 0.2, seed=p), p, ranks)
                self.assertEqual(d2.shape, (record["edges"], record["triangles"] + record["squares"]))
                self.assertEqual(d3.shape[1], sum(record["columns"].values()))
                self.assertFalse(((d2 @ d3).data % p).any())
                self.assertEqual(d2.shape[1] - rank_modulo(d2, p), record["nullity_d2"])
                self.assertEqual(rank_modulo(d3, p), record["rank_d3"])

    def test_the_tables_name_every_row_and_column(self):
        graph, p = networkx.gnp_random_graph(13, 0.42, seed=4), 5
        record, d2, d3 = self.rebuild(graph, p, 2)
        self.assertTrue(all(record["columns"].values()))
        tables = h5py.File(self.folder / "blocks/dhom-tables.h5")
        labels = [int(label[1:]) for label in tables["labels"].asstr()]
        edges = [tuple(edge) for edge in tables["edges"][:].tolist()]
        self.assertCountEqual([frozenset(labels[v] for v in edge) for edge in edges], map(frozenset, graph.edges))

        signed_edge = {edge[::sign]: (row, sign % p) for row, edge in enumerate(edges) for sign in (1, -1)}
        signed_cell = {}
        for column, cell in enumerate(self.table("d2/cells")):
            cell = cell[cell >= 0].tolist()
            self.assertEqual(entries(d2, column), dict(signed_edge[step] for step in steps(cell)))
            signed_cell |= {frozenset(steps(cell[::sign])): (column, sign % p) for sign in (1, -1)}

        names = list(tables["shape_names"].asstr())
        for column, (shape, image) in enumerate(zip(self.table("d3/shapes"), self.table("d3/embeddings").tolist())):
            faces = [frozenset(steps([image[v] for v in face])) for face in FACES[names[shape]]]
            self.assertEqual(entries(d3, column), dict(signed_cell[face] for face in faces))

    def test_the_ranges_tile_the_anchors_and_every_rank_writes(self):
        self.rebuild(networkx.gnp_random_graph(80, 0.1, seed=1), 2, 3)
        blocks = [dict(h5py.File(path)["d3"].attrs) for path in sorted(self.folder.glob("blocks/*block*"))]
        self.assertEqual((blocks[0]["first_anchor"], blocks[-1]["last_anchor"]), (0, 80))
        for earlier, later in itertools.pairwise(blocks):
            self.assertEqual(earlier["last_anchor"], later["first_anchor"])
        self.assertEqual({block["mpi_rank"] for block in blocks}, {0, 1, 2})


if __name__ == "__main__":
    unittest.main()
