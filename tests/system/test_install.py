"""`cmake --install` and the package of the build at hand, and the man page and completion against --help."""
import re
import shutil
import unittest

from harness import BINARY, SOURCE
from installation import InstallationTest

BUILD = BINARY.parent


class Installing(InstallationTest):
    def test_any_prefix_gives_a_working_program(self):
        prefix = self.folder / "my prefix"
        self.shell("cmake", "--install", BUILD, "--prefix", prefix)
        self.check_prefix(prefix)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's packaging tools")
    def test_the_package_works_and_names_its_dependencies(self):
        self.check_package(self.make_package(BUILD))


class Help(InstallationTest):
    def helps(self):
        """Each command's words, with its --help."""
        names = re.findall(r'Command\{"([a-z]*)"', (SOURCE / "src/cli/commands.cpp").read_text())
        self.assertIn("generate", names)
        return [(name.split(), self.dhom(*name.split(), "--help").stdout) for name in names]

    def complete(self, *words):
        script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _dhom_mpi "$1" "${@: -1}" "${@: -2:1}"; printf '%s\\n' "${COMPREPLY[@]}" """
        completion = SOURCE / "scripts/packaging/completion.bash"
        return set(self.shell("bash", "-c", script, "bash", completion, BINARY, *words).split())

    @unittest.skipUnless(shutil.which("man"), "needs man")
    def test_the_man_page_holds_every_line_of_every_help(self):
        page = self.shell("bash", "-c", 'man --warnings --local-file "$0" 2>warnings', BUILD / "dhom-mpi.1",
                          env={"MANWIDTH": "140", "LC_ALL": "C.UTF-8"})
        self.assertEqual((self.folder / "warnings").read_text(), "")
        letters = "".join(page.split())
        for command, text in self.helps():
            for line in text.replace("Usage:", "").splitlines():
                self.assertTrue("".join(line.rstrip(":").split()) in letters, f"{command}: {line}")

    def test_completion_offers_every_command_and_option(self):
        for command, text in self.helps():
            with self.subTest(command):
                self.assertLessEqual(set(command), self.complete(""))
                options = re.findall(r"--[\w-]+", " ".join(re.findall(r"^  (-\S+)", text, re.MULTILINE)))
                self.assertEqual(self.complete(*command, "--"), set(options))

    def test_completion_offers_choices_and_leaves_files_to_bash(self):
        self.assertEqual(self.complete("--method", "cu"), {"cubical"})
        self.assertEqual(self.complete("convert", "--to", "=", "graph"), {"graph6", "graphml"})
        self.assertEqual(self.complete("generate", "gr"), {"greene-sphere"})
        self.assertEqual(self.complete("convert", ""), set())
        self.write("general.txt", "")
        self.assertEqual(self.complete("gen"), {"generate", "general.txt"})


if __name__ == "__main__":
    unittest.main()
