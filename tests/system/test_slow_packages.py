"""The wheels of scripts/wheel and the conda package, each tried in a new environment, and the workflow's syntax."""
import re
import unittest
import zipfile

from harness import SOURCE
from installation import CONDA, InstallationTest

TRIAL = [SOURCE / "tests/portable/trial.py", "json", "graphml", "gzip", "archives", "torsion"]
CLAIMED = re.findall(r"Python :: (3\.\d+)", (SOURCE / "pyproject.toml").read_text())


@unittest.skipUnless(CONDA, "needs micromamba, mamba or conda")
class Packages(InstallationTest):
    def tools(self, name, *packages):
        self.shell(CONDA, "create", "--yes", "--prefix", self.folder / name, "--override-channels", "-c", "conda-forge",
                   *packages)
        return self.folder / name / "bin"

    def test_the_wheels_work_on_the_oldest_and_the_newest_python_without_what_built_them(self):
        pythons = [self.tools(version, f"python={version}", "pip") / "python" for version in (CLAIMED[0], CLAIMED[-1])]
        self.shell(SOURCE / "scripts/wheel", "wheels", *pythons, env={"DHOM_WHEEL_FOLDER": str(self.folder / "work")})
        wheels = list(self.folder.glob("wheels/*.whl"))
        self.assertEqual(len(wheels), 2)
        for wheel in wheels:
            self.assertRegex(self.shell(self.folder / "work/tools/bin/auditwheel", "show", wheel),
                             r'platform\s+tag:\s+"manylinux_2_(1\d|2[0-8])_')
            with zipfile.ZipFile(wheel) as archive:
                licensed = set(re.findall(r"licenses/bundled/(\w+)/", " ".join(archive.namelist())))
            self.assertLessEqual({"gmp", "libarchive", "libexpat", "zstd", "fmt", "nlohmann_json"}, licensed)
        self.shell("rm", "-r", "work")
        for python in pythons:
            self.shell(python, "-m", "pip", "install", "--no-compile", "--only-binary", ":all:", "numpy")
            self.shell(python, "-m", "pip", "install", "--no-index", "--find-links", "wheels", "dhom")
            self.assertIn(str(python.parents[1]), self.shell(python, *TRIAL))

    def test_the_conda_recipe_builds_and_passes_its_own_test(self):
        self.shell(self.tools("tools", "rattler-build") / "rattler-build", "build", "--experimental", "--recipe",
                   SOURCE / "scripts/packaging/conda", "--output-dir", "made")
        self.assertEqual(len(list(self.folder.glob("made/*/dhom-*.conda"))), 1)

    def test_actionlint_accepts_the_workflows(self):
        self.shell(self.tools("tools", "actionlint") / "actionlint", *SOURCE.glob(".github/workflows/*.yml"))


if __name__ == "__main__":
    unittest.main()
