"""The guide's examples in Python run, print what the page shows, and draw its pictures."""
import re
import unittest

from harness import SOURCE
from package import PackageTest

BLOCK = re.compile(r"(?:^<!-- (not run: .+|output) -->\n+)?^```(\w*)\n((?:.*\n)*?)```$", re.MULTILINE)


class Pages(PackageTest):
    def follow(self, name):
        page = (SOURCE / "docs/guide" / name).read_text(encoding="utf-8")
        blocks = BLOCK.findall(page)
        code = "".join(text for mark, language, text in blocks if language == "python" and not mark)
        run = self.python(f"import dhom, warnings; warnings.simplefilter('error', dhom.InputWarning)\n{code}")
        shown = "".join(text for mark, _, text in blocks if mark == "output")
        self.assertRegex(run.stdout, f"^{'.*'.join(map(re.escape, shown.split('...')))}$")
        self.assertLessEqual(set(re.findall(r"images/([\w-]+\.png)", page)), set(self.listing()))

    def test_the_first_page_for_analysts(self):
        self.follow("analysts.md")

    def test_the_page_on_python(self):
        self.follow("python.md")


if __name__ == "__main__":
    unittest.main()
