"""The faults of real clusters, through the stand-ins of machine_stand_ins.cpp."""
import os
import re
import signal
import unittest

import h5py

from faults import WAVES, FaultTest, Job
from harness import BINARY, records

STAND_INS = {"LD_PRELOAD": str(BINARY.parent / "tests/libmachine_stand_ins.so")}
SMALL = Job("gnp 300 0.06", "--schedule exhaustive", None)
PENTAGON = "0 1\n1 2\n2 3\n3 4\n4 0\n"


class FailingMpi(FaultTest):
    def test_a_failed_call_of_any_kind_ends_the_job_with_no_result(self):
        arguments = self.prepare(SMALL, saving_every="1h")
        for function in ("Alltoall:9", "Allgatherv:2", "Allreduce:1", "Alltoall:1", "Bcast:2", "Isend:1", "Irecv:1",
                         "Waitall:2"):
            with self.subTest(function):
                run = self.dhom(*arguments, ranks=2, status=1, env=STAND_INS | {"DHOM_FAIL_MPI": f"MPI_{function}"})
                self.assertIn("the stand-in has failed a call", run.stderr)
                self.assertIn(f"MPI failed: MPI_{function.split(':')[0]}", run.stderr)
                self.assertEqual(run.stdout, "")
                self.assertFalse((self.folder / "result.h5").exists())


class SystemCalls(FaultTest):
    def calls(self, *arguments, **options):
        run = self.dhom(*arguments, env=STAND_INS | {"DHOM_TRACE_CALLS": "1"}, **options)
        return [call.replace(f"{self.folder}/", "") for call in re.findall(r"call: (.*)", run.stderr)]

    def test_even_a_short_runs_outputs_reach_the_disk_before_they_replace_earlier_ones(self):
        self.write("graph.txt", PENTAGON)
        calls = self.calls("graph.txt", "-o", "result.h5", "--csv", "table.csv")
        for name in ("result.h5", "table.csv"):
            self.assertLess(calls.index(f"fsync {name}.dhom-partial"), calls.index(f"rename {name}.dhom-partial"))

    def test_nothing_forks_after_mpi_has_started(self):
        self.dhom("generate", "cycle", 5, "-o", "graph.h5")
        calls = self.calls("graph.h5", ranks=2)
        self.assertTrue(calls)
        self.assertNotIn("fork after MPI_Init", calls)


class LocksThatAreLocalToANode(FaultTest):
    @staticmethod
    def on(host):
        return STAND_INS | {"DHOM_LOCAL_LOCKS": host}

    def start_holder(self):
        """A job that has its locks, and waits for its graph."""
        reading, writing = os.pipe()
        holder = self.start("-", "-o", "result.h5", "--work-dir", "work", "--json", env=self.on("one"), stdin=reading)
        os.close(reading)
        lock = self.folder / "work/dhom-lock"
        self.wait_until(lambda: lock.exists() and lock.stat().st_size > 0)
        self.write("graph.txt", PENTAGON)
        return holder, os.fdopen(writing, "w")

    def test_a_second_job_is_refused_on_any_host_and_harms_nothing(self):
        holder, graph = self.start_holder()
        with graph:
            before = self.listing()
            rivals = [self.start("graph.txt", *paths, env=self.on(host)) for host in ("one", "two")
                      for paths in (["-o", f"{host}.h5", "--work-dir", "work"], ["-o", "result.h5"])]
            for rival in rivals:
                self.assertIn("in use by another job on one", self.finish(rival, status=2).stderr)
            self.assertEqual(self.listing(), before)
            graph.write(PENTAGON)
        self.assertEqual(records(self.finish(holder))[0]["betti"], [1, 1, 0])

    def test_another_host_takes_over_from_a_job_that_has_long_been_silent(self):
        holder, graph = self.start_holder()
        with graph:
            holder.send_signal(signal.SIGKILL)
            self.finish(holder, status=-signal.SIGKILL)
        for lock in ("work/dhom-lock", "result.h5.dhom-lock"):
            os.utime(self.folder / lock, (0, 0))
        self.dhom("graph.txt", "-o", "result.h5", "--work-dir", "work", env=self.on("two"))
        self.assertEqual(self.listing(), ["graph.txt", "result.h5"])

    def test_a_job_that_has_been_taken_over_ends_and_removes_nothing(self):
        holder, graph = self.start_holder()
        with graph:
            def has_noticed():
                self.write("work/dhom-lock", "two 1 1 1\n")
                return holder.poll() is not None

            self.wait_until(has_noticed)
            self.assertIn("taken it over", self.finish(holder, status=1).stderr)
        self.assertIn("work/dhom-lock", self.listing())


class WorkFolder(FaultTest):
    def test_the_waves_keep_one_block_for_each_rank_with_all_their_columns(self):
        (record,) = records(self.dhom(*self.prepare(WAVES), "--keep-blocks", ranks=2))
        blocks = list(self.folder.glob("result.h5.work/dhom-block-*"))
        self.assertEqual(len(blocks), 2)
        self.assertEqual(sum(len(h5py.File(path)["d3/shapes"]) for path in blocks), sum(record["columns"].values()))


class InheritedMemory(FaultTest):
    def test_a_jobs_memory_for_each_cpu_beats_that_of_an_outer_allocation(self):
        self.write("graph.txt", PENTAGON)
        limits = {"SLURM_MEM_PER_NODE": "1", "SLURM_MEM_PER_CPU": "300", "SLURM_CPUS_ON_NODE": "1"}
        self.assertIn("memory limit: 300 MB", self.dhom("graph.txt", "-v", env=limits).stderr)


if __name__ == "__main__":
    unittest.main()
