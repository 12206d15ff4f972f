"""The examples of docs/reference/library.md, built away from the checkout against an installed prefix."""
import re
import unittest

from harness import BINARY, SOURCE
from installation import InstallationTest

PAGE = (SOURCE / "docs/reference/library.md").read_text()
ALONE, WITH_MPI = re.findall(r"```cpp\n(#include.*?)```", PAGE, re.DOTALL)
WRITABLE = re.compile(r"^[0-9a-f]+ .{6}O \.t?(?:data|bss)(?!\.rel\.ro)\S*\s+[0-9a-f]+ (?:\.hidden )?(.*dhom.*)$", re.M)


class Callers(InstallationTest):
    def setUp(self):
        super().setUp()
        self.shell("cmake", "--install", BINARY.parent, "--prefix", self.folder / "prefix")

    def test_the_example_prints_what_the_page_says_and_needs_neither_mpi_nor_hdf5(self):
        program = self.build_caller(ALONE, "dhom::core")
        self.assertIn(f"```text\n{self.shell(program)}```", PAGE)
        self.assertNotRegex(self.shell("ldd", program), r"lib(mpi|hdf5|boost|spdlog)")

    def test_the_example_on_a_communicator_answers_on_each_half_of_the_ranks(self):
        program = self.build_caller(WITH_MPI, "dhom::mpi")
        self.assertCountEqual(self.shell("mpirun", "-n", 4, program).splitlines(), ["C4: b1 = 0", "C5: b1 = 1"] * 2)

    def test_the_library_has_no_mutable_global_and_neither_prints_nor_exits(self):
        (library,) = self.folder.glob("prefix/**/libdhom_core.a")
        symbols = self.shell("objdump", "--syms", "--demangle", library)
        names = set(WRITABLE.findall(symbols))
        # A constant that is computed on first use lies in writable memory, behind a guard.
        guards = {name for name in names if name.startswith("guard variable for ")}
        lazy = {name.removeprefix("guard variable for ") for name in guards}
        self.assertEqual({name for name in names - guards - lazy if not name.startswith("DW.ref.")}, set())
        self.assertNotRegex(symbols, r"\*UND\*.*\s(exit|_exit|puts|printf|signal|sigaction|std::cout|std::cerr)\n")


if __name__ == "__main__":
    unittest.main()
