"""What the fault tests share: jobs long enough to interrupt, the processes of a job, and private namespaces."""
import json
import os
import signal
import subprocess
import sys
import unittest
from dataclasses import dataclass
from pathlib import Path

import h5py

from harness import BINARY, SystemTest, records


@dataclass(frozen=True)
class Job:
    description: str  # for `generate`
    options: str
    betti: list


DENSE_CORE = Job("gnp 1500 0.029", "--schedule exhaustive", [1, 0, 6777])
WAVES = Job("union torus 30 30 30 gnp 1000 0.05", "--schedule waves", [2, 3, 3])
IS_ISOLATED = "DHOM_TEST_ISOLATED" in os.environ


def main_isolated(wrapper):
    """Runs the test program through `wrapper`, a command that makes namespaces, if this machine allows them."""
    can_isolate = subprocess.run(["unshare", "--net", "--pid", "--mount-proc", "--fork", "true"], capture_output=True)
    if not IS_ISOLATED and can_isolate.returncode == 0:
        os.execvpe(wrapper[0], [*wrapper, sys.executable, *sys.argv], os.environ | {"DHOM_TEST_ISOLATED": "1"})
    unittest.main(verbosity=2)


needs_isolation = unittest.skipUnless(IS_ISOLATED, "needs root, to make namespaces")


def status_of(pid):
    """The fields of /proc/PID/status, or none once the process has ended."""
    try:
        fields = dict(line.split(":\t", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    except (FileNotFoundError, ProcessLookupError):
        return {}
    return {} if fields["State"][0] in "ZX" else fields


def send(pid, number):
    try:
        os.kill(pid, number)
    except ProcessLookupError:
        pass


def flip_bit(path, share=0.5):
    content = bytearray(path.read_bytes())
    content[int(share * len(content))] ^= 4
    path.write_bytes(content)


class FaultTest(SystemTest):
    def prepare(self, job, name="graph.h5", saving_every="0.05s"):
        """Writes the job's graph, and returns the arguments of a run that saves its work often."""
        self.dhom("generate", *job.description.split(), "-o", name)
        return [name, *job.options.split(), "--json", "--checkpoint-every", saving_every, "-o", "result.h5"]

    def running_ranks(self):
        """The processes of the program that run in this test's own folder, less the children that read for them."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if (process / "exe").readlink() == BINARY and (process / "cwd").readlink().is_relative_to(self.folder):
                    found.append(int(process.name))
            except OSError:
                continue
        return sorted(pid for pid in found if int(status_of(pid).get("PPid", 0)) not in found)

    def await_checkpoint(self, work="result.h5.work"):
        self.wait_until((self.folder / work / "dhom-state.manifest").exists, timeout=180)

    def suspend(self, arguments, **options):
        """Runs to the first checkpoint, and stops there on SIGUSR1. Returns the work folder."""
        process = self.start(*arguments, **options)
        self.await_checkpoint()
        process.send_signal(signal.SIGUSR1)
        run = self.finish(process, status=75)
        self.assertEqual(run.stdout, "")
        self.assertFalse((self.folder / "result.h5").exists())
        return self.folder / "result.h5.work"

    def signal_at(self, arguments, words, number, status, ranks=1):
        """A run that gets the signal as it logs these words."""
        return self.dhom(*arguments, "-v", ranks=ranks, status=status, env={
            "LD_PRELOAD": str(BINARY.parent / "tests/libsignal_at_line.so"), "DHOM_SIGNAL_AT": words,
            "DHOM_SIGNAL": str(int(number))})

    def check_result(self, job, name="result.h5"):
        with h5py.File(self.folder / name) as result:
            self.assertEqual(list(result["betti"]), job.betti)

    def check_finished(self, job, run):
        """The right answer, and nothing left but the graph and the result. Returns the record."""
        (record,) = records(run)
        self.assertEqual(record["betti"], job.betti, run.stderr)
        self.check_result(job)
        self.assertEqual(self.listing(), ["graph.h5", "result.h5"])
        return record

    def check_rerun(self, job, arguments, ranks=1):
        """After a kill, nothing is half-written, and the same command ends the job. Returns whether it resumed."""
        work = self.folder / "result.h5.work"
        if (self.folder / "result.h5").exists():
            self.check_result(job)
        # A folder that was just made, or about to go, holds nothing to show that it is ours, and so it stays.
        if work.exists() and not any(work.iterdir()):
            work.rmdir()
        was_saved = (work / "dhom-state.manifest").exists()
        run = self.dhom(*arguments, ranks=ranks)
        record = self.check_finished(job, run)
        self.assertNotIn("damaged", run.stderr)
        if was_saved:
            self.assertIn("resuming", run.stderr)
            self.assertGreater(record["resumed_seconds"], 0)
        return was_saved


def last_record(log):
    return json.loads([line for line in log.splitlines() if line.startswith("{")][-1])
