"""Usage: report.py EXPERIMENT FOLDER [--worlds N] [--page FILE]

Runs the paper's experiment, writes Figures 5 to 8 into FOLDER as SVG and CSV, and prints the tables.
"""

import argparse
import csv
import re
import subprocess
import sys
from pathlib import Path

from claims import measured
from figures import FIGURES, Table
from results import Results

MEASURED = re.compile(r"(?<=<!-- measured -->\n).*?(?=<!-- end -->)", re.S)


def write_table(path: Path, table: Table) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(table[0])
        for row in table:
            writer.writerow(f"{value:.6g}" if isinstance(value, float) else value for value in row.values())


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__.removeprefix("Usage: "))
    parser.add_argument("experiment", help="the built paper-experiment")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--worlds", type=int, default=100, help="for each of the 12 settings; at least 2")
    parser.add_argument("--page", type=Path, help="a page whose tables are replaced")
    options = parser.parse_args()
    if options.worlds < 2:
        parser.error("quartiles need at least 2 worlds")
    if options.page and not MEASURED.search(options.page.read_text(encoding="utf-8")):
        parser.error(f"{options.page} has no <!-- measured --> and <!-- end --> lines")

    run = subprocess.run([options.experiment, str(options.worlds)], stdout=subprocess.PIPE, text=True)
    if run.returncode:
        sys.exit("The experiment failed, so nothing was written.")
    results = Results(run.stdout.splitlines())

    options.folder.mkdir(parents=True, exist_ok=True)
    for name, make in FIGURES.items():
        drawing, table = make(results)
        (options.folder / f"{name}.svg").write_text(drawing, encoding="utf-8")
        write_table(options.folder / f"{name}.csv", table)
    tables = measured(results)
    if options.page:
        page = options.page.read_text(encoding="utf-8")
        options.page.write_text(MEASURED.sub(lambda _: f"\n{tables}\n\n", page), encoding="utf-8")
    print(f"{tables}\n\nThe figures are in {options.folder}")


if __name__ == "__main__":
    main()
