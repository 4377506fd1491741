"""Usage: test_report.py EXPERIMENT

The whole experiment on a few worlds, and the report's arithmetic on rows whose answers are known.
"""

import csv
import subprocess
import sys
import tempfile
import unittest
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

from claims import claims
from results import METHODS, SETTINGS, Results

EXPERIMENT = sys.argv.pop()


def as_the_paper_says() -> Results:
    lines = ["robots,obstacles,method,shared,shortest,length,waits,ms"]
    for (robots, obstacles), method, shared in product(SETTINGS, METHODS, (0, 1)):
        ms = {"pdstar": 95 - obstacles / 2, "hill_climb": 1000}.get(method, 100)
        lines += [f"{robots},{obstacles},{method},{shared},200,206,{waits},{ms}" for waits in (0, 3)]
    return Results(lines)


class ReportTest(unittest.TestCase):
    def test_arithmetic(self) -> None:
        results = as_the_paper_says()
        self.assertAlmostEqual(results.saving((10, 40), "random_order", "ms", False), 25)
        self.assertAlmostEqual(results.excess_length((10, 40), "pdstar"), 3)
        self.assertEqual(results.worlds_with_waits((10, 40), "pdstar"), 1)

    def test_verdicts_follow_the_numbers(self) -> None:
        results = as_the_paper_says()
        self.assertEqual(claims(results).count("| yes |"), 5)
        for setting in SETTINGS:
            for row in results.rows[setting, "pdstar", False]:
                row.update(ms="200", length="220")
        self.assertEqual(claims(results).count("| no |"), 5)

    def test_small_experiment(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            folder, script = Path(name), Path(__file__).with_name("report.py")
            page = folder / "page.md"
            page.write_text("before\n<!-- measured -->\nstale\n<!-- end -->\nafter\n")
            command = [sys.executable, str(script), EXPERIMENT, name, "--worlds", "2", "--page", str(page)]
            subprocess.run(command, check=True)
            self.assertRegex(page.read_text(), r"(?s)^before\n.*all 24 worlds.*\nafter\n$")
            self.assertNotIn("stale", page.read_text())
            for number, charts, rows in (5, 6, 12), (6, 16, 16), (7, 12, 120), (8, 12, 72):
                drawing = ElementTree.parse(folder / f"figure{number}.svg")
                self.assertEqual(len(drawing.findall("{*}g")), charts)
                lines = (folder / f"figure{number}.csv").read_text().splitlines()
                self.assertEqual(len(list(csv.DictReader(lines))), rows)


if __name__ == "__main__":
    unittest.main()
