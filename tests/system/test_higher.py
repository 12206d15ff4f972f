"""Degrees 4 and 5, and the finite checks behind them, through the command line."""
import itertools
import unittest

from harness import SOURCE, SystemTest, records

CLEBSCH = [(u, v) for u, v in itertools.combinations(range(16), 2) if bin(u ^ v).count("1") in (1, 4)]


def permutahedron(letters):
    return [("".join(p), "".join((*p[:k], p[k + 1], p[k], *p[k + 2:]))) for p in itertools.permutations(letters)
            for k in range(len(letters) - 1) if p[k] < p[k + 1]]


class HigherDegrees(SystemTest):
    def test_greene_sphere_has_nothing_in_degrees_three_to_five(self):
        self.dhom("generate", "greene-sphere", "-o", "sphere.h5")
        record = self.record("sphere.h5", "--max-degree", 5, "--integers", ranks=2)
        self.assertEqual((record["betti"], record["torsion"]), ([1, 0, 1, 0, 0, 0], [[]] * 6))

    def test_degree_three_of_a_graph_with_a_square_rigid_core_goes_by_cubes_and_keeps_its_record(self):
        self.write_edges("p.txt", [*permutahedron("abcdef"), *(("apex", v) for v in ("abcdef", "bacdef", "abdcef"))])
        by_cubes, whole = (self.record("p.txt", "--max-degree", 3, *more) for more in ((), ("--columns", "all")))
        self.assertEqual((by_cubes["schedule"], by_cubes["betti"]), ("cubes", [1, 111, 20, 0]))
        self.assertEqual(by_cubes.keys(), whole.keys())
        for key in ("betti", "squares", "nullity_d2", "rank_d3", "nullity_d3", "rank_d4", "d3_reduced", "method"):
            self.assertEqual(by_cubes[key], whole[key], key)

    def test_generators_of_a_graph_with_dominated_vertices_are_verified(self):
        doubled = [("copy", 0), *(("copy", v) for u, v in CLEBSCH if u == 0)]
        self.write_edges("g.txt", doubled + CLEBSCH)
        for ring, ranks, betti in ((("--field", 2), 3, [1] * 6), (("--integers",), 1, [1, 0, 0, 0, 0, 0])):
            record = self.record("g.txt", "--max-degree", 5, "--generators", *ring, ranks=ranks)
            self.assertEqual(record["betti"], betti)
            self.dhom("verify", "g.txt", "g.dhom.h5", ranks=ranks)
        self.assertEqual(record["torsion"], [[], ["2"]] * 3)

    def test_a_graph_outside_the_class_is_refused_with_its_culprit(self):
        self.write_edges("k23.txt", itertools.product(("north", "south"), ("red", "green", "blue")))
        for ranks in (1, 2):
            message = self.dhom("k23.txt", "--max-degree", 4, status=2, ranks=ranks).stderr
            for word in ("k23.txt", "K2,3", "north", "south", "red", "green", "blue", "--method cubical"):
                self.assertIn(word, message)
        self.assertEqual(self.listing(), ["k23.txt"])

    def test_a_collection_answers_the_members_that_are_in_the_class(self):
        self.write("few.g6", "Dhc\nDFw\nD~{\n")  # a pentagon, a K2,3 and a K5
        run = self.dhom("few.g6", "--max-degree", 4, "--json", status=2)
        self.assertEqual([record["betti"] for record in records(run) if "betti" in record],
                         [[1, 1, 0, 0, 0], [1, 0, 0, 0, 0]])
        self.assertIn("K2,3", run.stderr)


class FiniteChecks(SystemTest):
    def test_checks_e_f_and_g_hold_up_to_degree_five(self):
        verdict = self.record("shapes", "--cubes", 5)
        self.assertTrue(verdict["holds"])
        self.assertEqual([(check["check"], check["cases"], check["failures"]) for check in verdict["checks"][-3:]],
                         [("E", 104911, 0), ("F", 73893, 0), ("G", 766, 0)])

    def test_what_cannot_be_checked_is_refused(self):
        self.assertIn("2 to 5", self.dhom("shapes", "--cubes", 6, status=2).stderr)
        self.assertIn("--field", self.dhom("shapes", "--cubes", 4, "--field", 3, status=2).stderr)
        self.assertIn("--dim 4", self.dhom("shapes", "--stiff", "cubes.txt", status=2).stderr)

    def test_check_d_is_made_with_the_shipped_list(self):
        self.assertTrue(self.record("shapes", "--check", SOURCE / "shapes/dim4-cellular.json", ranks=2)["check_d"])

    def test_the_stiff_cubes_can_be_written_out(self):
        self.dhom("shapes", "--dim", 4, "--stiff", "stiff.txt")
        words = [tuple(map(int, line.split())) for line in (self.folder / "stiff.txt").read_text().splitlines()]
        self.assertEqual((len(set(words)), {len(word) for word in words}), (1780, {16}))
        self.assertEqual(words[-1], tuple(range(16)))


if __name__ == "__main__":
    unittest.main()
