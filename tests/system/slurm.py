"""What the SLURM tests share. They run inside scripts/slurm-sandbox, against its real daemons."""
import signal
import subprocess
import time

from faults import FaultTest, last_record, main_isolated, send, status_of
from harness import BINARY, SOURCE


def main():
    main_isolated([str(SOURCE / "scripts/slurm-sandbox")])


class SlurmTest(FaultTest):
    scripts = SOURCE / "scripts/slurm"

    def setUp(self):
        super().setUp()
        self.folder /= "my project"
        self.folder.mkdir()
        self.environment["DHOM_PROGRAM"] = str(BINARY)
        self.addCleanup(self.slurm, "scancel", "--user=root")

    def slurm(self, *words, env=None):
        run = subprocess.run(list(map(str, words)), cwd=self.folder, env=self.environment | (env or {}),
                             capture_output=True, encoding="utf-8")
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def submit(self, options, script, *arguments, env=None):
        return self.slurm("sbatch", "--parsable", *options.split(), self.scripts / script, *arguments, env=env).strip()

    def field(self, job, name):
        """One value for each task of the job."""
        return self.slurm("squeue", "--noheader", "--array", "--states=all", "--jobs", job, "--Format", name).split()

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.folder.glob("*.out")))

    def await_end(self, job, state="COMPLETED"):
        """A requeued job is spared SLURM's wait of two minutes."""
        deadline = time.monotonic() + 300
        while {"PENDING", "RUNNING", "SIGNALING", "COMPLETING"} & set(states := self.field(job, "State")):
            self.assertLess(time.monotonic(), deadline, self.logs())
            if "BeginTime" in self.field(job, "Reason"):
                time.sleep(2)  # a start in the second of the requeue is refused: "Job credential revoked"
                subprocess.run(["scontrol", "update", f"JobId={job}", "StartTime=now"], capture_output=True)
            time.sleep(0.2)
        self.assertEqual(set(states), {state}, self.logs())

    def hold_until_warned(self, ranks, warn=lambda: None, work="result.h5.work"):
        """Stops the ranks at their first checkpoint, so that the warning finds them at work on any machine."""
        self.await_checkpoint(work)
        held = self.running_ranks()
        self.assertEqual(len(held), ranks)
        for pid in held:
            send(pid, signal.SIGSTOP)
        warn()
        warning = 1 << signal.SIGUSR1 - 1
        self.wait_until(lambda: all(int(status_of(pid)["ShdPnd"], 16) & warning for pid in held), timeout=180)
        for pid in held:
            send(pid, signal.SIGCONT)

    def check_resumed(self, job, job_id):
        self.await_end(job_id)
        log = self.logs()
        self.assertRegex(log, r"(?s)requeueing job.*resuming")
        self.assertEqual(last_record(log)["betti"], job.betti)
        self.assertGreater(last_record(log)["resumed_seconds"], 0)
        self.check_result(job)
