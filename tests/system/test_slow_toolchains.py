"""The build and the quick tests on MPICH, with the newest compiler, fmt, spdlog, Boost and HDF5 of conda-forge."""
import os
import re
import unittest

from faults import DENSE_CORE
from harness import BINARY, SOURCE
from installation import CONDA, InstallationTest

PACKAGES = ["gxx", "cmake", "make", "mpich", "libboost-mpi", "libboost-devel", "hdf5=*=nompi*", "spdlog>=1.15",
            "fmt>=11", "cli11", "nlohmann_json", "zlib", "expat", "xxhash", "gmp", "gtest", "libarchive", "libmatio",
            "graphviz"]
# These test Debian's packaging, its SLURM, its Python's module, or settings that only Open MPI has.
TIED_TO_DEBIAN = "^test_(install|slurm|docs|machine_faults|pairs_and_twins|python.*)$"


@unittest.skipUnless(CONDA, "needs micromamba, mamba or conda")
class CondaForge(InstallationTest):
    def dense_core(self, launcher, program):
        log = self.shell("sh", "-c", '"$@" 2>&1', "sh", launcher, "-n", 2, program, "graph.h5", "-v", "--json",
                         *DENSE_CORE.options.split())
        self.assertIn(f'"betti": {DENSE_CORE.betti}', log)
        return max(map(int, re.findall(r"follow from (\d+) dense", log)))

    def test_mpich_and_current_libraries_pass_the_quick_tests_with_no_larger_dense_core(self):
        tools, cores = self.folder / "tools", len(os.sched_getaffinity(0))
        self.shell(CONDA, "create", "--yes", "--prefix", tools, "--override-channels", "-c", "conda-forge", *PACKAGES)
        env = {"PATH": f"{tools}/bin:{os.environ['PATH']}", "CMAKE_PREFIX_PATH": str(tools)}
        self.shell("cmake", "-S", SOURCE, "-B", "build", "-DDHOM_TESTS=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_pybind11=ON",
                   env=env)
        self.shell("cmake", "--build", "build", "--parallel", cores, env=env)
        self.assertIn(f"{tools}/lib/libmpi", self.shell("ldd", "build/dhom-mpi"))
        self.shell("ctest", "--test-dir", "build", "--parallel", cores, "--output-on-failure", "--no-tests=error",
                   "--label-exclude", "slow", "--exclude-regex", TIED_TO_DEBIAN, env=env)

        self.dhom("generate", *DENSE_CORE.description.split(), "-o", "graph.h5")
        self.assertLessEqual(self.dense_core(tools / "bin/mpirun", "build/dhom-mpi"), self.dense_core("mpirun", BINARY))


if __name__ == "__main__":
    unittest.main()
