"""What the quick and the slow installation tests share."""
import json
import os
import re
import shutil
import subprocess

from harness import SOURCE, SystemTest

CONDA = shutil.which("micromamba") or shutil.which("mamba") or shutil.which("conda")


class InstallationTest(SystemTest):
    def shell(self, *words, env=None, **options):
        """Runs a command that must succeed, away from the checkout, and returns what it printed."""
        run = subprocess.run(list(map(str, words)), env=self.environment | (env or {}), capture_output=True,
                             encoding="utf-8", stdin=subprocess.DEVNULL, **{"cwd": self.folder} | options)
        self.assertEqual(run.returncode, 0, f"{words}\n{run.stdout[-3000:]}\n{run.stderr[-3000:]}")
        return run.stdout

    def check_prefix(self, prefix):
        """Everything is there, and the program answers, with the installed shapes too."""
        data = prefix / "share/dhom-mpi"
        for folder, original in (("shapes", "shapes"), ("slurm", "scripts/slurm")):
            self.assertEqual(sorted(os.listdir(data / folder)), sorted(os.listdir(SOURCE / original)))
        for name in ("man/man1/dhom-mpi.1", "bash-completion/completions/dhom-mpi", "doc/dhom-mpi/copyright"):
            self.assertTrue((prefix / "share" / name).is_file(), name)
        self.assertTrue(os.access(data / "slurm/graph.sbatch", os.X_OK))

        program = prefix / "bin/dhom-mpi"
        self.shell(program, "generate", "torus", 5, 5, "-o", "torus.h5")
        for options in ([], ["--shapes", data / "shapes/dim3-cellular.json"]):
            answer = json.loads(self.shell("mpirun", "-n", 2, program, "torus.h5", "--json", *options))
            self.assertEqual(answer["betti"], [1, 2, 1])

    def make_package(self, build):
        self.shell("cpack", "--config", build / "CPackConfig.cmake", "-B", self.folder / "package")
        (package,) = (self.folder / "package").glob("dhom-mpi_*.deb")
        return package

    def check_package(self, package):
        """It unpacks to a working /usr, and depends on a launcher and on the owner of each library that it needs."""
        self.shell("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root/usr")

        program = self.folder / "root/usr/bin/dhom-mpi"
        depends = {entry.split()[0] for entry in self.shell("dpkg-deb", "--field", package, "Depends").split(",")}
        self.assertIn("mpi-default-bin", depends)
        self.assertFalse([name for name in depends if name.endswith("-dev")])
        libraries = re.findall(r"NEEDED +(\S+)", self.shell("objdump", "-p", program))
        self.assertTrue(any("mpi" in library for library in libraries))
        files = self.shell("dpkg-query", "--search", *(f"*/{library}" for library in libraries)).splitlines()
        for library in libraries:
            owners = [line.split(":")[0] for line in files if line.endswith(f"/{library}")]
            names = self.shell("dpkg-query", "--show", "--showformat=${Package} ${Provides} ", *owners)
            self.assertTrue(set(names.replace(",", " ").split()) & depends, f"{library}: none of {names} in {depends}")

    def build_caller(self, source, target, *options):
        """A program of someone else's, which finds the library under `prefix`."""
        self.write("caller.cpp", source)
        self.write("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.20)
project(caller CXX)
find_package(dhom REQUIRED)
add_executable(caller caller.cpp)
target_link_libraries(caller PRIVATE {target})
""")
        self.shell("cmake", "-B", "callers", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}", *options)
        self.shell("cmake", "--build", "callers")
        return self.folder / "callers/caller"
