"""The library alone, built without MPI or HDF5 and under ThreadSanitizer, serves two callers and its own threads."""
import os
import unittest

from harness import SOURCE
from installation import InstallationTest

SANITIZER = "-DCMAKE_CXX_FLAGS=-fsanitize=thread -O1 -g1"


class Threads(InstallationTest):
    def test_no_threads_race(self):
        self.shell("cmake", "-S", SOURCE, "-B", "library", "-DDHOM_PROGRAM=OFF", "-DCMAKE_BUILD_TYPE=None", SANITIZER)
        self.shell("cmake", "--build", "library", "--parallel", len(os.sched_getaffinity(0)))
        self.shell("cmake", "--install", "library", "--prefix", "prefix")
        program = self.build_caller((SOURCE / "tests/system/two_threads.cpp").read_text(), "dhom::core", SANITIZER)
        # The sanitizer of GCC 12 cannot cope with the widest randomisation of addresses.
        self.shell("setarch", "--addr-no-randomize", program, env={"TSAN_OPTIONS": "halt_on_error=1"})


if __name__ == "__main__":
    unittest.main()
