"""Builds for other systems, which must print what tests/portable/answers.cpp prints on this one.

DHOM_SYSTEMS_FOLDER keeps the tools and the builds from one run to the next. CMAKE_BUILD_TYPE=None builds quicker.
"""
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from harness import BINARY, SOURCE
from installation import CONDA, InstallationTest


def needs(*programs):
    return unittest.skipUnless(CONDA and all(map(shutil.which, programs)), f"needs micromamba and {programs}")


class Systems(InstallationTest):
    def setUp(self):
        super().setUp()
        self.kept = Path(os.environ.get("DHOM_SYSTEMS_FOLDER", self.folder)) / self._testMethodName
        self.kept.mkdir(parents=True, exist_ok=True)
        self.build_folder, self.libraries = self.kept / "build", self.kept / "libraries"
        self.headers = self.kept / "headers"
        self.get(self.headers, "linux-64", "fmt", "xxhash", "nlohmann_json")

    def get(self, folder, platform, *packages):
        if not (folder / "include").exists():
            self.shell(CONDA, "create", "--yes", "--prefix", folder, "--override-channels", "-c", "conda-forge",
                       *packages, env={"CONDA_SUBDIR": platform, "CONDA_OVERRIDE_OSX": "13.3", "MAMBA_PYC": "false"})

    def for_module(self):
        self.install("pybind11", "pybind11==3.0.1")
        return {"DHOM_PYTHON_MODULE": "ON", "pybind11_DIR": self.kept / "pybind11/pybind11/share/cmake/pybind11"}

    def install(self, name, *words):
        if not (self.kept / name).exists():
            self.shell(sys.executable, "-m", "pip", "install", "--no-compile", "--target", self.kept / name, *words)

    def build(self, targets, **settings):
        """Only our own folders are searched for libraries, so that none of this system's gets in."""
        options = {"DHOM_PROGRAM": "OFF", "DHOM_READERS": "ON", "DHOM_FETCH_HEADERS": "OFF", "CMAKE_PREFIX_PATH": "/",
                   "CMAKE_FIND_ROOT_PATH": f"{self.libraries};{self.headers}",
                   "CMAKE_FIND_ROOT_PATH_MODE_PROGRAM": "NEVER", "DHOM_WITH_GMP": "OFF"}
        options |= {f"CMAKE_FIND_ROOT_PATH_MODE_{kind}": "ONLY" for kind in ("INCLUDE", "LIBRARY", "PACKAGE")}
        # If CMake took the compiler for a new one, it would drop these options and build for this system.
        (self.build_folder / "CMakeCache.txt").unlink(missing_ok=True)
        self.shell("cmake", "-S", SOURCE, "-B", self.build_folder,
                   *(f"-D{name}={value}" for name, value in (options | settings).items()))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", len(os.sched_getaffinity(0)))
        self.shell("cmake", "--build", self.build_folder, "--parallel", jobs, "--target", *targets)
        return self.build_folder / "tests/portable/portable_answers"

    def check_answers(self, *command, env=None):
        expected = self.shell(BINARY.parent / "tests/portable/portable_answers")
        self.assertEqual(self.shell(*command, env=env), expected)

    @needs("aarch64-linux-gnu-g++", "qemu-aarch64")
    def test_arm_under_qemu(self):
        program = self.build(["portable_answers"], CMAKE_SYSTEM_NAME="Linux", CMAKE_SYSTEM_PROCESSOR="aarch64",
                             CMAKE_C_COMPILER="aarch64-linux-gnu-gcc", CMAKE_CXX_COMPILER="aarch64-linux-gnu-g++")
        self.assertIn("tables-neon", self.shell("strings", program))
        # The C library for cross-compiling has none of iconv's tables.
        self.check_answers("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", program, "--no-encodings")

    @needs("clang++-19")
    def test_clang_with_its_own_library(self):
        program = self.build(["portable_answers"], CMAKE_C_COMPILER="clang-19", CMAKE_CXX_COMPILER="clang++-19",
                             CMAKE_CXX_FLAGS="-stdlib=libc++")
        self.assertNotIn("libstdc++", self.shell("ldd", program))
        self.check_answers(program)

    @needs("x86_64-w64-mingw32-g++-posix", "wine")
    def test_windows_by_gcc(self):
        self.check_under_wine(CMAKE_C_COMPILER="x86_64-w64-mingw32-gcc-posix",
                              CMAKE_CXX_COMPILER="x86_64-w64-mingw32-g++-posix")

    @needs("x86_64-w64-mingw32-g++-posix", "clang++-19", "ld.lld-19", "wine")
    def test_windows_by_clang(self):
        """On GCC's libraries, whose way with thread-local data it must follow."""
        self.check_under_wine(CMAKE_C_COMPILER="clang-19", CMAKE_C_COMPILER_TARGET="x86_64-w64-mingw32",
                              CMAKE_CXX_COMPILER="clang++-19", CMAKE_CXX_COMPILER_TARGET="x86_64-w64-mingw32",
                              CMAKE_CXX_FLAGS="-femulated-tls -pthread -fuse-ld=lld -Qunused-arguments")

    def check_under_wine(self, **compilers):
        self.get(self.libraries, "win-64", "python=3.11")
        program = self.build(
            ["portable_answers", "dhom_python"], CMAKE_SYSTEM_NAME="Windows", CMAKE_SYSTEM_PROCESSOR="AMD64",
            CMAKE_EXE_LINKER_FLAGS="-static", **self.for_module(), Python_INCLUDE_DIR=self.libraries / "include",
            Python_LIBRARY=self.libraries / "libs/python311.lib", DHOM_WITH_ZLIB="OFF", DHOM_WITH_EXPAT="OFF",
            **compilers)
        wine = {"WINEPREFIX": str(self.kept / "wine"), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml=",
                "LC_ALL": "C.UTF-8", "PYTHONPATH": f"Z:{self.kept / 'packages'}", "OPENBLAS_NUM_THREADS": "1"}
        self.addCleanup(self.shell, "wineserver", "--wait", env=wine)
        self.check_answers("wine", program.with_suffix(".exe"), env=wine)

        # NumPy 2 calls functions that Wine 8 lacks.
        self.install("packages", "--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:",
                     "numpy==1.26.4")
        shutil.copytree(self.build_folder / "python/dhom", self.kept / "packages/dhom", dirs_exist_ok=True)
        said = self.shell("wine", self.libraries / "python.exe", SOURCE / "tests/portable/trial.py", "json", env=wine)
        self.assertIn("works on win32", said)

    def zig_tools(self, target):
        """Zig has the headers of macOS, and a linker for it, which makes libraries but no bundles."""
        self.install("zig", "ziglang==0.14.1")
        tools = {}
        flags = f"-target {target} -fno-sanitize=undefined -g0"
        for setting, words in {"C_COMPILER": f"cc {flags}", "CXX_COMPILER": f"c++ {flags}", "AR": "ar",
                               "RANLIB": "ranlib"}.items():
            tools[f"CMAKE_{setting}"] = tool = self.kept / f"zig-{words.split()[0]}"
            if not tool.exists():
                tool.write_text(f'#!/bin/bash\nexport ZIG_GLOBAL_CACHE_DIR="{self.kept}/zig-cache"\n'
                                f'exec "{self.kept}/zig/ziglang/zig" {words} "${{@/#-bundle/-shared}}"\n')
                tool.chmod(0o755)
        return tools

    @needs("file", "mpicc")
    def test_macos_links_the_program_the_library_and_the_module(self):
        self.get(self.libraries, "osx-arm64", "python=3.11", "libiconv", "spdlog")
        tools = self.zig_tools("aarch64-macos.13.3")
        answers = self.build(
            ["portable_answers", "dhom_python"], CMAKE_SYSTEM_NAME="Darwin", CMAKE_SYSTEM_PROCESSOR="arm64",
            CMAKE_INSTALL_NAME_TOOL="true", CMAKE_DISABLE_PRECOMPILE_HEADERS="ON", DHOM_WITH_ZLIB="OFF",
            DHOM_WITH_EXPAT="OFF", Python_INCLUDE_DIR=self.libraries / "include/python3.11", **self.for_module(),
            # Zig puts Apple's header of iconv first, but has not its library.
            CMAKE_CXX_FLAGS=" ".join(f"-Diconv{end}=libiconv{end}" for end in ("", "_open", "_close")), **tools)
        (module,) = self.build_folder.glob("python/dhom/_core*.so")
        for linked in answers, module, self.link_program_for_macos(tools["CMAKE_CXX_COMPILER"]):
            self.assertIn("Mach-O 64-bit arm64", self.shell("file", linked))

    def link_program_for_macos(self, compiler):
        """Against this system's headers of MPI, Boost and HDF5, whose symbols alone are left to the loader."""
        (self.headers / "include/features.h").touch()  # HDF5's header for Linux includes it
        for name in "boost", "CLI":
            if not (link := self.headers / "include" / name).exists():
                link.symlink_to(f"/usr/include/{name}")
        folders = [self.libraries / "include", self.headers / "include", "/usr/include/hdf5/serial",
                   *self.shell("mpicc", "--showme:incdirs").split()]
        parts = [*self.build_folder.glob("src/**/libdhom_*.a"), self.libraries / "lib/libiconv.dylib"]
        for pattern in ("cli/**/*", "jobs/*", "mpi/*", "store/*", "export/shapes/shape_file", "system/posix/job_host",
                        "system/posix/signals"):
            sources = sorted(SOURCE.glob(f"src/{pattern}.cpp"))
            unit = self.write("unit.cpp", "".join(f'#include "{path}"\n' for path in sources))
            parts.insert(0, f"{len(parts)}.o")
            self.shell(compiler, "-std=c++20", "-O0", "-DOMPI_SKIP_MPICXX", "-DFMT_DEPRECATED_HEAVY_CORE",
                       "-DFMT_HEADER_ONLY", f"-I{SOURCE}/src", *(f"-isystem{path}" for path in folders), "-c", unit,
                       "-o", parts[0])
        refusal = subprocess.run([compiler, *parts], cwd=self.folder, capture_output=True, text=True).stderr
        missing = re.findall(r"undefined symbol: (\S+)", refusal)
        self.assertIn("_H5Fopen", missing)
        self.assertEqual([name for name in missing if not re.match(r"_(H5|MPI_|ompi_|_Z[A-Z]*5boost)", name)], [])
        self.shell(compiler, *parts, "-Wl,-undefined,dynamic_lookup", "-o", "dhom-mpi")
        return self.folder / "dhom-mpi"


if __name__ == "__main__":
    unittest.main()
