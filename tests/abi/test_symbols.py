"""What the built library exports and imports. PDSTAR_LIBRARY names it: an ELF library or a Windows DLL."""

import contextlib
import io
import os
import re
import subprocess
import unittest

import headers
import print_layout

LIBRARY = os.environ["PDSTAR_LIBRARY"]
IS_DLL = LIBRARY.endswith(".dll")

# None of these prints, aborts, opens a file, reads a clock or starts a thread.
HARMLESS = {"malloc", "free", "memchr", "memcmp", "bcmp", "memcpy", "memmove", "memset", "strlen", "strcmp"}
HARMLESS |= {"pthread_mutex_lock", "pthread_mutex_unlock", "pthread_mutex_destroy"}

# Added by the toolchain's start-up code and hardening flags, not by the library's source.
TOOLCHAIN = re.compile(r"_ITM_\w+|__gmon_start__|__cxa_finalize|__stack_chk_\w+|__mem(cpy|move|set)_chk")


def output_of(*command: str) -> str:
    environment = {**os.environ, "LC_ALL": "C"}
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=environment).stdout


class FrozenLists(unittest.TestCase):
    def test_the_version_script_names_exactly_the_functions_in_the_headers(self) -> None:
        script = (headers.ROOT / "lib/pdstar.map").read_text()
        self.assertEqual(set(re.findall(r"(pdstar_\S*);", script)), headers.functions())

    def test_layout_c_covers_every_constant_and_field(self) -> None:
        with contextlib.redirect_stdout(io.StringIO()) as current:
            print_layout.main()
        frozen = (headers.ROOT / "tests/abi/layout.c").read_text()
        self.assertEqual(frozen, current.getvalue(), "if the change is meant, run tests/abi/update.sh abi")


@unittest.skipIf(IS_DLL, "not an ELF library")
class Elf(unittest.TestCase):
    def setUp(self) -> None:
        table = output_of("readelf", "--wide", "--dyn-syms", LIBRARY)
        symbols = re.findall(r"(?:GLOBAL|WEAK) +\w+ +(?:\[.*?\] +)?(\w+) (\S+)", table)
        self.imports = {name.split("@")[0] for section, name in symbols if section == "UND"}
        self.exports = {name for section, name in symbols if section not in ("UND", "ABS")}
        self.dynamic = output_of("readelf", "--dynamic", LIBRARY)

    def test_exports_are_the_functions_in_the_headers(self) -> None:
        self.assertEqual({name.split("@")[0] for name in self.exports}, headers.functions())

    def test_every_export_has_a_version(self) -> None:
        for name in self.exports:
            self.assertRegex(name, r"@@PDSTAR_1\.\d+$")

    def test_later_functions_stay_out_of_the_first_version(self) -> None:
        self.assertEqual(sum(name.endswith("@@PDSTAR_1.0") for name in self.exports), 45)

    def test_imports_are_harmless(self) -> None:
        self.assertIn("malloc", self.imports)
        self.assertEqual({name for name in self.imports - HARMLESS if not TOOLCHAIN.fullmatch(name)}, set())

    def test_it_needs_only_libc(self) -> None:
        needed = re.findall(r"\(NEEDED\).*\[(.*?)\.so", self.dynamic)
        # On some machines the stack protector's canary lives in the loader.
        self.assertEqual([name for name in needed if not name.startswith("ld-linux")], ["libc"])

    def test_soname(self) -> None:
        self.assertRegex(self.dynamic, r"\(SONAME\).*\[libpdstar\.so\.1\]")


@unittest.skipUnless(IS_DLL, "not a DLL")
class Dll(unittest.TestCase):
    def setUp(self) -> None:
        self.tables = output_of("x86_64-w64-mingw32-objdump", "--private-headers", LIBRARY)

    def test_exports_are_the_functions_in_the_headers(self) -> None:
        names = self.tables.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
        self.assertEqual(set(re.findall(r"\[ *\d+\].* (\w+)$", names, re.M)), headers.functions())

    def test_it_needs_only_the_system(self) -> None:
        self.assertEqual(set(re.findall(r"DLL Name: (\S+)", self.tables)), {"KERNEL32.dll", "msvcrt.dll"})


if __name__ == "__main__":
    unittest.main()
