"""kill -9 before each renaming or removal of a file in turn. Timed kills seldom meet these short moments."""
import itertools
import signal
import unittest

from faults import FaultTest, Job
from harness import BINARY, records

KILLER = BINARY.parent / "tests/libkill_at_step.so"
AT_EVERY_CHANCE = "0.000001s"


class KillPoints(FaultTest):
    def kill_at_each_step(self, arguments):
        """Yields after each killed run, until a run has fewer steps than it takes to be killed."""
        for step in itertools.count(1):
            (self.folder / "result.h5").unlink(missing_ok=True)
            run = self.dhom(*arguments, status=None, env={"LD_PRELOAD": str(KILLER), "DHOM_KILL_AT_STEP": str(step)})
            if run.returncode == 0:
                self.assertGreater(step, 4)
                return
            self.assertEqual(run.returncode, -signal.SIGKILL, run.stderr)
            yield step

    def check_job(self, job):
        arguments = self.prepare(job, saving_every=AT_EVERY_CHANCE)
        resumed = 0
        for step in self.kill_at_each_step(arguments):
            with self.subTest(step=step):
                resumed += self.check_rerun(job, arguments)
        self.assertGreater(resumed, 0)

    def test_one_exhaustive_wave(self):
        self.check_job(Job("torus 6 6 6", "--schedule exhaustive", [1, 3, 3]))

    def test_waves(self):
        self.check_job(Job("torus 5 5", "--schedule waves", [1, 2, 1]))

    def test_a_collection(self):
        self.write("many.g6", "Dhc\nC~\n" * 3)
        arguments = ["many.g6", "--json", "-o", "result.h5", "--checkpoint-every", AT_EVERY_CHANCE]
        for step in self.kill_at_each_step(arguments):
            with self.subTest(step=step):
                run = self.dhom(*arguments)
                self.assertEqual([record["betti"] for record in records(run)], [[1, 1, 0], [1, 0, 0]] * 3)
                self.assertNotIn("damaged", run.stderr)


if __name__ == "__main__":
    unittest.main()
