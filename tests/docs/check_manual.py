"""Usage: check_manual.py LIBRARY COMPILER...

Compiles each C block of README.md and doc/*.md, and checks their links and the names they use.
A block with a main() is also linked and run. One without a function is compiled as the body of one, in which
`world`, `planner`, `robot` and `error` are declared.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{ROOT / 'include'}"]
# An excerpt leaves the use of its results to the reader.
EXCERPT_FLAGS = ["-fsyntax-only", "-Wno-unused", "-Wno-unused-parameter"]
INCLUDES = "".join(f"#include <{name}.h>\n" for name in ("pdstar/pdstar", "stdbool", "stdio", "stdlib"))
SURROUNDINGS = "pdstar_world *world, pdstar_planner *planner, pdstar_robot robot, pdstar_error error"


def c_blocks(page: Path) -> Iterator[str]:
    """Each with a #line, so that the compiler's messages point into the page."""
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(r"^```c\n(.*?)^```", text, re.S | re.M):
        line = text.count("\n", 0, block.start(1)) + 1
        yield f'#line {line} "{page.relative_to(ROOT)}"\n{block[1]}'


def works(block: str, library: Path, compiler: list[str]) -> bool:
    def compiles(source: str, *arguments: str) -> bool:
        command = [*compiler, *FLAGS, "-x", "c", "-", "-x", "none", *arguments]
        return subprocess.run(command, input=source.encode()).returncode == 0

    if "int main(" in block:
        with tempfile.TemporaryDirectory() as folder:
            program = f"{folder}/program"
            if not compiles(block, str(library), "-o", program):
                return False
            return subprocess.run([program], stdout=subprocess.DEVNULL, timeout=20).returncode == 0
    if not re.search(r"\)\n\{\n", block):
        block = f"int excerpt({SURROUNDINGS}) {{ {{\n{block}}} return 0; }}\n"
    return compiles(INCLUDES + block, *EXCERPT_FLAGS)


def dead_references(page: Path) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    api = "".join(header.read_text() for header in ROOT.glob("include/pdstar/*.h"))
    for name in re.findall(r"`((?:pdstar|PDSTAR)_\w+)[`(]", text):
        if name not in api and name != "PDSTAR_LIBRARY":
            yield name
    for target in re.findall(r"\]\(([^)#:]+)[#)]", re.sub(r"```.*?```", "", text, flags=re.S)):
        if not (page.parent / target).exists():
            yield target


def main() -> int:
    library, compiler = Path(sys.argv[1]), sys.argv[2:]
    problems = []
    block_count = 0
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("doc/*.md"))]:
        problems += [f"{page.name}: there is no {name}" for name in dead_references(page)]
        for block in c_blocks(page):
            block_count += 1
            if not works(block, library, compiler):
                problems.append(f"the block at {block.splitlines()[0][1:]} fails")
    print(f"{block_count} C blocks", *problems, sep="\n")
    return 1 if problems or not block_count else 0


if __name__ == "__main__":
    sys.exit(main())
