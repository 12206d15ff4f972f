"""The build's way to headers that the system lacks, on a release that the test makes."""
import hashlib
import tarfile
import unittest

from harness import SOURCE
from installation import InstallationTest


class Fetching(InstallationTest):
    def setUp(self):
        super().setUp()
        self.archive = self.folder / "tiny-1.0.tar.gz"
        with tarfile.open(self.archive, "w:gz") as archive:
            archive.add(self.write("tiny.h", "// tiny\n"), "tiny-1.0/include/dhom_tiny.h")
        self.write("need.cmake", f"""cmake_minimum_required(VERSION 3.20)
include("{SOURCE}/scripts/cmake/fetch_headers.cmake")
set(DHOM_PIN_tiny tiny-1.0 {self.archive.as_uri()} {hashlib.sha256(self.archive.read_bytes()).hexdigest()} include)
dhom_need_headers(tiny dhom_tiny.h found)
file(READ ${{found}}/dhom_tiny.h text)
message(STATUS ${{text}})
""")

    def need(self, *options):
        return self.shell("cmake", *options, "-P", "need.cmake")

    def test_a_release_is_downloaded_once(self):
        self.assertIn("// tiny", self.need())
        self.archive.unlink()
        self.assertIn("// tiny", self.need())

    def test_a_folder_of_archives_serves_without_a_network(self):
        downloads = self.archive.rename(self._scratch() / self.archive.name).parent
        self.assertIn("// tiny", self.need(f"-DDHOM_DOWNLOADS={downloads}"))

    def test_another_archive_is_refused(self):
        self.archive.write_bytes(self.archive.read_bytes() + b"\0")
        self.assertRaisesRegex(AssertionError, r"is\s+not\s+the\s+release", self.need)

    def test_a_release_that_cannot_be_had_is_named_with_the_packages_that_would_do(self):
        self.archive.unlink()
        self.assertRaisesRegex(AssertionError, r"(?s)dhom_tiny.h is missing.*tiny-1.0.tar.gz.*libfmt-dev", self.need)


if __name__ == "__main__":
    unittest.main()
