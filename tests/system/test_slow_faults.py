"""Fifty kills over all phases, a suspension at every task, and seeded damage to saved work."""
import os
import random
import shutil
import signal
import unittest

from faults import DENSE_CORE, WAVES, Job, flip_bit
from kills import KillTest

ODD_FIELD = Job("gnp 1000 0.035", "--field 3 --schedule exhaustive", [1, 0, 5689])
SEARCH = "searched with an effort"  # a line of the log, since the task may be too brief for one of progress


class Kills(KillTest):
    def assert_hit(self, hits, *tasks):
        self.assertLessEqual(set(tasks), set(hits))

    def test_the_start(self):
        for job, ranks in ((DENSE_CORE, 1), (WAVES, 2)):
            arguments = self.prepare(job)
            (self.folder / "result.h5").unlink(missing_ok=True)
            killed = self.signal_at(arguments, "HDF5 /edges", signal.SIGKILL, status=None, ranks=ranks)
            self.assertNotEqual(killed.returncode, 0)
            self.assertNotIn("the schedule is", killed.stderr)
            self.wait_until(lambda: not self.running_ranks())
            self.assertFalse(self.check_rerun(job, arguments, 3 - ranks))

    def test_one_exhaustive_wave(self):
        hits = self.survive_kills(DENSE_CORE, count=34, seed=3)
        self.assert_hit(hits, "enumerating embeddings", "eliminating d3", "forming the dense core",
                        "eliminating the dense core")

    def test_waves(self):
        hits = self.survive_kills(WAVES, count=16, seed=4)
        self.assert_hit(hits, "matching wedges", "searching for missing columns")


class Suspensions(KillTest):
    def test_a_job_suspended_in_each_task_moves_from_one_number_of_ranks_to_the_next(self):
        for job in (DENSE_CORE, WAVES, ODD_FIELD):
            with self.subTest(job.description):
                arguments = self.prepare(job)
                tasks = list(self.time_tasks(job, arguments))[1:]
                statuses = []
                for turn, task in enumerate(tasks):
                    process, log = self.start_until(arguments, (2, 3, 1)[turn % 3], task)
                    process.send_signal(signal.SIGUSR1)
                    statuses.append(self.finish(process, status=None).returncode)
                    self.assertIn(statuses[-1], (0, 75), log.read_text())
                self.assertIn(75, statuses)
                self.check_finished(job, self.dhom(*arguments, ranks=2))
                print(f"{job.description}: survived {statuses.count(75)} suspensions")

    def test_state_from_another_field_is_never_used(self):
        arguments = self.prepare(ODD_FIELD)
        self.suspend(arguments)
        arguments[arguments.index("--field") + 1] = "2"
        self.assertEqual(self.check_finished(ODD_FIELD, self.dhom(*arguments))["resumed_seconds"], 0)


class Damage(KillTest):
    def test_seeded_damage_to_each_kind_of_file(self):
        chance = random.Random(5)
        harms = {"flip": lambda path: flip_bit(path, chance.random()),
                 "cut": lambda path: os.truncate(path, chance.randrange(path.stat().st_size)),
                 "remove": os.remove}
        work = self.folder / "result.h5.work"
        for job, task in ((DENSE_CORE, "enumerating embeddings"), (DENSE_CORE, "eliminating d3"),
                          (WAVES, "matching wedges"), (WAVES, SEARCH)):
            arguments = self.prepare(job)
            (self.folder / "result.h5").unlink(missing_ok=True)
            if task == SEARCH:
                self.signal_at(arguments, SEARCH, signal.SIGUSR1, status=75, ranks=2)
            else:
                process, _ = self.start_until(arguments, 2, task)
                process.send_signal(signal.SIGUSR1)
                self.finish(process, status=75)
            saved = shutil.move(work, self._scratch())
            for kind in ("dhom-block-*", "dhom-state-*.bin", "dhom-state.manifest"):
                for name, harm in harms.items():
                    with self.subTest(task=task, kind=kind, harm=name):
                        shutil.rmtree(work, ignore_errors=True)
                        shutil.copytree(saved, work)
                        if files := sorted(path for path in work.glob(kind) if path.stat().st_size > 0):
                            harm(chance.choice(files))
                            print(f"{task}: {name} {kind}")
                        self.check_finished(job, self.dhom(*arguments, ranks=chance.choice((1, 1, 2))))


if __name__ == "__main__":
    unittest.main()
