"""The manual builds into a site whose links all hold, and Python's reference is what the docstrings say."""
import os
import re
import sys
import unittest

from harness import BINARY, SOURCE
from installation import InstallationTest

TOOLS = BINARY.parent / "manual-tools"


class Manual(InstallationTest):
    def test_the_reference_of_python_is_up_to_date(self):
        page = self.shell(sys.executable, SOURCE / "scripts/lib/python_reference.py")
        self.assertIn("dhom.homology(graph, max_degree=2", page)
        self.assertTrue(page == (SOURCE / "docs/reference/python.md").read_text(encoding="utf-8"), "run scripts/manual")

    def test_the_links_of_the_readme_lead_to_files(self):
        links = re.findall(r"\]\((?!https?:)([^)#]+)", (SOURCE / "README.md").read_text(encoding="utf-8"))
        self.assertTrue(links)
        self.assertEqual([link for link in links if not (SOURCE / link).exists()], [])

    @unittest.skipUnless(TOOLS.exists(), "needs MkDocs, which scripts/test installs")
    def test_the_site_has_no_broken_link_and_loads_nothing_from_another_host(self):
        site = self.folder / "site"
        self.shell(sys.executable, "-m", "mkdocs", "build", "--config-file", SOURCE / "mkdocs.yml", "--site-dir", site,
                   env={"PYTHONPATH": os.fspath(TOOLS)})
        self.assertIn("torsion", (site / "search/search_index.json").read_text(encoding="utf-8"))
        self.assertTrue(list(site.glob("katex/fonts/*.woff2")))
        for page in site.rglob("*.html"):
            self.assertNotRegex(page.read_text(encoding="utf-8"), r'<(script|link|img)\b[^>]*"(https?:)?//', page)


if __name__ == "__main__":
    unittest.main()
