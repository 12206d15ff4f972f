"""Runs the commands of the README and of the guide, as a reader would: in order, in one shell.

Every ```sh and ```python block runs, unless `<!-- not run: REASON -->` precedes it. A ```text block after
`<!-- output -->` must match what was printed; "..." in it stands for anything within a line.
"""
import re
import shlex
import subprocess
import sys

from faults import IS_ISOLATED, needs_isolation
from harness import BINARY, SOURCE, SystemTest
from slurm import main

BLOCK = re.compile(r"(?:^<!-- (not run: .+|output) -->\n+)?^```(\w*)\n((?:.*\n)*?)```$", re.MULTILINE)
# These tests are part of the suite, so they must not start it.
SUITE = re.compile(r"^(scripts/test|ctest).*$", re.MULTILINE)
# CMake must be given the real checkout, whose build is up to date.
PRELUDE = f"""set -eo pipefail
cmake() {{ (cd {shlex.quote(str(SOURCE))} && command cmake "$@"); }}
sudo() {{ echo "a block with sudo must be marked as not run" >&2; false; }}
"""


def script_of(blocks):
    parts = [PRELUDE]
    for mark, language, text in blocks:
        if language == "sh" and not mark:
            parts.append(SUITE.sub("", text))
        elif language == "python" and not mark:
            parts.append(f"python3 -c {shlex.quote(text)}\n")
    return "".join(parts)


class Pages(SystemTest):
    def follow(self, page):
        blocks = BLOCK.findall((SOURCE / page).read_text())
        if not IS_ISOLATED and re.search(r"\bsbatch ", script_of(blocks)):
            self.skipTest("needs root, to start SLURM")
        self.assertIn("dhom", script_of(blocks)[len(PRELUDE):])

        home, tools = self._scratch(), self._scratch()
        (tools / "python3").symlink_to(sys.executable)
        for name in ("scripts", "shapes", "docs"):
            (self.folder / name).symlink_to(SOURCE / name)
        (self.folder / "build").symlink_to(BINARY.parent)
        path = f"{tools}:{BINARY.parent}:{self.environment['PATH']}"
        places = {"HOME": str(home), "PATH": path, "PYTHONPATH": str(BINARY.parent / "python")}
        run = subprocess.run(["bash", "-xc", script_of(blocks)], cwd=self.folder, stdin=subprocess.DEVNULL,
                             env=self.environment | places, capture_output=True,
                             encoding="utf-8", timeout=600)
        self.assertEqual(run.returncode, 0, run.stderr[-4000:])
        for mark, _, text in blocks:
            if mark == "output":
                self.assertRegex(run.stdout, ".*".join(map(re.escape, text.split("..."))))

    def test_the_readme(self):
        self.follow("README.md")

    def test_the_page_on_barcodes(self):
        self.follow("docs/guide/barcodes.md")

    def test_the_page_on_vertex_values(self):
        self.follow("docs/guide/vertex-values.md")

    def test_the_page_for_mathematicians(self):
        self.follow("docs/guide/mathematicians.md")

    def test_the_worked_analyses(self):
        self.follow("docs/guide/analyses.md")

    @needs_isolation
    def test_the_tutorial(self):
        self.follow("docs/guide/tutorial.md")


if __name__ == "__main__":
    main()
