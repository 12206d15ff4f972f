"""The batch script under a real SLURM. test_slow_slurm.py has the time limit, the other launcher and arrays."""
from faults import DENSE_CORE, needs_isolation
from slurm import SlurmTest, main


@needs_isolation
class BatchScript(SlurmTest):
    def test_a_warned_job_checkpoints_requeues_itself_and_resumes(self):
        job = self.submit("--ntasks=2", "graph.sbatch", *self.prepare(DENSE_CORE, "my graph.h5"))
        self.hold_until_warned(2, lambda: self.slurm("scancel", "--batch", "--signal=USR1", job))
        self.check_resumed(DENSE_CORE, job)


if __name__ == "__main__":
    main()
