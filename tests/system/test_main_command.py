"""The main command on one graph: what it prints, the result file, and its refusals."""
import contextlib
import csv
import json
import os
import pty
import re
import unittest

import h5py
import networkx as nx

from harness import SOURCE, SystemTest, records


class MainCommand(SystemTest):
    def setUp(self):
        super().setUp()
        self.dhom("generate", "greene-sphere", "-o", "sphere.txt")

    def test_the_summary_and_the_default_result(self):
        run = self.dhom("sphere.txt")
        self.assertIn("sphere: b0 = 1, b1 = 0, b2 = 1 over F_2", run.stdout)
        self.assertEqual(run.stderr.count("sphere.txt: "), 1)
        self.assertEqual(self.listing(), ["sphere.dhom.h5", "sphere.txt"])

    def test_the_record_the_csv_and_the_result_agree(self):
        self.dhom("generate", "torus", 5, 6, "-o", "torus.h5")
        expected = {"vertices": 30, "edges": 60, "triangles": 0, "squares": 30, "field": 3,
                    "nullity_d2": 1, "rank_d3": 0}
        for ranks in (1, 3):
            record = self.record("torus.h5", "--field", 3, "--csv", "t.csv", "-o", "r.h5", "--chunk-bytes", 64,
                                 ranks=ranks)
            (row,) = csv.DictReader((self.folder / "t.csv").read_text().splitlines())
            self.assertEqual(record["betti"], [1, 2, 1])
            self.assertEqual([row["b0"], row["b1"], row["b2"]], ["1", "2", "1"])
            with h5py.File(self.folder / "r.h5") as result:
                for key, value in expected.items():
                    stored = result[key if key in result else f"counts/{key}"][()]
                    self.assertEqual((record[key], int(row[key]), stored), (value,) * 3, key)
                self.assertEqual(list(result["betti"]), [1, 2, 1])
                self.assertEqual(result.attrs["graph_hash"], record["graph_hash"])
                self.assertEqual(result["ranks/pivots"].shape, (ranks,))
                self.assertEqual(result["ranks/work_seconds"].shape, (ranks, len(result["phases/name"])))
                self.assertEqual(result["ranks/collectives"][:].sum() > 0, ranks > 1)

    def test_everything_in_a_result_is_described_there_and_in_the_manual(self):
        manual = (SOURCE / "docs/reference/result-files.md").read_text()
        for inputs in (["sphere.txt", "--null", 2], ["sphere.txt", "--relative", "sphere.txt"], ["sphere.txt"] * 2):
            self.dhom(*inputs, "-o", "r.h5")
            with h5py.File(self.folder / "r.h5") as result:
                self.assertEqual(result.attrs["format_version"], 1)
                self.assertIn("-o r.h5", result.attrs["command"])
                names = []
                result.visit(names.append)
                for name in names:
                    self.assertTrue(result[name].attrs["description"], name)
                for name in [*result.attrs, *names]:
                    self.assertRegex(manual, f"[`/]{name.split('/')[-1]}[`/]")

    def test_labels_survive(self):
        self.write("names.csv", 'from,to\n"Å, b",c\nc,=d\n')
        self.dhom("names.csv")
        with h5py.File(self.folder / "names.dhom.h5") as result:
            self.assertEqual(set(result["labels"].asstr()), {"Å, b", "c", "=d"})
        for step in (7, 2**40):
            self.write_edges("long.txt", ((step * v, step * (v + 1)) for v in range(20000)))
            self.dhom("long.txt")
            with h5py.File(self.folder / "long.dhom.h5") as result:
                self.assertEqual(sorted(result["labels"][:]), [step * v for v in range(20001)])

    def test_a_file_name_stays_plain_text(self):
        name = 'a "b"\x1b[2J'
        self.write_edges(name + ".txt", nx.cycle_graph(5).edges)
        self.assertEqual(self.record(name + ".txt")["name"], name)
        run = self.dhom(name + ".txt")
        self.assertNotIn("\x1b", run.stdout + run.stderr)

    def test_standard_input_under_mpirun(self):
        record = self.record("-", stdin=(self.folder / "sphere.txt").read_text(), ranks=2)
        self.assertEqual((record["name"], record["betti"]), ("stdin", [1, 0, 1]))
        self.assertIn("stdin.dhom.h5", self.listing())

    def test_the_count_of_generators_is_optional(self):
        self.dhom("generate", "union", *["sphere.txt"] * 3, "-o", "three.txt")
        for words, count in [("--generators three.txt", 3), ("--generators 2 three.txt", 2),
                             ("three.txt --generators", 3), ("--generators=1 three.txt", 1)]:
            self.dhom(*words.split())
            with h5py.File(self.folder / "three.dhom.h5") as result:
                self.assertEqual(len(result["cycles/2/offsets"]), count + 1, words)

    def test_every_last_degree_gives_one_entry_more_alone_and_in_a_table(self):
        self.dhom("generate", "torus", 5, 5, 5, "-o", "torus.txt")
        for last in range(6):
            with self.subTest(last):
                options = ("--max-degree", last, "--integers")
                record = self.record("torus.txt", *options, "--generators")
                self.assertEqual(record["betti"], [1, 3, 3, 1, 0, 0][:last + 1])
                self.assertEqual(record["torsion"], [[]] * (last + 1))
                self.assertEqual(len(self.record("show", "torus.dhom.h5")["generators"]), sum(record["betti"][1:]))
                verdict = self.record("verify", "torus.txt", "torus.dhom.h5")
                self.assertEqual((verdict["exact_degree"], verdict["complete"]), (min(last, 3), True))
                self.dhom("sphere.txt", "torus.txt", *options, "-o", "both.h5")
                rows = records(self.dhom("merge", "both.h5", "torus.dhom.h5", "-o", "all.h5", "--json"))
                self.assertEqual([row["betti"] for row in rows],
                                 [[1, 0, 1, 0, 0, 0][:last + 1], *[record["betti"]] * 2])
                self.assertEqual([len(row["torsion"]) for row in rows], [last + 1] * 3)
                self.assertEqual(rows[0]["rank_d3"] is None, last < 2)

    def test_the_threads_are_recorded(self):
        self.assertEqual(self.record("sphere.txt", "--threads", 3)["threads"], 3)
        self.assertEqual(self.record("show", "sphere.dhom.h5", "--threads", 1)["threads"], 3)
        self.assertIn("5 threads", self.dhom("sphere.txt", env={"DHOM_THREADS": "5"}).stdout)

    def test_a_rank_that_was_not_computed_is_null(self):
        record = self.record("sphere.txt", "--method", "cubical", "--max-degree", 1)
        self.assertEqual((record["betti"], record["nullity_d2"], record["rank_d3"]), ([1, 0], 345, None))

    def test_bad_usage_is_refused_before_any_work(self):
        for words, cause in [
                ("--field 6", "prime"), ("--field 4294967299", "prime"), ("--max-degree 6", "cubical"),
                ("--method cubical --generators", "--generators"), ("--columns all --schedule waves", "--schedule"),
                ("--generators 0", "positive"), ("--shard 2/2", "--shard"), ("--memory-limit lots", "size"),
                ("--checkpoint-every soon", "time"), ("--json --csv -", "standard output"), ("-o -", "standard output"),
                ("--max-degree 4 --columns all", "cubes"), ("--null 0", "positive"),
                ("--null 9 --max-degree 4", "twin"),
                ("--relative sphere.txt --max-degree 4", "degree 3"), ("--relative sphere.txt --null 9", "--null"),
                ("--relative sphere.txt --generators", "--generators"), ("sphere.txt --null 9", "single graph"),
                ("sphere.txt --relative sphere.txt", "single graph"), ("--method cubical --integers", "field"),
                ("- -", "once"), ("--colour", "--colour"), ("sphere.txt --keep-blocks", "single graph")]:
            with self.subTest(words):
                run = self.dhom("sphere.txt", *words.split(), status=2)
                self.assertIn(cause, run.stderr)
                self.assertEqual((run.stdout, self.listing()), ("", ["sphere.txt"]))

    def test_help(self):
        self.assertIn("Usage", self.dhom(status=2).stderr)
        text = self.dhom("--help").stdout
        for word in ("generate", "convert", "count", "merge", "verify", "Exit status"):
            self.assertIn(word, text)

    def test_the_manual_has_every_option_of_the_main_command(self):
        manual = (SOURCE / "docs/reference/command-line.md").read_text()
        for option in re.findall(r"--[a-z-]+", self.dhom("--help").stdout):
            self.assertIn(option, manual)


class Progress(SystemTest):
    JOB = ("g.h5", "--progress-every", 0, "--json")

    def setUp(self):
        super().setUp()
        self.dhom("generate", "gnp", 300, 0.06, "-o", "g.h5")

    def test_a_batch_log_gets_timestamped_lines_with_a_true_bound(self):
        run = self.dhom(*self.JOB)
        bounds = [int(bound) for bound in re.findall(r"^\[\d{4}-.*%.*b2 <= (\d+)", run.stderr, re.MULTILINE)]
        self.assertGreaterEqual(min(bounds), json.loads(run.stdout)["betti"][2])
        self.assertNotIn("\x1b", run.stderr)

    def test_a_terminal_gets_a_bar_that_is_erased(self):
        for ranks in (1, 2):
            screen, terminal = pty.openpty()
            process = self.start(*self.JOB, stderr=terminal, env={"TERM": "xterm"}, ranks=ranks)
            os.close(terminal)
            shown = b""
            with open(screen, "rb", buffering=0) as source, contextlib.suppress(OSError):  # how a terminal ends
                while part := source.read(4096):
                    shown += part
            self.assertNotIn("\x1b", self.finish(process).stdout)
            self.assertRegex(shown, rb"\[[#-]{20}\] \d+%")
            self.assertNotIn(b"%", shown.rpartition(b"\r\x1b[K")[2])

    def test_quiet_and_verbose(self):
        self.assertEqual(self.dhom(*self.JOB, "--quiet").stderr, "")
        self.assertIn("[debug]", self.dhom("g.h5", "--verbose").stderr)
        self.assertNotIn("[debug]", self.dhom("g.h5").stderr)


if __name__ == "__main__":
    unittest.main()
