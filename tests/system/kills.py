"""kill -9 at seeded moments. A moment is a task that the progress lines name, and a share of that task's time."""
import random
import re
import signal
import time
from collections import Counter

from faults import FaultTest, send

PROGRESS = ["--progress", "lines", "--progress-every", "0.001s"]
TASK = re.compile(r"([a-z][a-z0-9 -]*): (?:\d+%|running).* elapsed")
START = "starting"


class KillTest(FaultTest):
    def time_tasks(self, job, arguments):
        """For each task of an undisturbed run, how long it was from its first line to the end of its last."""
        process = self.start(*arguments, *PROGRESS, ranks=2)
        first, last, task = {START: time.monotonic()}, {}, START
        for line in process.stderr:
            last[task] = time.monotonic()
            if named := TASK.search(line):
                task = named[1]
                first.setdefault(task, last.setdefault(task, time.monotonic()))
        last[task] = time.monotonic()
        self.check_finished(job, self.finish(process))
        return {task: last[task] - first[task] for task in first}

    def start_until(self, arguments, ranks, task):
        """Returns the process and its log once it has begun the task, or ended."""
        log = self._scratch() / "log"
        with open(log, "w") as stream:
            process = self.start(*arguments, *PROGRESS, ranks=ranks, stdout=stream, stderr=stream)
        self.wait_until(lambda: self.running_ranks() or process.poll() is not None)
        self.wait_until(lambda: task == START or f"{task}: " in log.read_text() or process.poll() is not None, 180)
        return process, log

    def kill_during(self, arguments, ranks, task, delay, choose_victim):
        """Returns the task that the job had reached, or None if it ended first."""
        (self.folder / "result.h5").unlink(missing_ok=True)
        process, log = self.start_until(arguments, ranks, task)
        time.sleep(delay)
        if running := self.running_ranks():
            send(choose_victim(process.pid, running), signal.SIGKILL)
        reached = [START, *TASK.findall(log.read_text())][-1]
        status = self.finish(process, status=None).returncode
        self.wait_until(lambda: not self.running_ranks())
        return reached if status != 0 else None

    def survive_kills(self, job, count, seed):
        """The moments go round the tasks, last task first. Returns how many kills each task met."""
        chance = random.Random(seed)
        arguments = self.prepare(job)
        durations = self.time_tasks(job, arguments)
        tasks = list(reversed(durations))
        hits = Counter()
        resumed = 0
        for trial in range(count):
            task = tasks[trial % len(tasks)]
            ranks, later_ranks = chance.choice((1, 2, 2, 3)), chance.choice((1, 2, 3))
            share, which = chance.random(), chance.randrange(6)
            victim = "launcher" if which < 2 and ranks > 1 else "rank"

            def choose_victim(launcher, others):
                return launcher if victim == "launcher" else others[which % len(others)]

            with self.subTest(task=task, share=share, victim=victim, ranks=ranks, later_ranks=later_ranks):
                delay = share * durations[task]
                reached = self.kill_during(arguments, ranks, task, delay, choose_victim)
                reached = reached or self.kill_during(arguments, ranks, task, 0, choose_victim)
                reached = reached or self.kill_during(arguments, ranks, START, 0, choose_victim)
                self.assertIsNotNone(reached, "the job always ended before the kill")
                resumed += self.check_rerun(job, arguments, later_ranks)
                hits[reached] += 1
        print(f"{job.description}: survived {hits.total()} of {count} kills, {resumed} from a checkpoint: {dict(hits)}")
        return hits
