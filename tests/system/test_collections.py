"""Many graphs in one run: order, bad members, shards, merging, and resuming."""
import contextlib
import csv
import shutil
import signal
import subprocess
import time
import unittest

import h5py
import networkx as nx

from harness import SystemTest, records

PENTAGON, K4, SPHERE = "Dhc", "C~", "GCpf`w"


def graph6(graphs):
    return "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs)


def cycles(count):
    """Disjoint pentagons, one more in each graph: from 13 on they are too large for bit masks."""
    return graph6(nx.disjoint_union_all([nx.cycle_graph(5)] * copies) for copies in range(1, count + 1))


def answers(lines):
    return [{key: value for key, value in record.items() if "seconds" not in key and key != "threads"}
            for record in lines]


class CensusTest(SystemTest):
    def census(self, vertices, ranks):
        """The number of connected graphs, and of those with b1 > 0 and with b2 > 0."""
        process = self.start_streaming(stdout=subprocess.DEVNULL, ranks=ranks)
        with subprocess.Popen(["nauty-geng", "-cq", str(vertices)], stdout=process.stdin):
            self.finish(process, timeout=3600)
        with h5py.File(self.folder / "stdin.dhom.h5") as result:
            return tuple((result["graphs/betti"][:] > 0).sum(axis=0))


@unittest.skipUnless(shutil.which("nauty-geng"), "needs nauty")
class Census(CensusTest):
    def test_seven_and_eight_vertices(self):
        for ranks in (1, 2):
            self.assertEqual(self.census(7, ranks), (853, 54, 0))
            self.assertEqual(self.census(8, ranks), (11117, 764, 2))


class Collections(SystemTest):
    def test_records_keep_input_order_everywhere(self):
        self.write("cycles.g6", cycles(20))
        self.dhom("generate", "union", "complete", 140, "greene-sphere", "-o", "large.h5")
        expected = [[k, k, 0] for k in range(1, 21)]
        expected = [*expected, [2, 0, 1], *expected]
        for ranks in (1, 3):
            run = self.dhom("cycles.g6", "large.h5", "cycles.g6", "--json", "--csv", "t.csv", ranks=ranks)
            self.assertIn("large: a large graph, for all ranks", run.stderr)
            self.assertEqual([record["betti"] for record in records(run)], expected)
            rows = list(csv.DictReader((self.folder / "t.csv").read_text().splitlines()))
            self.assertEqual([[int(row[b]) for b in ("b0", "b1", "b2")] for row in rows], expected)
            with h5py.File(self.folder / "cycles.dhom.h5") as result:
                self.assertEqual(result["graphs/betti"][:].tolist(), expected)
                self.assertEqual(list(result["graphs/position"]), list(range(1, 42)))
                self.assertEqual(list(result["graphs/name"].asstr()), [record["name"] for record in records(run)])
            self.assertEqual(self.listing(), ["cycles.dhom.h5", "cycles.g6", "large.h5", "t.csv"])

    def test_bad_members_are_reported_and_the_others_answered(self):
        self.write("some.g6", f"{PENTAGON}\nD?\n{SPHERE}\n")
        for ranks in (1, 2):
            run = self.dhom("some.g6", "absent.txt", "some.g6", "--json", status=2, ranks=ranks)
            self.assertEqual([(record["position"], record["betti"]) for record in records(run)],
                             [(1, [1, 1, 0]), (3, [1, 0, 1]), (5, [1, 1, 0]), (7, [1, 0, 1])])
            self.assertRegex(run.stderr, "some.g6: graph 2.*position 6")
            self.assertRegex(run.stderr, "absent.txt.*position 4")
            with h5py.File(self.folder / "some.dhom.h5") as result:
                self.assertEqual(list(result["errors/position"]), [2, 4, 6])

    def test_no_good_member_means_no_result(self):
        self.dhom("absent.txt", "missing.txt", status=2)
        self.assertEqual(self.listing(), [])

    def test_the_cubical_method_gives_a_wider_table(self):
        run = self.dhom("-", "--method", "cubical", "--max-degree", 3, "--csv", "-", stdin=f"{PENTAGON}\n{K4}\n")
        self.assertEqual([(row["b1"], row["b3"]) for row in csv.DictReader(run.stdout.splitlines())],
                         [("1", "0"), ("0", "0")])

    def test_memory_does_not_grow_with_the_stream(self):
        peaks = []
        for copies in (30_000, 150_000):
            self.write("many.g6", f"{PENTAGON}\n" * copies)
            self.finish(self.start("many.g6", "--json", "--csv", "many.csv", stdout=subprocess.DEVNULL))
            with h5py.File(self.folder / "many.dhom.h5") as result:
                peaks.append(int(result["ranks/peak_memory_bytes"][0]))
        self.assertLess(peaks[1] - peaks[0], 2 << 20)


class Shards(SystemTest):
    def shards(self, name, count):
        for index in range(count):
            self.dhom(name, "--shard", f"{index}/{count}", status=None)
        return [f"{name.split('.')[0]}.{index}-of-{count}.dhom.h5" for index in range(count)]

    def test_merging_restores_input_order(self):
        self.write("all.g6", f"{PENTAGON}\n{K4}\n{SPHERE}\nD?\n" + f"{K4}\n{PENTAGON}\n" * 17_000)
        whole = records(self.dhom("all.g6", "--json", status=2))
        merged = records(self.dhom("merge", *reversed(self.shards("all.g6", 3)), "-o", "merged.h5", "--json"))
        self.assertTrue(answers(merged) == answers(whole))
        with h5py.File(self.folder / "merged.h5") as result:
            self.assertEqual(list(result["errors/position"]), [4])

    def test_singles_collections_and_empty_shards_join(self):
        self.write("one.g6", SPHERE)
        self.write("two.g6", f"{PENTAGON}\n{K4}\n")
        self.dhom("one.g6", "--field", 5)
        self.dhom("two.g6")
        run = self.dhom("merge", "two.dhom.h5", "one.dhom.h5", *self.shards("two.g6", 3), "-o", "m.h5", "--csv", "-")
        rows = [(int(row["position"]), row["name"], int(row["field"]))
                for row in csv.DictReader(run.stdout.splitlines())]
        self.assertEqual(rows, [(1, PENTAGON, 2), (2, K4, 2), (3, SPHERE, 5), (4, PENTAGON, 2), (5, K4, 2)])

    def test_what_does_not_fit_is_refused(self):
        self.write("a.g6", f"{PENTAGON}\n{K4}\n")
        self.write("b.g6", f"{PENTAGON}\n{SPHERE}\n")
        a, b = self.shards("a.g6", 2), self.shards("b.g6", 2)
        self.dhom("a.g6", "--method", "cubical", "-o", "cubical.h5")
        self.dhom("generate", "cycle", 5, "-o", "graph.h5")
        for parts, cause in [(a[:1], "1/2 of the same input is missing"), ([a[0], b[1]], "missing"),
                             ([*a, a[0]], "same shard"), ([*a, "cubical.h5"], "do not fit"),
                             (["graph.h5"], "not a result"), (["a.g6"], "HDF5")]:
            self.assertIn(cause, self.dhom("merge", *parts, "-o", "merged.h5", status=2).stderr)
        self.assertIn("replace the input", self.dhom("merge", *a, "-o", a[0], status=2).stderr)
        self.assertFalse([name for name in self.listing() if "merged" in name])


class Resuming(SystemTest):
    STREAM = f"{PENTAGON}\n{K4}\n{SPHERE}\n" * 4000

    def setUp(self):
        super().setUp()
        self.whole = answers(records(self.dhom("-", "--json", "-o", "/dev/null", stdin=self.STREAM)))

    def interrupt(self, ending, *options, ranks=1):
        """Signals a run that has printed records, and that cannot finish, since its input stays open."""
        printed = self.folder / "printed"
        with printed.open("w") as output:
            process = self.start_streaming("--json", *options, stdout=output, ranks=ranks)
        with contextlib.suppress(BrokenPipeError), process.stdin:
            process.stdin.write(self.STREAM * 2)
            process.stdin.flush()
            self.wait_until(lambda: printed.read_bytes().count(b"\n") > 2048)
            process.send_signal(ending)
            while process.poll() is None:
                process.stdin.write(self.STREAM[:len(self.STREAM) // 4000])
                process.stdin.flush()
                time.sleep(0.01)
        process.wait()
        printed.unlink()
        return process.returncode

    def resume(self, *options, stdin=STREAM, ranks=1):
        run = self.dhom("-", "--json", *options, stdin=stdin, ranks=ranks)
        self.assertEqual(self.listing(), ["stdin.dhom.h5"])
        return records(run), "resuming" in run.stderr

    def test_sigusr1_saves_and_another_number_of_ranks_resumes(self):
        for before, after in ((1, 2), (2, 1)):
            self.assertEqual(self.interrupt(signal.SIGUSR1, ranks=before), 75)
            lines, resumed = self.resume(ranks=after)
            self.assertTrue(resumed and answers(lines) == self.whole)
            self.assertTrue(all(line["seconds"] == 0 < line["resumed_seconds"] for line in lines[:2048]))

    def test_a_checkpoint_outlives_a_kill_and_damage(self):
        # One thread's batches are small enough that several are saved, and only the last is damaged.
        self.interrupt(signal.SIGKILL, "--checkpoint-every", 0, "--threads", 1)
        journal = self.folder / "stdin.dhom.h5.work/collection.saved"
        content = bytearray(journal.read_bytes())
        content[-20] ^= 1
        journal.write_bytes(content)
        lines, resumed = self.resume()
        self.assertTrue(resumed and answers(lines) == self.whole)

    def test_records_of_other_graphs_or_options_are_not_used(self):
        self.interrupt(signal.SIGUSR1)
        lines, resumed = self.resume(stdin=f"{K4}\n{SPHERE}\n{PENTAGON}\n")
        self.assertEqual(([line["betti"] for line in lines], resumed), ([[1, 0, 0], [1, 0, 1], [1, 1, 0]], False))
        self.interrupt(signal.SIGUSR1)
        lines, resumed = self.resume("--field", 3)
        self.assertEqual(({line["field"] for line in lines}, resumed), ({3}, False))

    def test_an_interrupt_before_any_checkpoint_leaves_nothing(self):
        self.assertEqual(self.interrupt(signal.SIGINT), 130)
        self.assertEqual(self.listing(), [])


if __name__ == "__main__":
    unittest.main()
