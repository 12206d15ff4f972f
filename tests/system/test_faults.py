"""Interrupted jobs resume to the right answer. test_slow_faults.py tries many more moments and kinds of damage."""
import os
import signal
import unittest

from faults import DENSE_CORE, WAVES, Job, flip_bit
from kills import PROGRESS, TASK, KillTest


class Resuming(KillTest):
    def test_sigusr1_in_the_dense_phase_saves_work_that_other_ranks_do_not_repeat(self):
        arguments = [*self.prepare(DENSE_CORE)[:-4], "-o", "result.h5"]  # at the default interval
        process, _ = self.start_until(arguments, 1, "eliminating the dense core")
        process.send_signal(signal.SIGUSR1)
        self.finish(process, status=75)
        run = self.dhom(*arguments, *PROGRESS, ranks=2)
        self.assertIn("resuming", run.stderr)
        self.assertGreater(self.check_finished(DENSE_CORE, run)["resumed_seconds"], 0)
        self.assertLessEqual(set(TASK.findall(run.stderr)), {"preparing the graph", "eliminating the dense core"})

    def test_sigusr1_to_the_launcher_between_waves(self):
        arguments = self.prepare(WAVES)
        self.suspend(arguments, ranks=2)
        self.assertGreater(self.check_finished(WAVES, self.dhom(*arguments))["resumed_seconds"], 0)

    def test_damaged_blocks_and_a_damaged_checkpoint_are_computed_anew(self):
        arguments = self.prepare(DENSE_CORE)
        process, _ = self.start_until(arguments, 1, "eliminating d3")
        process.send_signal(signal.SIGUSR1)
        self.finish(process, status=75)
        work = self.folder / "result.h5.work"
        blocks = sorted(work.glob("dhom-block-*.h5"), key=os.path.getsize)
        flip_bit(blocks[-1])
        os.truncate(blocks[-2], 1000)
        flip_bit(next(work.glob("dhom-state-*.bin")))
        run = self.dhom(*arguments)
        self.assertIn("the checkpoint is damaged", run.stderr)
        self.assertIn(f"2 of {len(blocks)} blocks are damaged", run.stderr)
        self.check_finished(DENSE_CORE, run)

    def test_another_graphs_state_is_never_used(self):
        self.suspend(self.prepare(DENSE_CORE))
        other = Job("gnp 1000 0.03", DENSE_CORE.options, [1, 0, 27076])
        run = self.dhom(*self.prepare(other))
        self.assertIn("another graph", run.stderr)
        self.assertEqual(self.check_finished(other, run)["resumed_seconds"], 0)

    def test_kills_in_the_dense_phase(self):
        self.survive_kills(DENSE_CORE, count=2, seed=1)

    def test_kills_among_the_waves(self):
        self.survive_kills(WAVES, count=2, seed=2)


if __name__ == "__main__":
    unittest.main()
