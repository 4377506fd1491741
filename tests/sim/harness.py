"""Runs the pdstar-sim that PDSTAR_SIM names, on files written for each test."""

import json
import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

SIM = os.path.abspath(os.environ["PDSTAR_SIM"])
Cell = tuple[int, int]
Trip = tuple[Cell, Cell]

RACKS = ["." * 13, ".@@@.@@@.@@@."] * 4 + ["." * 13] * 2
ROADMAP = """roadmap 1
node 0 0 0
node 1 10 0
node 2 20 0
node 3 20 10
node 4 10 10
node 5 0 10
node 6 30 0
edge 0 1 10
edge 1 2 10 3
edge 2 3 10
edge 3 4 10 2
edge 4 5 10
edge 5 0 10
lane 2 6 10
exclude nodes 1 4
exclude edges 2 3 5 0
"""


def open_cells(rows: list[str]) -> list[Cell]:
    return [(x, y) for y, row in enumerate(rows) for x, letter in enumerate(row) if letter == "."]


def random_trips(rows: list[str], count: int) -> list[Trip]:
    dice = random.Random(count)
    return list(zip(dice.sample(open_cells(rows), count), dice.sample(open_cells(rows), count)))


class SimTest(unittest.TestCase):
    """Each test has a folder of its own, in which the program runs."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, text: str) -> str:
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def map(self, rows: list[str], name: str = "a.map") -> str:
        header = ["type octile", f"height {len(rows)}", f"width {len(rows[0])}", "map"]
        return self.write(name, "\n".join(header + rows) + "\n")

    def scenario(self, rows: list[str], trips: list[Trip]) -> list[str]:
        lines = [f"0\ta.map\t{len(rows[0])}\t{len(rows)}\t{x}\t{y}\t{u}\t{v}\t0" for (x, y), (u, v) in trips]
        return [self.map(rows), self.write("a.scen", "\n".join(["version 1", *lines]) + "\n")]

    def problem(self, rows: list[str], starts: list[Cell], tasks: list[list[Cell]], **keys: object) -> str:
        def locations(name: str, lines: list[list[Cell]]) -> None:
            numbers = [",".join(str(y * len(rows[0]) + x) for x, y in line) for line in lines]
            self.write(name, "\n".join([str(len(lines)), *numbers]) + "\n")

        self.map(rows, "league/a.map")
        locations("league/a.agents", [[start] for start in starts])
        locations("league/a.tasks", tasks)
        files = {"mapFile": "a.map", "agentFile": "a.agents", "taskFile": "a.tasks"}
        return self.write("league/a.json", json.dumps({**files, "teamSize": len(starts), **keys}))

    def busy_problem(self, rows: list[str], robots: int) -> str:
        dice, cells = random.Random(robots), open_cells(rows)
        return self.problem(rows, dice.sample(cells, robots), [[cell] for cell in dice.choices(cells, k=997)])

    def sim(self, *arguments: object, status: int = 0) -> subprocess.CompletedProcess[str]:
        result = subprocess.run([SIM, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def refuses(self, words: str, *arguments: object) -> None:
        result = self.sim(*arguments, status=2)
        self.assertEqual(result.stdout, "")
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        self.assertIn(words, result.stderr)

    def summary(self, *arguments: object, status: int = 0) -> dict[str, Any]:
        """Also writes the plan."""
        result = self.sim(*arguments, "--json", "--plan", "plan", status=status)
        figures: dict[str, Any] = json.loads(result.stdout)
        return figures

    def plan_text(self) -> str:
        return (self.folder / "plan").read_text()

    def plan(self) -> list[list[Cell]]:
        lines = self.plan_text().splitlines()
        self.assertEqual([line.split(":")[0] for line in lines], [str(tick) for tick in range(len(lines))])
        return [[(int(x), int(y)) for x, y in re.findall(r"\((\d+),(\d+)", line)] for line in lines]
