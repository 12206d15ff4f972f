"""The cubical method and the paper's experiment, through the command line."""
import csv
import signal
import subprocess
import unittest

from harness import BINARY, SOURCE, SystemTest, records

CUBICAL = ("--method", "cubical", "--max-degree")


class CubicalMethod(SystemTest):
    def test_greene_sphere_has_no_third_homology(self):
        self.dhom("generate", "greene-sphere", "-o", "sphere.h5")
        for ranks, field in ((1, 2), (3, 2), (2, 5)):
            record = self.record("sphere.h5", *CUBICAL, 3, "--field", field, ranks=ranks)
            self.assertEqual([record[key] for key in ("betti", "nullity_d2", "rank_d3", "method", "model")],
                             [[1, 0, 1, 0], 345, 344, "cubical", "singular"])

    def test_greene_sphere_has_no_fourth_homology_and_its_orbits_take_little_room(self):
        self.dhom("generate", "greene-sphere", "-o", "sphere.h5")
        for ranks in (1, 2):
            record = self.record("sphere.h5", *CUBICAL, 4, "--field", 7, "--memory-limit", "100M", ranks=ranks)
            self.assertEqual(record["betti"], [1, 0, 1, 0, 0])

    def test_a_hopeless_job_is_refused_with_its_size(self):
        self.dhom("generate", "greene-sphere", "-o", "sphere.h5")
        self.assertIn("singular 5-cubes", self.dhom("sphere.h5", *CUBICAL, 9, status=3).stderr)
        run = self.dhom("sphere.h5", *CUBICAL, 4, "--memory-limit", "200M", status=3)
        self.assertIn("singular 4-cubes", run.stderr)
        self.dhom("generate", "torus", 5, 5, 5, "-o", "torus.h5")
        run = self.dhom("torus.h5", *CUBICAL, 4, "--field", 7, "--memory-limit", "200M", status=3)
        self.assertIn("orbits of singular 4-cubes", run.stderr)
        self.assertEqual(self.listing(), ["sphere.h5", "torus.h5"])

    def test_sigusr1_does_not_throw_the_work_away(self):
        self.dhom("generate", "gnp", 200, 0.07, "-o", "random.h5")
        process = self.start("random.h5", *CUBICAL, 2, "--json", "--verbose")
        self.assertTrue(any("cubes to store" in line for line in process.stderr))
        process.send_signal(signal.SIGUSR1)
        self.assertTrue(any("saves no checkpoint" in line for line in process.stderr))
        self.assertEqual(records(self.finish(process))[0]["betti"], self.record("random.h5")["betti"])


class Experiment(SystemTest):
    def test_the_script_writes_a_table_and_a_plot(self):
        subprocess.run([SOURCE / "scripts/experiment", self.folder / "out put", "--graphs", "4"],
                       env=self.environment | {"DHOM_BINARY": str(BINARY)}, check=True, stdout=subprocess.DEVNULL)
        self.assertEqual((self.folder / "out put/experiment.png").read_bytes()[1:4], b"PNG")
        rows = list(csv.DictReader((self.folder / "out put/experiment.csv").read_text().splitlines()))
        self.assertEqual(len(rows), 4)
        for row in rows:
            self.assertTrue(100 <= int(row["vertices"]) <= 200 and 0.03 <= float(row["p"]) <= 0.07)
            self.dhom("generate", "gnp", row["vertices"], row["p"], "--seed", row["seed"], "-o", "again.h5")
            betti = self.record("again.h5")["betti"]
            for method in ("shapes", "cubical"):
                self.assertEqual([int(row[f"{method}_b{degree}"]) for degree in range(3)], betti)

    def test_ranks_share_the_same_graphs(self):
        def answers(ranks):
            run = self.dhom("experiment", "--graphs", 3, "--repeats", 2, "--field", 5, "-o", "-", ranks=ranks)
            return [line.split(",")[:11] for line in run.stdout.splitlines()]

        self.assertEqual(answers(2), answers(1))

    def test_bad_options_are_refused(self):
        self.assertIn("--graphs", self.dhom("experiment", "--graphs", 0, status=2).stderr)
        self.assertIn("prime", self.dhom("experiment", "--field", 4, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
