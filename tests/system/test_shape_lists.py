"""The main command with --shapes."""
import json
import unittest

import h5py
import numpy
import scipy.sparse

from harness import SOURCE, SystemTest

CELLULAR = SOURCE / "shapes/dim3-cellular.json"
SINGULAR = SOURCE / "shapes/dim3-singular.json"


def whole_matrix(blocks, name, rows):
    parts = [block[name] for block in blocks]
    return scipy.sparse.hstack([
        scipy.sparse.csc_matrix((part["data"][()].astype(int), part["indices"][()], part["indptr"][()]),
                                shape=(rows, len(part["indptr"]) - 1)) for part in parts])


class ShapeLists(SystemTest):
    def setUp(self):
        super().setUp()
        self.dhom("generate", "greene-sphere", "-o", "sphere.h5")

    def test_the_singular_list_gives_the_singular_ranks_of_the_greene_sphere(self):
        record = self.record("sphere.h5", "--shapes", SINGULAR, ranks=3)
        self.assertEqual([record[key] for key in ("betti", "model", "nullity_d2", "rank_d3")],
                         [[1, 0, 1], "singular", 368 - 23, 344])
        self.assertEqual(len(record["columns"]), 19)

    def test_a_shuffled_list_answers_a_collection(self):
        self.dhom("shapes", "--seed", 5, "--field", 3, "-o", "list.json")
        run = self.dhom(self.write("two.g6", "Dhc\nGCpf`w\n"), "--shapes", "list.json", "--field", 3, "--json")
        self.assertEqual([json.loads(line)["betti"] for line in run.stdout.splitlines()], [[1, 1, 0], [1, 0, 1]])

    def test_a_list_that_will_not_do_is_refused(self):
        four = json.loads(CELLULAR.read_text())
        del four["basic"][2]
        self.write("four.json", json.dumps(four))
        self.assertIn("prism", self.dhom("sphere.h5", "--shapes", "four.json", status=4, ranks=2).stderr)
        self.assertIn("dimension 2",
                      self.dhom("sphere.h5", "--shapes", SOURCE / "shapes/dim2-cellular.json", status=2).stderr)
        self.assertEqual(self.listing(), ["four.json", "sphere.h5"])

    def test_saved_blocks_serve_only_the_same_list(self):
        reordered = json.loads(CELLULAR.read_text())
        reordered["basic"].reverse()
        self.write("reordered.json", json.dumps(reordered))
        for path, resumes in ((CELLULAR, False), (CELLULAR, True), ("reordered.json", False), (SINGULAR, False)):
            record = self.record("sphere.h5", "--shapes", path, "--keep-blocks")
            self.assertEqual((record["betti"], record["resumed_seconds"] > 0), ([1, 0, 1], resumes))

    def test_the_whole_singular_matrices_form_a_complex_whose_rows_the_tables_name(self):
        self.dhom("sphere.h5", "--shapes", SINGULAR, "--field", 3, "--columns", "all", "--keep-blocks",
                  "--work-dir", "work", ranks=2)
        files = [h5py.File(path) for path in self.folder.glob("work/**/*.h5")]
        blocks = sorted((file for file in files if "d2" in file), key=lambda file: file["d2"].attrs["first_anchor"])
        (edges,) = (file["edges"][()].tolist() for file in files if "edges" in file)
        d2, d3 = whole_matrix(blocks, "d2", 32), whole_matrix(blocks, "d3", 368)
        self.assertGreater(d3.count_nonzero(), 344)
        self.assertFalse(((d2 @ d3).toarray() % 3).any())

        expected = numpy.zeros((32, 368), int)
        for column, (a, b, c, d) in enumerate(numpy.vstack([block["d2/cells"] for block in blocks])):
            for edge, sign in (([a, b], 1), ([b, c], 1), ([d, c], -1), ([a, d], -1)):
                if edge[0] != edge[1]:
                    expected[edges.index(edge), column] += sign
        numpy.testing.assert_array_equal(d2.toarray(), expected % 3)


if __name__ == "__main__":
    unittest.main()
