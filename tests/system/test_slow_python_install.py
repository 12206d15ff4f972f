"""The four ways of pip install, from the last commit, each into a new environment and used away from the sources."""
import os
import re
import shutil
import sys
import tarfile
import tempfile
import unittest
import zipfile

from harness import SOURCE
from installation import InstallationTest

TRIAL = """
import dhom, numpy
assert dhom.homology(numpy.array([(v, (v + 1) % 5) for v in range(5)]), max_degree=3).betti == (1, 1, 0, 0)
assert dhom.persistence([[0], [3]]).dgms[0].tolist() == [[0, 3], [0, float("inf")]]
print(dhom._core.__file__)
"""
WITHOUT_LIBRARIES = """
import gzip, pathlib, dhom
pathlib.Path("edge.txt.gz").write_bytes(gzip.compress(b"a b"))
pathlib.Path("edge.graphml").write_text("<graphml><graph><node id='a'/></graph></graphml>")
assert dhom.read_graph("edge.txt.gz").labels == ["a", "b"]
for call in (lambda: dhom.read_graph("edge.graphml"), lambda: dhom.write_graph([(0, 1)], "edge.h5")):
    try:
        call()
    except (ValueError, ImportError) as error:
        print(error)
"""
NEIGHBOURS = "scipy networkx igraph pandas matplotlib scikit-learn h5py persim gudhi pyarrow".split()
# As on a machine that lacks them.
ABSENT = " ".join(f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "Boost", "spdlog", "CLI11"))


@unittest.skipUnless((SOURCE / ".git").exists(), "needs a git checkout")
class Pip(InstallationTest):
    @classmethod
    def setUpClass(cls):
        cls.cache = tempfile.TemporaryDirectory(prefix="dhom-test-")
        cls.addClassCleanup(cls.cache.cleanup)

    def setUp(self):
        super().setUp()
        self.environment |= {"CMAKE_ARGS": ABSENT, "DHOM_INSTALLED": "1"}
        if shutil.which("ccache"):
            # With the build folder inside the sources, every build has the same relative paths.
            self.environment |= {"CMAKE_CXX_COMPILER_LAUNCHER": "ccache", "SKBUILD_BUILD_DIR": "build/pip",
                                 "CCACHE_DIR": os.environ.get("CCACHE_DIR", self.cache.name), "CCACHE_NOHASHDIR": "1",
                                 "CCACHE_BASEDIR": tempfile.gettempdir(),
                                 "SKBUILD_CMAKE_DEFINE": "CMAKE_DISABLE_PRECOMPILE_HEADERS=ON"}
        self.python = self.new_environment("environment")
        self.clone = self.folder / "clone"
        self.shell("git", "clone", SOURCE.as_uri(), self.clone)

    def new_environment(self, name):
        self.shell(sys.executable, "-m", "venv", name)
        return self.folder / name / "bin/python"

    def pip(self, *arguments, **options):
        return self.shell(self.python, "-m", "pip", *arguments, **options)

    def check_alone(self):
        """It works without its sources, with nothing but NumPy, and links none of the program's libraries."""
        shutil.rmtree(self.clone)
        module = self.shell(self.python, "-c", TRIAL).strip()
        self.assertIn(str(self.python.parents[1]), module)
        self.assertNotRegex(self.shell("ldd", module), "libmpi|libhdf5|libboost|libfmt|not found")
        self.assertEqual(re.findall(r"(?m)^\w+", self.pip("freeze")), ["dhom", "numpy"])

    def test_from_a_git_url_and_with_the_newest_neighbours(self):
        self.pip("install", f"git+{self.clone.as_uri()}")
        self.check_alone()
        self.pip("install", "--no-compile", *NEIGHBOURS)
        for script in sorted(SOURCE.glob("tests/system/test_python_*.py")):
            self.shell(self.python, script)

    def test_from_the_checkout_with_mpi(self):
        self.pip("install", self.clone, "mpi4py", env={"CMAKE_ARGS": "", "DHOM_PYTHON_MPI": "ON"})
        shutil.rmtree(self.clone)
        self.shell(self.python, SOURCE / "tests/system/test_python_manners.py", "OnRanks")
        self.assertIn("MPI", self.shell(self.python, "-c", "import dhom; print(dhom._core.mpi_library())"))

    def test_from_an_sdist_with_no_optional_format(self):
        builder = self.new_environment("builder")
        self.shell(builder, "-m", "pip", "install", "build")
        self.shell(builder, "-m", "build", "--sdist", "--outdir", "dist", self.clone)
        (sdist,) = self.folder.glob("dist/dhom-*.tar.gz")
        with tarfile.open(sdist) as archive:
            self.assertTrue(any(name.endswith("/shapes/dim4-cellular.json") for name in archive.getnames()))
        without = "".join(f" -DDHOM_WITH_{name}=OFF" for name in "ZLIB EXPAT JSON LIBARCHIVE MATIO CGRAPH".split())
        self.pip("install", sdist, env={"CMAKE_ARGS": ABSENT + without})
        self.check_alone()
        refusals = self.shell(self.python, "-c", WITHOUT_LIBRARIES)
        self.assertRegex(refusals, r"(?i)leaves out expat.*\n.*pip install h5py")

    def test_from_a_wheel_without_a_compiler(self):
        self.pip("wheel", "--no-deps", "--wheel-dir", "dist", self.clone)
        (wheel,) = self.folder.glob("dist/dhom-*.whl")
        with zipfile.ZipFile(wheel) as archive:
            names = archive.namelist()
        self.assertLessEqual({"dhom/py.typed", "dhom/_core.pyi"}, set(names))
        self.assertEqual([name for name in names if not name.startswith(("dhom/", "dhom-"))], [])
        self.pip("install", wheel, env={"PATH": str(self.python.parent)})
        self.check_alone()

    def test_headers_that_are_missing_and_cannot_be_fetched_are_named(self):
        nowhere = f"-DCMAKE_FIND_ROOT_PATH={self.folder} -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
        with self.assertRaisesRegex(AssertionError, "xxhash.h is missing(.|\n)*libxxhash-dev libfmt-dev"):
            self.pip("install", self.clone, env={"CMAKE_ARGS": f"{nowhere} -DDHOM_FETCH_HEADERS=OFF"})


if __name__ == "__main__":
    unittest.main()
