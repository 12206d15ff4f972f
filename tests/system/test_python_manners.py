"""The Python package as a guest in an interpreter: signals, threads, memory, silence and MPI."""
import importlib.util
import subprocess
import sys
import threading
import unittest

import numpy as np

from harness import BINARY
from package import IS_INSTALLED, PackageTest, dhom

# Each would take minutes.
LONG_CALLS = """
import dhom, numpy
random = numpy.random.default_rng(0)
matrix = random.random((900, 900)) < 0.03
points = random.random((3000, 30))
calls = [lambda **options: dhom.homology(matrix, 3, **options),
         lambda **options: dhom.homology(matrix, 3, threads=2, **options),
         lambda **options: dhom.homology_many([matrix] * 4, 3, **options),
         lambda **options: dhom.persistence(points, 2, **options)]
pentagon = [(v, (v + 1) % 5) for v in range(5)]
"""
LONG_MATRIX = np.random.default_rng(0).random((900, 900)) < 0.03


class Manners(PackageTest):
    def test_importing_loads_nothing_optional_and_a_call_prints_and_writes_nothing(self):
        run = self.python("""
import sys, numpy, dhom
dhom.homology(numpy.eye(99, k=1), generators=True), dhom.homology_many([[(0, 1)]]), dhom.persistence(numpy.eye(9, 2), 2)
assert not {"scipy", "networkx", "pandas", "matplotlib", "sklearn", "h5py", "mpi4py"} & set(sys.modules)
""")
        self.assertEqual((run.stdout, run.stderr, self.listing()), ("", "", []))

    def test_ctrl_c_stops_each_long_call_and_the_interpreter_goes_on(self):
        run = self.python(LONG_CALLS + """
import os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
for call in calls:
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        call()
    except KeyboardInterrupt:
        print(dhom.homology(pentagon).betti)
""")
        self.assertEqual(run.stdout, "(1, 1, 0)\n" * 4)

    def test_ctrl_c_stops_the_threads_of_a_transformer(self):
        self.python(LONG_CALLS + """
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
transformer = dhom.PersistenceTransformer(maxdim=2, n_jobs=2)
threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    transformer.fit([points] * 3)
except KeyboardInterrupt:
    for thread in set(threading.enumerate()) - {threading.current_thread()}:
        thread.join(20)
os._exit(threading.active_count() - 1)
""")

    def test_python_runs_during_a_call_and_progress_can_stop_it(self):
        reported, ran, reports = threading.Event(), threading.Event(), []
        threading.Thread(target=lambda: reported.wait() and ran.set(), daemon=True).start()

        def progress(task, share):
            reports.append((type(task), type(share), threading.current_thread()))
            if ran.is_set():
                raise TimeoutError("enough")
            reported.set()
        self.refuses(TimeoutError, ["enough"], dhom.homology, LONG_MATRIX, 3, progress=progress)
        self.assertEqual(set(reports), {(str, float, threading.current_thread())})

    def test_progress_is_one_line_which_is_wiped(self):
        run = self.python(LONG_CALLS + """
import io, sys
class Screen(io.StringIO):
    def flush(self):
        if self.getvalue().count("\\r") == 1:
            raise KeyboardInterrupt
sys.stderr = Screen()
try:
    calls[0](progress=True)
except KeyboardInterrupt:
    print(repr(sys.stderr.getvalue()))
""")
        self.assertRegex(run.stdout, r"^'\\rdhom: .+, \d+ s\\r +\\r'$")

    def test_running_out_of_memory_raises_memory_error(self):
        run = self.python(LONG_CALLS + """
import resource
def outcome(call, **options):
    try:
        call(**options)
    except MemoryError:
        return dhom.homology(pentagon).betti
print([outcome(call, memory_limit=2**20) for call in calls])
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**24,) * 2)
print(outcome(lambda: dhom.homology([(0, 1)], vertices=10**9)), outcome(lambda: dhom.persistence(points, 2)))
""")
        self.assertEqual(run.stdout, f"{[(1, 1, 0)] * 4}\n(1, 1, 0) (1, 1, 0)\n")

    def test_the_interpreter_can_end_while_a_daemon_thread_computes(self):
        run = self.python(LONG_CALLS + """
import threading, time
class SlowEnd:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
slow_end, started = SlowEnd(), threading.Event()
threading.Thread(target=lambda: calls[0](progress=lambda *_: started.set()), daemon=True).start()
started.wait()
""")
        self.assertEqual(run.stderr, "")

    def test_threads_may_share_a_graph(self):
        graph, answers = dhom.Graph([(v, (v + step) % 40) for v in range(40) for step in (1, 9)]), []
        threads = [threading.Thread(target=lambda field=field: answers.extend(
            dhom.homology(graph, field=field).betti for _ in range(50))) for field in (0, 2, 3)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual(answers, [dhom.homology(graph, generators=True).betti] * 150)


@unittest.skipUnless(dhom._core.mpi_library() and importlib.util.find_spec("mpi4py"), "needs MPI and mpi4py")
class OnRanks(PackageTest):
    def test_every_rank_gets_the_answer_or_the_error(self):
        self.python("""
import numpy, dhom
from mpi4py import MPI
comm = MPI.COMM_WORLD
torus = [((x, y), ((x + dx) % 9, (y + 1 - dx) % 9)) for x in range(9) for y in range(9) for dx in (0, 1)]
points = numpy.random.default_rng(0).random((60, 3))
for graph, options, words in [("text", {}, "read_graph"), (torus, {"field": 2 + comm.rank % 2}, "different options"),
                              (torus, {"field": 4}, "prime"),
                              (torus, {"progress": "x" * comm.rank or None}, "progress")]:
    try:
        dhom.homology(graph, comm=comm, **options)
        raise SystemExit(f"nothing was said of {words}")
    except (TypeError, ValueError) as error:
        assert words in str(error), error
found = dhom.homology(torus if comm.rank == 0 else None, generators=True, comm=comm)
assert found.betti == (1, 2, 1) and len(found.cycles[2][0]) == 81
assert dhom.persistence(points if comm.rank == 0 else None, 2, comm=comm) == dhom.persistence(points, 2)
hops = numpy.float32(0.1) * numpy.float32([1, 2, 2, 1, 1, 2, 2, 1, 2, 1])
assert len(dhom.persistence(hops if comm.rank == 0 else None, 1, 0.1, distance_matrix=True, comm=comm).dgms[1]) == 1
ring = [(v, (v + 1) % 5) for v in range(5)]
assert dhom.homology(ring, relative=None if comm.rank else {0, 2}, comm=comm).betti == (0, 2, 0)
assert dhom.homology(torus, null=5, comm=comm, threads=2) == dhom.homology(torus, null=5)
half = comm.Split(comm.rank % 2)
assert dhom.homology(torus[:162 * (comm.rank % 2)], comm=half).betti[1] == 2 * (comm.rank % 2)
""", launcher=["mpirun", "-n", "3"])

    @unittest.skipIf(IS_INSTALLED, "the stand-ins lie in the build's folder")
    def test_a_failure_of_mpi_on_one_rank_ends_them_all(self):
        script = """
import dhom
from mpi4py import MPI
try:
    dhom.homology([(v, (v + 1) % 99) for v in range(99)], comm=MPI.COMM_WORLD)
except RuntimeError:
    pass
"""
        for call in ("MPI_Bcast:1", "MPI_Alltoall:1"):  # one of mpi4py's, and one of the library's
            with self.subTest(call):
                failing = {"LD_PRELOAD": str(BINARY.parent / "tests/libmachine_stand_ins.so"), "DHOM_FAIL_MPI": call}
                run = subprocess.run(["mpirun", "-n", "2", sys.executable, "-c", script], stdin=subprocess.DEVNULL,
                                     env=self.environment | failing, capture_output=True, encoding="utf-8", timeout=60)
                self.assertNotEqual(run.returncode, 0)
                self.assertIn("dhom: MPI failed", run.stderr)


if __name__ == "__main__":
    unittest.main()
