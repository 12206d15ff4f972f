"""What `count` foresees, beside what a run then needs."""
import unittest

import h5py

from harness import SystemTest


class Estimate(SystemTest):
    def peak(self, *options, ranks=1):
        self.dhom("g.h5", "-o", "result.h5", *options, ranks=ranks)
        with h5py.File(self.folder / "result.h5") as result:
            return result["ranks/peak_memory_bytes"][:].max()

    def test_the_peak_lies_between_a_third_of_the_estimate_and_the_estimate(self):
        for p, options in (0.035, []), (0.035, ["--field", 3]), (0.05, []):
            with self.subTest(p=p, options=options):
                self.dhom("generate", "gnp", 1000, p, "--seed", 1, "-o", "g.h5")
                estimate = self.record("count", "g.h5", *options)["memory_bytes"]
                self.assertTrue(estimate / 3 <= self.peak(*options) <= estimate)

    def test_generators_and_the_third_degree_add_to_the_estimate(self):
        self.dhom("generate", "gnp", 200, 0.08, "--seed", 1, "-o", "g.h5")
        plain = self.record("count", "g.h5")
        self.assertTrue(0 < plain["least_run_seconds"] < plain["most_run_seconds"])
        for options in ["--generators"], ["--max-degree", 3]:
            estimate = self.record("count", "g.h5", *options)["memory_bytes"]
            self.assertGreater(estimate, plain["memory_bytes"])
            self.assertLessEqual(self.peak(*options), estimate)

    def test_it_says_what_it_cannot_know_in_place_of_a_range(self):
        self.dhom("generate", "gnp", 200, 0.08, "--seed", 1, "-o", "g.h5")
        plain, third = self.record("count", "g.h5"), self.record("count", "g.h5", "--max-degree", 3)
        self.assertNotIn("unknown", plain)
        self.assertEqual(plain["most_memory_bytes"], plain["memory_bytes"])
        self.assertEqual((third["most_run_seconds"], third["most_memory_bytes"]), (None, None))
        summary = self.dhom("count", "g.h5", "--max-degree", 3).stdout
        self.assertIn(third["unknown"], summary)
        self.assertNotIn("up to", summary)

    def test_every_degree_is_covered_and_refused_as_the_run_refuses_it(self):
        self.dhom("generate", "torus", 6, 6, 6, 6, "-o", "g.h5")
        for options in [*(["--max-degree", degree] for degree in range(6)), ["--integers"]]:
            with self.subTest(options=options):
                estimate = self.record("count", "g.h5", *options)["most_memory_bytes"]
                self.assertTrue(estimate / 3 <= self.peak(*options) <= estimate)
        self.assertIn("degree 5", self.dhom("count", "g.h5", "--max-degree", 6, status=2).stderr)
        self.dhom("generate", "gnp", 200, 0.08, "--seed", 1, "-o", "g.h5")
        self.assertIn("triangle", self.dhom("count", "g.h5", "--max-degree", 4, status=2).stderr)

    def test_a_lattice_is_foreseen_to_have_no_dense_core(self):
        self.dhom("generate", "torus", 12, 12, 12, 12, "-o", "g.h5")
        estimate = self.record("count", "g.h5", "--field", 2147483647)["memory_bytes"]
        self.assertTrue(estimate / 3 <= self.peak("--field", 2147483647) <= estimate)

    def test_a_dense_core_that_cannot_fit_is_refused_beforehand_with_the_remedies_of_that_run(self):
        self.dhom("generate", "gnp", 3000, 0.02, "--seed", 1, "-o", "g.h5")
        refusal = self.dhom("g.h5", "--field", 65537, "--memory-limit", "500M", status=3).stderr
        for words in "dense core", "The whole run needs", "--field 2", "--max-degree 1":
            self.assertIn(words, refusal)
        self.assertNotIn("--generators", refusal)

    def test_a_barcode_has_a_range_in_degree_zero_and_only_a_floor_above(self):
        (self.folder / "points.txt").write_text("".join(f"{i / 16} {i * i % 101}.5\n" for i in range(300)))
        words = "persist", "points.txt", "--format", "point-cloud"
        low, high = (self.record("count", *words, "--dim", degree) for degree in (0, 2))
        self.assertEqual((low["vertices"], low["edges"]), (300, 300 * 299 // 2))
        peak = self.record(*words, "--dim", 0)["peak_memory_bytes"]
        self.assertTrue(low["least_memory_bytes"] <= peak <= low["most_memory_bytes"])
        self.assertEqual((high["most_run_seconds"], high["most_memory_bytes"]), (None, None))
        self.assertIn(high["unknown"], self.dhom("count", *words).stdout)
        self.assertLess(self.record("count", *words, "--threshold", 5)["edges"], low["edges"] / 4)

    def test_the_memory_foreseen_does_not_depend_on_who_counts(self):
        self.dhom("generate", "gnp", 1000, 0.05, "--seed", 1, "-o", "g.h5")
        one, three = (self.record("count", "g.h5", ranks=ranks) for ranks in (1, 3))
        self.assertEqual(one["divided_bytes"], three["divided_bytes"])
        # Only the weight of heavy libraries is measured, and it is stated.
        for key in "memory_bytes", "replicated_bytes":
            self.assertEqual(one[key] - one["library_bytes"], three[key] - three["library_bytes"])


if __name__ == "__main__":
    unittest.main()
